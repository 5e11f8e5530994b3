import type { CameraModel } from '../../numeric/camera-model.js';
import { invalidInput } from '../../runtime/errors.js';
import { startTask, type TaskOptions } from '../../runtime/tasks/task.js';
import type { ImagePoint } from '../../runtime/wasm/records/vision.js';
import type { Stream } from '../../table/stream.js';
import { CORNERS, FRAME_INDEX } from './inputs/columns.js';
import { markerNameRule, patternKey, type MarkerName } from './inputs/families.js';
import { imagePoints } from './inputs/vision-records.js';

/** One detection of something that is in the layout. */
export interface Sighting {
  /** Its place in the layout. */
  readonly marker: number;
  /** x and y of each corner in turn, without the lens's distortion. */
  readonly corners: number[];
  /** Pixels as taken for each of those. */
  readonly weight: number;
}

export interface FrameSightings {
  readonly timestamp: bigint;
  readonly index: number;
  readonly sightings: readonly Sighting[];
}

/** Rows between turns of the event loop. */
const BLOCK = 4096;

const area = ([ax, ay, bx, by, cx, cy, dx, dy]: readonly number[]): number =>
  Math.abs((cx - ax) * (dy - by) - (cy - ay) * (dx - bx));

/** A sighting's corners as rays `(x, y, 1)`, and the pixels as taken that a ray's unit spans there. */
export function asRays(
  { corners, weight }: Sighting,
  [[fx, , cx], [, fy, cy]]: CameraModel['cameraMatrix'],
): { rays: ImagePoint[]; pixelsPerRay: number } {
  const rays = imagePoints(corners).map(({ x, y }) => ({ x: (x - cx) / fx, y: (y - cy) / fy }));
  return { rays, pixelsPerRay: weight * Math.sqrt(fx * fy) };
}

/** The place in a layout of each name that is detected; -1 for a marker that is not in it. */
export function placesIn(markers: readonly MarkerName[], names: readonly string[]): Map<string, number> {
  const keys = markers.map(patternKey);
  return new Map(
    [...new Set(names)].map((name) => [name, keys.indexOf(patternKey(markerNameRule(name, 'A detected marker')))]),
  );
}

/** Groups detections by frame. `placeOf` gives a row's place in the layout, or -1 to leave it out. */
export async function sightingsByFrame(
  detections: Stream,
  placeOf: (row: number) => number,
  camera: CameraModel | undefined,
  { signal }: TaskOptions,
): Promise<FrameSightings[]> {
  const [{ timestamps }, indices, columns] = [
    detections,
    detections.numbers(FRAME_INDEX),
    CORNERS.map((name) => detections.numbers(name)),
  ];
  const frames: (FrameSightings & { sightings: Sighting[] })[] = [];
  const step = startTask({ signal });
  for (let first = 0; first < detections.length; first += BLOCK) {
    const taken = columns.map((column) => column.subarray(first, first + BLOCK));
    const straight = [0, 2, 4, 6].flatMap((i) => {
      const points = { x: taken[i], y: taken[i + 1] };
      const { x, y } = camera?.undistort(points) ?? points;
      return [x, y];
    });
    for (let i = 0, row = first; i < taken[0].length; i++, row++) {
      const marker = placeOf(row);
      if (marker < 0) continue;
      if (!Number.isInteger(indices[row])) throw invalidInput(`Row ${row} of the detections has no "${FRAME_INDEX}".`);
      const last = frames.at(-1);
      if (last?.index !== indices[row] || last.timestamp !== timestamps[row])
        frames.push({ timestamp: timestamps[row], index: indices[row], sightings: [] });
      const corners = straight.map((column) => column[i]);
      const weight = Math.sqrt(area(taken.map((column) => column[i])) / area(corners));
      frames[frames.length - 1].sightings.push({ marker, corners, weight });
    }
    await step(first);
  }
  return frames;
}
