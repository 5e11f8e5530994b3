import { positiveInteger, type Rules } from '../../runtime/options.js';
import type { Region } from '../picture/region.js';
import { colorRule, rectangle, type Color, type PathShape, type Point } from './shapes.js';

/** How the outline of an ROI is drawn. */
export interface RoiStyle {
  /** Default: red. */
  color?: Color;
  /** In whole pixels. Default: 2. */
  lineWidth?: number;
}

export const roiStyleRules: Rules<RoiStyle> = { color: colorRule, lineWidth: positiveInteger };

/** A region's own outermost pixels. They are filled and not stroked, so that the corners are square. */
export function roiShape(
  { left, top, right, bottom }: Region,
  { color = '#ff0000', lineWidth = 2 }: RoiStyle,
): PathShape {
  const ring = (dx: number, dy: number): Point[] => {
    const { points } = rectangle([left + dx - 0.5, top + dy - 0.5], [right - dx - 0.5, bottom - dy - 0.5], {});
    return [...points, points[0]];
  };
  const [insetX, insetY] = [right - left, bottom - top].map((side) => Math.min(lineWidth, side / 2));
  // The inner ring runs the other way, and so leaves a hole.
  return { kind: 'path', points: [...ring(0, 0), ...ring(insetX, insetY).reverse()], fill: color };
}
