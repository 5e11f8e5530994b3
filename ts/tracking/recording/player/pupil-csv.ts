// The CSV files that Pupil Player exports. Their times are seconds on the device's clock, and normalised y points up.
import { readCsv, type CsvColumn, type CsvData } from '../../../io/csv/index.js';
import type { ByteSource } from '../../../io/source.js';
import { nanMean } from '../../../numeric/statistics.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { takeRows } from '../../../table/columns.js';
import { ANGLES } from '../../../table/gaze-angles.js';
import type { Events, Stream } from '../../../table/index.js';
import { groupRows } from '../../../table/row-groups.js';
import { annotationEvents, fixationEvents, intervalEvents } from '../core/events.js';
import { isUsableTime } from '../core/pldata.js';
import type { Samples } from '../core/samples.js';
import type { CoreSetting } from '../core/setting.js';
import { coreStream, gazeStream, pupilStream, recorded } from '../core/streams.js';
import { ACCELERATION, AXES, EULER, GYRO, ON_SURFACE } from '../model/cloud-columns.js';
import type { CsvTask } from '../model/cloud-tables.js';

export type Reader<T> = (file: ByteSource, setting: CoreSetting, task: CsvTask) => Promise<T>;

/** A column that the file must have, with the names that it had in earlier versions. */
const needed = (name: string, ...aliases: string[]): CsvColumn => ({ name, aliases, required: true });

function timesIn(csv: CsvData, name: string, file: string): Float64Array {
  const times = csv.columns.get(name) as Float64Array;
  const row = times.findIndex((time) => !isUsableTime(time));
  if (row < 0) return times;
  throw new PhysiolensError('CORRUPT_FILE', `${file}, line ${csv.lineOf(row)}: "${name}" is not a time in seconds.`);
}

const numbersIn = (csv: CsvData, name: string): Float64Array =>
  (csv.columns.get(name) as Float64Array | undefined) ?? new Float64Array(csv.length).fill(NaN);

/** Reads the given columns, under their keys. One that the file lacks is `NaN`. */
async function readNumbers<Key extends string>(
  file: ByteSource,
  wanted: Record<Key | 'timestamp', CsvColumn>,
  { signal, onProgress, decimal }: CsvTask,
): Promise<Samples<Key>> {
  const csv = await readCsv(file, { signal, onProgress, decimal, columns: Object.values(wanted), others: 'ignore' });
  const columns = Object.entries<CsvColumn>(wanted).map(([key, { name }]) => [
    key,
    key === 'timestamp' ? timesIn(csv, name, file.name) : numbersIn(csv, name),
  ]);
  return {
    file: file.name,
    columns: Object.fromEntries(columns) as Samples<Key>['columns'],
    warnings: [...csv.warnings],
  };
}

const POSITION = { x: needed('norm_pos_x'), y: needed('norm_pos_y') };
const CONFIDENCE = { confidence: { name: 'confidence' } };
const SAMPLE = { ...POSITION, ...CONFIDENCE, frame: { name: 'world_index', aliases: ['index'] } };
const INTERVAL = { id: needed('id', 'fixation_id'), timestamp: needed('start_timestamp') };
const FIXATION = {
  ...INTERVAL,
  ...POSITION,
  ...CONFIDENCE,
  durationMs: needed('duration'),
  dispersion: { name: 'dispersion' },
};

/** An export has no lens model, but its 3D gaze point is in the scene camera's axes, and so gives the direction. */
function withPointAngles(gaze: Stream): Stream {
  const point = AXES.map((axis) => `gaze point ${axis} [mm]`);
  if (gaze.has(ANGLES[0]) || !point.every((name) => gaze.has(name))) return gaze;
  const [x, y, z] = point.map((name) => gaze.numbers(name));
  const degrees = (radians: (row: number) => number): Float64Array =>
    z.map((depth, row) => (depth > 0 ? (radians(row) * 180) / Math.PI : NaN));
  return gaze.withColumns({
    [ANGLES[0]]: degrees((row) => Math.atan2(x[row], z[row])),
    [ANGLES[1]]: degrees((row) => Math.atan2(-y[row], Math.hypot(x[row], z[row]))),
  });
}

export const readGaze: Reader<Stream> = async (file, setting, task) => {
  const wanted = {
    ...SAMPLE,
    timestamp: needed('gaze_timestamp', 'timestamp', 'world_timestamp'),
    pointX: { name: 'gaze_point_3d_x' },
    pointY: { name: 'gaze_point_3d_y' },
    pointZ: { name: 'gaze_point_3d_z' },
  };
  return withPointAngles(await gazeStream(await readNumbers(file, wanted, task), setting));
};

export const readPupils: Reader<Stream> = async (file, setting, task) => {
  const wanted = {
    ...SAMPLE,
    timestamp: needed('pupil_timestamp', 'timestamp', 'world_timestamp'),
    eye: needed('eye_id', 'id'),
    diameter: needed('diameter'),
    diameterMm: { name: 'diameter_3d' },
    pixelX: { name: 'ellipse_center_x' },
    pixelY: { name: 'ellipse_center_y' },
  };
  return pupilStream(await readNumbers(file, wanted, task), setting);
};

/** Of a Pupil Invisible recording. */
export const readImu: Reader<Stream> = async (file, setting, task) => {
  const wanted = {
    timestamp: needed('imu_timestamp'),
    ...Object.fromEntries(AXES.map((axis, i) => [GYRO[i], needed(`gyro_${axis}`)])),
    ...Object.fromEntries(AXES.map((axis, i) => [ACCELERATION[i], needed(`accel_${axis}`)])),
    [EULER[0]]: { name: 'roll' },
    [EULER[1]]: { name: 'pitch' },
  };
  const samples = await readNumbers<string>(file, wanted, task);
  const { timestamp, ...columns } = samples.columns;
  return coreStream(samples, timestamp, recorded(Object.entries(columns)), setting);
};

export const readFixations: Reader<Events> = async (file, setting, task) =>
  fixationEvents(await readNumbers(file, FIXATION, task), setting);

export const readBlinks: Reader<Events> = async (file, setting, task) => {
  const samples = await readNumbers(file, { ...INTERVAL, ...CONFIDENCE, end: needed('end_timestamp') }, task);
  return intervalEvents('blink id', samples, recorded([['confidence', samples.columns.confidence]]), setting);
};

/** Also reads `surface_events.csv`, whose events are named `enter` and `exit`. */
export const readAnnotations: Reader<Events> = async (file, setting, { signal, onProgress, decimal }) => {
  const known: CsvColumn[] = [
    needed('timestamp', 'world_timestamp'),
    { ...needed('label', 'event_type'), type: 'text' },
    { name: 'duration' },
    { name: 'index', aliases: ['world_index'] },
  ];
  const csv = await readCsv(file, { signal, onProgress, decimal, columns: known });
  const annotations = {
    times: timesIn(csv, 'timestamp', file.name),
    labels: csv.columns.get('label') as string[],
    durationsS: numbersIn(csv, 'duration'),
    fields: new Map([...csv.columns].filter(([name]) => !known.some((column) => column.name === name))),
    warnings: [...csv.warnings],
  };
  return annotationEvents(annotations, setting);
};

const downward = (y: Float64Array): Float64Array => y.map((up) => 1 - up);

/** Gaze on a surface, with the columns of Pupil Cloud's Marker Mapper, whose y points down. */
export const readSurfaceGaze: Reader<Stream> = async (file, setting, task) => {
  const wanted = { timestamp: needed('gaze_timestamp'), x: needed('x_norm'), y: needed('y_norm') };
  const samples = await readNumbers(file, { ...wanted, ...CONFIDENCE, on: needed('on_surf', 'on_srf') }, task);
  const { timestamp, x, y, on, confidence } = samples.columns;
  const { detected, position } = ON_SURFACE.gaze;
  const columns = Object.entries({ [detected]: on, [position[0]]: x, [position[1]]: downward(y) });
  return coreStream(samples, timestamp, [...columns, ...recorded([['confidence', confidence]])], setting);
};

/** Player writes a fixation once for each frame. As in Pupil Cloud, it gets one row, with its mean position. */
export const readSurfaceFixations: Reader<Events> = async (file, setting, task) => {
  const samples = await readNumbers(file, FIXATION, task);
  const { id, timestamp, durationMs, dispersion } = samples.columns;
  const groups = groupRows(new Map([['id', id]]), ['id']).map(({ rows }) => rows);
  const first = (values: Float64Array): Float64Array => Float64Array.from(groups, (rows) => values[rows[0]]);
  const mean = (values: Float64Array): Float64Array =>
    Float64Array.from(groups, (rows) => nanMean(takeRows(values, rows)));
  const x = mean(samples.columns.x);
  const y = downward(mean(samples.columns.y));
  const end = timestamp.map((start, row) => start + durationMs[row] / 1000);
  const { detected, position } = ON_SURFACE.fixations;
  const more = Object.entries({
    [detected]: x.map((own, row) => Number(Math.min(own, y[row]) >= 0 && Math.max(own, y[row]) <= 1)),
    [position[0]]: x,
    [position[1]]: y,
    'dispersion [deg]': first(dispersion),
  });
  const columns = { id: first(id), timestamp: first(timestamp), end: first(end) };
  return intervalEvents('fixation id', { ...samples, columns }, more, setting);
};
