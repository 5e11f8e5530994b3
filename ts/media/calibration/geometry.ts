import type { Homography } from '../../numeric/homography.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import {
  readLocations,
  readPlaneMapping,
  writeCircles,
  writePointPairs,
} from '../../runtime/wasm/records/calibration.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import type { Point } from '../drawing/shapes.js';

/** bindings/core/calibration.cpp. */
interface PlaneExports {
  pl_trilaterate(circles: number): number;
  pl_plane_mapping(pairs: number): number;
}

export interface Location {
  readonly point: Point;
  readonly rmsMiss: number;
}

export const distanceBetween = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The points whose distances to the centres best fit the radii: every local minimum, the best first. */
export async function trilaterate(
  circles: readonly (readonly [x: number, y: number, radius: number])[],
): Promise<Location[]> {
  const record = writeCircles({ circles: circles.map(([x, y, radius]) => ({ centre: { x, y }, radius })) });
  const { locations } = await runWasm('core', (core: PlaneExports, heap: Heap) =>
    readLocations(new RecordReader(heap, core.pl_trilaterate(heap.writeDoubles(record)))),
  );
  return locations.map(({ point, rmsMiss }) => ({ point: [point.x, point.y], rmsMiss }));
}

/** `undefined` where the points lie on a line, or are paired so that the plane would fold. */
export function planeMapping(from: readonly Point[], to: readonly Point[]): Promise<Homography | undefined> {
  const named = ([x, y]: Point): { x: number; y: number } => ({ x, y });
  const record = writePointPairs({ from: from.map(named), to: to.map(named) });
  return runWasm(
    'core',
    (core: PlaneExports, heap: Heap) =>
      readPlaneMapping(new RecordReader(heap, core.pl_plane_mapping(heap.writeDoubles(record)))).matrix,
  );
}
