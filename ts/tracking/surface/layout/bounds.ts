import type { Rules } from '../../../runtime/options.js';
import { layoutRules, surfaceSizeRule, type Layout, type LayoutOptions } from './layout.js';

/** A surface's edges in its own coordinates, so `top` is the greater where y points up. */
export interface Bounds {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** How far a surface reaches. */
export interface ExtentOptions extends LayoutOptions {
  /** The surface's width and height in the layout's units. Default: those that the layout states, or else what it covers. */
  surfaceSize?: readonly [number, number];
}

export const extentRules: Rules<ExtentOptions> = { ...layoutRules, surfaceSize: surfaceSizeRule };

/** A surface of a given size lies as its coordinate system says. Any other is taken to reach a quarter of a marker past the markers. */
export function boundsOf(
  { markers, contour, coordinateSystem, surfaceSize }: Layout,
  given: readonly number[] | undefined,
): Bounds {
  const size = given ?? surfaceSize;
  if (size) {
    const [width, height] = size;
    if (coordinateSystem === 'opencv') return { left: 0, right: width, top: 0, bottom: height };
    return { left: -width / 2, right: width / 2, top: height / 2, bottom: -height / 2 };
  }
  const corners = contour ?? markers.flatMap((marker) => marker.corners);
  const margin = Math.max(0, ...markers.map(({ corners: [a, b] }) => Math.hypot(b[0] - a[0], b[1] - a[1]) / 4));
  const [[left, right], [low, high]] = [0, 1].map((axis) => {
    const values = corners.map((corner) => corner[axis]);
    return [Math.min(...values) - margin, Math.max(...values) + margin];
  });
  const yDown = contour ? contour[3][1] > contour[0][1] : coordinateSystem === 'opencv';
  return { left, right, top: yDown ? low : high, bottom: yDown ? high : low };
}
