import { END, QUATERNION, START } from '../../../table/columns.js';
import { GAZE } from '../../../table/gaze-angles.js';
import { ACCELERATION, AXES, FIXATION, GYRO, monocularGaze, SIDES } from '../model/cloud-columns.js';

/** A field's name on the device, its name in a table, and its type where that is not float32. */
type Field = readonly [native: string, column: string, type?: string];

export const EVENT_TYPE = 'event_type';

const point = ([x, y]: readonly string[]): Field[] => [
  ['x', x],
  ['y', y],
];

const INTERVAL: Field[] = [
  [EVENT_TYPE, EVENT_TYPE, 'int32'],
  ['start_timestamp_ns', START, 'int64'],
  ['end_timestamp_ns', END, 'int64'],
];

/** The fields of each native stream, in the order that they have where there is no `.dtype` file. */
export const NATIVE_FIELDS = {
  gaze: point(GAZE),
  gaze_left: point(monocularGaze('left')),
  gaze_right: point(monocularGaze('right')),
  worn: [['worn', 'worn', 'uint8']],
  eye_state: [
    ...SIDES.flatMap((side): Field[] => [
      [`pupil_diameter_${side}_mm`, `pupil diameter ${side} [mm]`],
      ...AXES.map((axis): Field => [`eyeball_center_${side}_${axis}`, `eyeball center ${side} ${axis} [mm]`]),
      ...AXES.map((axis): Field => [`optical_axis_${side}_${axis}`, `optical axis ${side} ${axis}`]),
    ]),
    ...SIDES.flatMap((side): Field[] => [
      [`eyelid_angle_top_${side}`, `eyelid angle top ${side} [rad]`],
      [`eyelid_angle_bottom_${side}`, `eyelid angle bottom ${side} [rad]`],
      [`eyelid_aperture_${side}_mm`, `eyelid aperture ${side} [mm]`],
    ]),
  ],
  imu: [
    ['timestamp_ns', 'timestamp [ns]', 'int64'],
    ...AXES.map((axis, i): Field => [`gyro_${axis}`, GYRO[i]]),
    ...AXES.map((axis, i): Field => [`accel_${axis}`, ACCELERATION[i]]),
    ...QUATERNION.map((name): Field => [name.replace(' ', '_'), name]),
  ],
  blinks: INTERVAL,
  fixations: [
    ...INTERVAL,
    ...['start', 'end'].flatMap((end) =>
      ['x', 'y'].map((axis): Field => [`${end}_gaze_${axis}`, `${end} ${axis} [px]`]),
    ),
    ['mean_gaze_x', FIXATION[0]],
    ['mean_gaze_y', FIXATION[1]],
    ['amplitude_pixels', 'amplitude [px]'],
    ['amplitude_angle_deg', 'amplitude [deg]'],
    ['mean_velocity', 'mean velocity [px/s]'],
    ['max_velocity', 'peak velocity [px/s]'],
  ],
} satisfies Record<string, readonly Field[]>;

export type NativeStream = keyof typeof NATIVE_FIELDS;

/** Eye states had no eyelid fields before `.dtype` files were written. */
export const EARLY_EYE_STATE_FIELDS = 14;
