import type { Json, JsonObject } from '../../../io/json.js';
import { decodeNpy } from '../../../io/numpy/npy.js';
import { readLocation, type FileLocation } from '../../../io/tree/index.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import { textMember } from '../model/info.js';
import { isUsableTime, readPldata } from './pldata.js';

/** Columns of numbers by name, with `timestamp` in seconds on the device's clock. */
export interface Samples<Name extends string> {
  /** For messages. */
  readonly file: string;
  readonly columns: Record<Name | 'timestamp', Float64Array>;
  readonly warnings: Warning[];
}

/** Where a value lies in a datum, and in which column of the early `.npy` format, if in any. */
type Place = readonly [path: readonly (string | number)[], npyColumn?: number];

const MAX_NPY_BYTES = 2 ** 30;

const GAZE = {
  confidence: [['confidence'], 1],
  x: [['norm_pos', 0], 2],
  y: [['norm_pos', 1], 3],
  pointX: [['gaze_point_3d', 0]],
  pointY: [['gaze_point_3d', 1]],
  pointZ: [['gaze_point_3d', 2]],
  frame: [['world_index']],
} satisfies Record<string, Place>;

const PUPIL = {
  confidence: [['confidence'], 1],
  eye: [['id'], 2],
  x: [['norm_pos', 0], 3],
  y: [['norm_pos', 1], 4],
  diameter: [['diameter'], 5],
  diameterMm: [['diameter_3d']],
  pixelX: [['ellipse', 'center', 0]],
  pixelY: [['ellipse', 'center', 1]],
  frame: [['world_index']],
} satisfies Record<string, Place>;

const FIXATION = {
  id: [['id']],
  durationMs: [['duration']],
  x: [['norm_pos', 0]],
  y: [['norm_pos', 1]],
  dispersion: [['dispersion']],
  confidence: [['confidence']],
} satisfies Record<string, Place>;

function valueAt(datum: JsonObject, path: Place[0]): number {
  let value: Json | undefined = datum;
  for (const step of path) value = (Object(value) as JsonObject)[step];
  return typeof value === 'number' ? value : NaN;
}

/** The columns of a `.npy` file with one row for each sample and at least `width` columns, the first of them times. */
export async function readNpyColumns(
  location: FileLocation,
  width: number,
  signal?: AbortSignal,
): Promise<Float64Array[]> {
  const { shape, data } = decodeNpy(await readLocation(location, MAX_NPY_BYTES, signal), location.name);
  const [rows = 0, stride = 1] = shape;
  if (!(data instanceof Float64Array) || shape.length > 2 || (rows > 0 && stride < width)) {
    const message = `${location.name} should hold rows of ${width} floating-point numbers, but its shape is (${shape.join(', ')}).`;
    throw new PhysiolensError('UNSUPPORTED_FORMAT', message);
  }
  const columns = Array.from({ length: width }, (_, column) =>
    new Float64Array(rows).map((__, row) => data[row * stride + column]),
  );
  const row = columns[0].findIndex((time) => !isUsableTime(time));
  if (row >= 0) throw new PhysiolensError('CORRUPT_FILE', `${location.name} has no usable time in row ${row}.`);
  return columns;
}

async function readSamples<Name extends string>(
  location: FileLocation,
  places: Record<Name, Place>,
  task: TaskOptions,
): Promise<Samples<Name>> {
  const entries = Object.entries<Place>({ timestamp: [['timestamp'], 0], ...places });
  const named = (arrays: Float64Array[]): Samples<Name>['columns'] =>
    Object.fromEntries(entries.map(([name], i) => [name, arrays[i]])) as Samples<Name>['columns'];
  if (/\.npy$/i.test(location.name)) {
    const stored = await readNpyColumns(
      location,
      entries.filter(([, place]) => place[1] !== undefined).length,
      task.signal,
    );
    return {
      file: location.name,
      columns: named(
        entries.map(([, [, column]]) => (column === undefined ? stored[0].map(() => NaN) : stored[column])),
      ),
      warnings: [],
    };
  }
  const values = entries.map((): number[] => []);
  const warnings = await readPldata(
    location,
    (datum) => entries.forEach(([, [path]], i) => values[i].push(valueAt(datum, path))),
    task,
  );
  return { file: location.name, columns: named(values.map((list) => Float64Array.from(list))), warnings };
}

export type GazeSamples = Samples<keyof typeof GAZE>;
export type PupilSamples = Samples<keyof typeof PUPIL>;
export type FixationSamples = Samples<keyof typeof FIXATION>;

/** `gaze.pldata` or `gaze_positions.npy`. */
export const readGazeSamples = (location: FileLocation, task: TaskOptions): Promise<GazeSamples> =>
  readSamples(location, GAZE, task);

/** `pupil.pldata` or `pupil_positions.npy`. */
export const readPupilSamples = (location: FileLocation, task: TaskOptions): Promise<PupilSamples> =>
  readSamples(location, PUPIL, task);

/** `fixations.pldata`, from Pupil Capture or Pupil Player. */
export const readFixationSamples = (location: FileLocation, task: TaskOptions): Promise<FixationSamples> =>
  readSamples(location, FIXATION, task);

export interface Annotations {
  /** In seconds on the device's clock. */
  readonly times: ArrayLike<number>;
  readonly labels: readonly string[];
  readonly durationsS: ArrayLike<number>;
  /** The user's own keys, each with a value for the annotations that have it. */
  readonly fields: ReadonlyMap<string, ArrayLike<Json | undefined>>;
  readonly warnings: Warning[];
}

const ANNOTATION_KEYS = ['topic', 'timestamp', 'label', 'duration'];
/** More keys than this make no table: each annotation has its own. */
const MAX_FIELDS = 1000;

/** `annotation.pldata` or `annotation_player.pldata`. */
export async function readAnnotations(location: FileLocation, task: TaskOptions): Promise<Annotations> {
  const times: number[] = [];
  const labels: string[] = [];
  const durationsS: number[] = [];
  const fields = new Map<string, (Json | undefined)[]>();
  const visit = (datum: JsonObject): void => {
    for (const [key, value] of Object.entries(datum).filter(([name]) => !ANNOTATION_KEYS.includes(name))) {
      const values = fields.get(key) ?? [];
      values[times.length] = value;
      fields.set(key, values);
    }
    if (fields.size > MAX_FIELDS)
      throw new PhysiolensError('LIMIT_EXCEEDED', `${location.name} has more than ${MAX_FIELDS} different keys.`);
    times.push(datum.timestamp as number);
    labels.push(textMember(datum, 'label') ?? '');
    durationsS.push(valueAt(datum, ['duration']));
  };
  return { times, labels, durationsS, fields, warnings: await readPldata(location, visit, task) };
}
