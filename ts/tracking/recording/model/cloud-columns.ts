import type { CsvColumn } from '../../../io/csv/index.js';
import { CLOCK, DURATION, END, INTERPOLATED, QUATERNION, START, TIMESTAMP } from '../../../table/columns.js';
import { ANGLES, GAZE } from '../../../table/gaze-angles.js';
import { ID_KEYS } from '../../../table/row-groups.js';
import type { EventsName, StreamName } from './contents.js';

export const SIDES = ['left', 'right'] as const;
export const AXES = ['x', 'y', 'z'] as const;

export const FIXATION = ['fixation x [px]', 'fixation y [px]'] as const;
export const monocularGaze = (side: string): string[] => [`gaze mono ${side} x [px]`, `gaze mono ${side} y [px]`];
export const GYRO = AXES.map((axis) => `gyro ${axis} [deg/s]`);
export const ACCELERATION = AXES.map((axis) => `acceleration ${axis} [g]`);
export const EULER = ['roll [deg]', 'pitch [deg]', 'yaw [deg]'] as const;
/** The columns of Pupil Cloud's Marker Mapper. A position runs from 0 to 1, from the surface's top left corner. */
export const ON_SURFACE = {
  gaze: {
    detected: 'gaze detected on surface',
    position: ['gaze position on surface x [normalized]', 'gaze position on surface y [normalized]'],
  },
  fixations: {
    detected: 'fixation detected on surface',
    position: ['fixation x [normalized]', 'fixation y [normalized]'],
  },
} as const;
/** The columns of Pupil Cloud's Reference Image Mapper. */
export const IN_IMAGE = {
  gaze: {
    detected: 'gaze detected in reference image',
    position: ['gaze position in reference image x [px]', 'gaze position in reference image y [px]'],
  },
  fixations: { detected: 'fixation detected in reference image', position: FIXATION },
} as const;
const MAPPED = [ON_SURFACE, IN_IMAGE].flatMap(({ gaze, fixations }) =>
  [gaze, fixations].flatMap(({ detected, position }) => [detected, ...position]),
);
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

/** Some of Neon's scene frames are timed to 10 µs. Tables of frames have just their times, or a surface's corners. */
const listsFrames = (names: readonly string[]): boolean =>
  names.includes('tl x [px]') || (names.length > 1 && names.every((name) => name === TIMESTAMP || name in ID_KEYS));

/** Every column that Pupil Cloud or this package writes. Those in `required` must be there. */
export function csvColumns(required: readonly string[]): CsvColumn[] {
  const texts = ['name', 'type', 'message name', 'message type', 'epoch description', 'aoi', 'aoi name', 'aoi label'];
  return [
    ...Object.keys(ID_KEYS).map((name): CsvColumn => ({ name, type: 'text', constant: true })),
    ...[...new Set([...Object.values(CLOUD_COLUMNS).flat(), ...MAPPED, ...texts, INTERPOLATED, CLOCK])].map(
      (name): CsvColumn => ({
        name,
        type: name.endsWith('[ns]') ? 'int64' : texts.includes(name) ? 'text' : 'number',
        required: required.includes(name),
        filled: required.includes(name) && name.endsWith('[ns]'),
        coarse: name === TIMESTAMP ? listsFrames : undefined,
        sparse: name.endsWith(' id'),
      }),
    ),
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

/** A pupil that was not found has a diameter of 0, which becomes missing. Changes the arrays. */
export function blankLostPupils(columns: ReadonlyMap<string, unknown>): void {
  for (const [name, values] of columns) {
    if (!name.startsWith('pupil diameter') || !(values instanceof Float64Array)) continue;
    for (let row = values.indexOf(0); row >= 0; row = values.indexOf(0, row)) values[row] = NaN;
  }
}
