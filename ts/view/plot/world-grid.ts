import type { CoordinateSystem } from '../../media/calibration/coordinate-system.js';
import type { Point } from '../../media/drawing/shapes.js';

/** A line of constant world x or y, as far as it crosses the frame. */
export interface GridLine {
  readonly axis: 'x' | 'y';
  readonly value: number;
  /** Its ends in pixels: the lower one first for x, and the left one for y. */
  readonly ends: readonly [Point, Point];
}

const LINES_ACROSS = 8;
const SAMPLES = 600;
/** Towards a horizon, lines would crowd without end. They stop this many frame widths from the markers. */
const MAX_REACH = 1.5;

/** 1, 2 or 5 times a power of ten. */
function roundStep(atLeast: number): number {
  const power = 10 ** Math.floor(Math.log10(atLeast));
  return power * ([1, 2, 5].find((factor) => factor * power >= atLeast) ?? 10);
}

export function worldGrid(system: CoordinateSystem): GridLine[] {
  const { width, height, resolution, markers } = system;
  const side = Math.max(width, height) * resolution;
  const [step, reach] = [roundStep(side / (1.5 * LINES_ACROSS)), MAX_REACH * side];
  const middle = [0, 1].map(
    (axis) => markers.reduce((sum, marker) => sum + system.toWorld(marker)[axis], 0) / markers.length,
  );
  const inFrame = ([x, y]: Point): boolean => x >= -0.5 && x <= width - 0.5 && y >= -0.5 && y <= height - 0.5;
  const lines: GridLine[] = [];
  for (const [i, axis] of (['x', 'y'] as const).entries()) {
    for (let n = Math.ceil((middle[i] - reach) / step); n * step <= middle[i] + reach; n++) {
      const pixelAt = (t: number): Point =>
        system.toPixel(i === 0 ? [n * step, middle[1] + t * reach] : [middle[0] + t * reach, n * step]);
      const inside = Array.from({ length: SAMPLES + 1 }, (_, k) => (2 * k) / SAMPLES - 1).filter((t) =>
        inFrame(pixelAt(t)),
      );
      if (inside.length < 2) continue;
      const toEdge = (t: number, direction: number): Point => {
        for (let move = direction / SAMPLES; Math.abs(move) > 1e-6; move /= 2)
          if (inFrame(pixelAt(t + move))) t += move;
        return pixelAt(t);
      };
      const [a, b] = [toEdge(inside[0], -1), toEdge(inside[inside.length - 1], 1)];
      lines.push({
        axis,
        value: Number((n * step).toPrecision(12)),
        ends: (i === 0 ? a[1] > b[1] : a[0] < b[0]) ? [a, b] : [b, a],
      });
    }
  }
  return lines;
}
