import type { CsvColumn } from '../../../io/csv/index.js';
import { DURATION, END, INTERPOLATED, QUATERNION, START, TIMESTAMP } from '../../../table/columns.js';
import { ANGLES, GAZE } from '../../../table/gaze-angles.js';
import type { EventsName, StreamName } from './contents.js';

export const SIDES = ['left', 'right'] as const;
export const AXES = ['x', 'y', 'z'] as const;

export const FIXATION = ['fixation x [px]', 'fixation y [px]'] as const;
export const monocularGaze = (side: string): string[] => [`gaze mono ${side} x [px]`, `gaze mono ${side} y [px]`];
export const GYRO = AXES.map((axis) => `gyro ${axis} [deg/s]`);
export const ACCELERATION = AXES.map((axis) => `acceleration ${axis} [g]`);
export const EULER = ['roll [deg]', 'pitch [deg]', 'yaw [deg]'] as const;
const PATH_ENDS = ['start x [px]', 'start y [px]', 'end x [px]', 'end y [px]'];

/** The columns of each table, in Pupil Cloud's spelling and order. The ends of a gaze path are in native data only. */
export const CLOUD_COLUMNS: Readonly<Record<StreamName | EventsName, readonly string[]>> = {
  gaze: [TIMESTAMP, ...GAZE, ...SIDES.flatMap(monocularGaze), 'worn', 'fixation id', 'blink id', ...ANGLES],
  imu: [TIMESTAMP, ...GYRO, ...ACCELERATION, ...EULER, ...QUATERNION],
  eyeStates: [
    TIMESTAMP,
    'pupil diameter [mm]',
    ...SIDES.map((side) => `pupil diameter ${side} [mm]`),
    ...SIDES.flatMap((side) => AXES.map((axis) => `eyeball center ${side} ${axis} [mm]`)),
    ...SIDES.flatMap((side) => AXES.map((axis) => `optical axis ${side} ${axis}`)),
    ...SIDES.flatMap((side) => [
      `eyelid angle top ${side} [rad]`,
      `eyelid angle bottom ${side} [rad]`,
      `eyelid aperture ${side} [mm]`,
    ]),
  ],
  blinks: ['blink id', START, END, DURATION],
  fixations: ['fixation id', START, END, DURATION, ...FIXATION, ...ANGLES, ...PATH_ENDS],
  saccades: [
    'saccade id',
    START,
    END,
    DURATION,
    'amplitude [px]',
    'amplitude [deg]',
    'mean velocity [px/s]',
    'peak velocity [px/s]',
    ...PATH_ENDS,
  ],
  events: ['event id', TIMESTAMP, 'name', 'type'],
};

export const CLOUD_FILES: Readonly<Record<StreamName | EventsName, string>> = {
  gaze: 'gaze.csv',
  imu: 'imu.csv',
  eyeStates: '3d_eye_states.csv',
  blinks: 'blinks.csv',
  fixations: 'fixations.csv',
  saccades: 'saccades.csv',
  events: 'events.csv',
};

/** The columns that are the same in every row, and where a table keeps them in its metadata. */
export const ID_COLUMNS = { 'section id': 'sectionId', 'recording id': 'recordingId' } as const;

/** Every column that Pupil Cloud or this package writes. Those in `required` must be there. */
export function csvColumns(required: readonly string[]): CsvColumn[] {
  const texts = ['name', 'type', 'message name', 'message type', 'epoch description', 'aoi'];
  return [
    ...Object.keys(ID_COLUMNS).map((name): CsvColumn => ({ name, type: 'text', constant: true })),
    ...[...new Set([...Object.values(CLOUD_COLUMNS).flat(), ...texts, INTERPOLATED])].map((name): CsvColumn => ({
      name,
      type: name.endsWith('[ns]') ? 'int64' : texts.includes(name) ? 'text' : 'number',
      required: required.includes(name),
      filled: required.includes(name) && name.endsWith('[ns]'),
      sparse: name.endsWith(' id'),
    })),
  ];
}

/** The columns in Pupil Cloud's order, with any others after them. */
export function inCloudOrder<T>(columns: ReadonlyMap<string, T>, table: StreamName | EventsName): Map<string, T> {
  const known = CLOUD_COLUMNS[table].filter((name) => columns.has(name));
  return new Map([...known, ...columns.keys()].map((name) => [name, columns.get(name) as T]));
}

/** Cloud writes 1 where the glasses are worn, and the device 255. Changes the array. */
export function normaliseWorn(worn: Float64Array): void {
  for (let row = 0; row < worn.length; row++) if (worn[row] > 0) worn[row] = 1;
}
