import type { Heap } from '../../runtime/wasm/heap.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import type { Point } from '../drawing/shapes.js';

/** bindings/core/calibration.cpp. */
interface PlaneExports {
  pl_trilaterate(circles: number, count: number): number;
  pl_plane_mapping(from: number, to: number, count: number): number;
}

/** Nine numbers, row by row, whose third coordinate is positive for points in front of the camera. */
export type Homography = readonly number[];

export interface Location {
  readonly point: Point;
  readonly rmsMiss: number;
}

export const distanceBetween = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** `NaN` beyond the horizon. */
export function project(h: Homography, [x, y]: Point): Point {
  const w = h[6] * x + h[7] * y + h[8];
  return w > 0 ? [(h[0] * x + h[1] * y + h[2]) / w, (h[3] * x + h[4] * y + h[5]) / w] : [NaN, NaN];
}

export const determinant = ([a, b, c, d, e, f, g, h, i]: Homography): number =>
  a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);

export function inverse(matrix: Homography): Homography {
  const [a, b, c, d, e, f, g, h, i] = matrix;
  // prettier-ignore
  return [
    e * i - f * h, c * h - b * i, b * f - c * e,
    f * g - d * i, a * i - c * g, c * d - a * f,
    d * h - e * g, b * g - a * h, a * e - b * d,
  ].map((cofactor) => cofactor / determinant(matrix));
}

/** The points whose distances to the centres best fit the radii: every local minimum, the best first. */
export function trilaterate(
  circles: readonly (readonly [x: number, y: number, radius: number])[],
): Promise<Location[]> {
  return runWasm('core', (core: PlaneExports, heap: Heap) => {
    const record = new RecordReader(heap, core.pl_trilaterate(heap.writeDoubles(circles.flat()), circles.length));
    return Array.from({ length: record.number() }, (): Location => ({
      point: [record.number(), record.number()],
      rmsMiss: record.number(),
    }));
  });
}

/** `undefined` where the points lie on a line, or are paired so that the plane would fold. */
export async function planeMapping(from: readonly Point[], to: readonly Point[]): Promise<Homography | undefined> {
  const entries = await runWasm('core', (core: PlaneExports, heap: Heap) =>
    new RecordReader(
      heap,
      core.pl_plane_mapping(heap.writeDoubles(from.flat()), heap.writeDoubles(to.flat()), from.length),
    ).numbers(),
  );
  return entries.length > 0 ? entries : undefined;
}
