import type { Column } from '../../../io/csv/index.js';
import type { CameraModel } from '../../../numeric/camera-model.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { rowsWhere, takeRows, TIMESTAMP } from '../../../table/columns.js';
import { GAZE } from '../../../table/gaze-angles.js';
import { Stream, type StreamOptions } from '../../../table/index.js';
import { nearestRow, timeOrder } from '../../../table/timestamps.js';
import type { GazeSamples, PupilSamples } from './samples.js';

/** Pupil Core's eye cameras, by their ids. */
const EYES = ['right', 'left'];

export type Clock = (deviceTimes: ArrayLike<number>) => BigInt64Array;

/** What is known about the world camera. */
export interface World {
  readonly size: readonly [number, number] | undefined;
  readonly camera: CameraModel | undefined;
  readonly frames: BigInt64Array | undefined;
}

/** Two eye processes write to one file, so rows out of order are usual. Columns that the format lacks are left out. */
function streamOf(
  timestamps: BigInt64Array,
  columns: [string, Float64Array][],
  frames: World['frames'],
  options: StreamOptions,
): Stream {
  const order = timeOrder(timestamps);
  const sorted = new Map<string, Column>([[TIMESTAMP, takeRows(timestamps, order)]]);
  for (const [name, values] of columns) {
    if (values.length === 0 || !values.every(Number.isNaN)) sorted.set(name, takeRows(values, order));
  }
  // As in Pupil Player, a sample belongs to the nearest frame, and to the earlier one at their midpoint.
  if (frames?.length)
    sorted.set(
      'frame index',
      Float64Array.from(order, (row) => nearestRow(frames, timestamps[row])),
    );
  return new Stream(sorted, { ...options, copy: false });
}

export function gazeStream(
  { columns }: GazeSamples,
  clock: Clock,
  { size, camera, frames }: World,
  options: StreamOptions,
): Stream {
  const { timestamp, confidence, x, y, pointX, pointY, pointZ } = columns;
  // Normalised y points up, and pixel y down.
  const pixels: [string, Float64Array][] = size
    ? [
        [GAZE[0], x.map((n) => n * size[0])],
        [GAZE[1], y.map((n) => (1 - n) * size[1])],
      ]
    : [];
  const rest = {
    confidence,
    'gaze x [norm]': x,
    'gaze y [norm]': y,
    'gaze point x [mm]': pointX,
    'gaze point y [mm]': pointY,
    'gaze point z [mm]': pointZ,
  };
  const metadata = { ...options.metadata, ...(size && { sceneSize: size }) };
  const stream = streamOf(clock(timestamp), [...pixels, ...Object.entries(rest)], frames, {
    ...options,
    metadata,
    camera,
  });
  return camera && GAZE.every((name) => stream.has(name)) ? stream.computeAzimuthAndElevation() : stream;
}

/** A row for each sample of either eye. Each eye has its own columns, so that nothing ever averages the two. */
export function pupilStream(
  { columns }: PupilSamples,
  clock: Clock,
  { frames }: World,
  options: StreamOptions,
  file: string,
): Stream {
  const stray = columns.eye.find((id) => id !== 0 && id !== 1);
  if (stray !== undefined)
    throw new PhysiolensError('CORRUPT_FILE', `${file} has the eye id ${stray}, where 0 or 1 is expected.`);
  // Since Pupil Capture 2.0 each picture has a 2D and a 3D datum; the 3D one holds all that is read here.
  const key = (row: number): string => `${columns.eye[row]} ${columns.timestamp[row]}`;
  const in3d = (row: number): boolean => !Number.isNaN(columns.diameterMm[row]);
  const mixed = columns.diameterMm.some(Number.isNaN);
  const covered = new Set(Array.from(mixed ? rowsWhere(columns.eye.length, in3d) : [], key));
  const rows = rowsWhere(columns.eye.length, (row) => in3d(row) || !covered.has(key(row)));

  const eye = takeRows(columns.eye, rows);
  const ids = [1, 0].filter((id) => eye.includes(id));
  const perEye = ids.flatMap((id) => {
    const side = EYES[id];
    const own = {
      [`pupil diameter ${side} [mm]`]: columns.diameterMm,
      [`pupil diameter ${side} [px]`]: columns.diameter,
      [`pupil ${side} x [px]`]: columns.pixelX,
      [`pupil ${side} y [px]`]: columns.pixelY,
      [`pupil ${side} x [norm]`]: columns.x,
      [`pupil ${side} y [norm]`]: columns.y,
      [`confidence ${side}`]: columns.confidence,
    };
    return Object.entries(own).map(([name, values]): [string, Float64Array] => [
      name,
      takeRows(values, rows).map((value, i) => (eye[i] === id ? value : NaN)),
    ]);
  });
  const both = ids.length > 1;
  return streamOf(
    clock(takeRows(columns.timestamp, rows)),
    [['eye id', eye], ['confidence', takeRows(columns.confidence, rows)], ...perEye],
    frames,
    {
      ...options,
      metadata: { ...options.metadata, interleaved: both },
      kinds: both ? { confidence: 'label' } : {},
    },
  );
}
