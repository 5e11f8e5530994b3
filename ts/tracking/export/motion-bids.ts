import { csvChunks, formatCsv } from '../../io/csv/index.js';
import type { JsonObject } from '../../io/json.js';
import { QUATERNION } from '../../table/columns.js';
import type { Stream } from '../../table/index.js';
import { ACCELERATION, AXES, EULER, GYRO } from '../recording/model/cloud-columns.js';
import type { Recording } from '../recording/model/recording.js';
import { textFile, type ExportFile } from './file-set.js';
import { deviceMetadata, sidecar, TSV } from './sidecar.js';

interface Channel {
  readonly column: string;
  readonly component: string;
  readonly type: string;
  readonly units: string;
  readonly description: string;
  /** The name of its reference frame in `_channels.json`. */
  readonly frame: 'sensor' | 'world' | 'n/a';
}

/** In m/s². Pupil Labs' unit of acceleration is g, which BIDS would read as grams. */
const STANDARD_GRAVITY = 9.80665;

/** How a device's IMU lies in the glasses, and what its orientation is relative to. */
interface Geometry {
  /** The axes about which roll, pitch and yaw turn. */
  readonly eulerAxes: string;
  readonly frames: JsonObject;
}

const NEON: Geometry = {
  eulerAxes: 'yxz',
  frames: {
    sensor: {
      Description: "The IMU's own axes: x to the wearer's right, y forward and z up",
      SpatialAxes: 'RAS',
      RotationRule: 'right-hand',
      RotationOrder: 'n/a',
    },
    world: {
      Description:
        "Fixed axes, from which orientation turns to the IMU's: x east, y magnetic north and z up. The spatial axes " +
        'are those of a wearer who faces north. North is right only where the magnetometer was calibrated',
      SpatialAxes: 'RAS',
      RotationRule: 'right-hand',
      RotationOrder: 'YXZ',
    },
  },
};

const INVISIBLE: Geometry = {
  eulerAxes: 'zxy',
  frames: {
    sensor: {
      Description: "The IMU's own axes: x to the wearer's right, y down and z forward",
      SpatialAxes: 'RIA',
      RotationRule: 'right-hand',
      RotationOrder: 'n/a',
    },
    world: {
      Description: "The IMU's axes when it is level, with y along gravity. There is no heading",
      SpatialAxes: 'RIA',
      RotationRule: 'right-hand',
      RotationOrder: 'n/a',
    },
  },
};

function channelsOf({ eulerAxes }: Geometry): Channel[] {
  const group = (
    columns: readonly string[],
    components: ArrayLike<string>,
    rest: Omit<Channel, 'column' | 'component'>,
  ): Channel[] => columns.map((column, i) => ({ column, component: components[i], ...rest }));
  const parts = QUATERNION.map((column) => `quat_${column.slice(-1)}`);
  return [
    ...group(GYRO, AXES, { type: 'GYRO', units: 'deg/s', description: 'Rotation speed', frame: 'sensor' }),
    ...group(ACCELERATION, AXES, {
      type: 'ACCEL',
      units: 'm/s^2',
      description: 'Acceleration with gravity',
      frame: 'sensor',
    }),
    ...group(EULER, eulerAxes, { type: 'ORNT', units: 'deg', description: 'Euler angle', frame: 'world' }),
    ...group(QUATERNION, parts, { type: 'ORNT', units: 'n/a', description: 'Orientation', frame: 'world' }),
  ];
}

const LATENCY: Channel = {
  column: 'latency',
  component: 'n/a',
  type: 'LATENCY',
  units: 's',
  description: 'Time since the first sample',
  frame: 'n/a',
};

/** One part of the IMU as Motion-BIDS. Samples stay as recorded, and a latency channel gives their times. */
export function motionFiles(
  recording: Recording,
  imu: Stream,
  stem: string,
  task: string,
  metadata?: JsonObject,
): ExportFile[] {
  const geometry = recording.device === 'Pupil Invisible' ? INVISIBLE : NEON;
  const measured = channelsOf(geometry).filter(
    ({ column }) => imu.has(column) && !imu.numbers(column).every(Number.isNaN),
  );
  const channels = [...measured, LATENCY];
  const valuesOf = ({ column, type }: Channel): Float64Array => {
    if (type === LATENCY.type) return imu.times;
    return type === 'ACCEL' ? imu.numbers(column).map((g) => g * STANDARD_GRAVITY) : imu.numbers(column);
  };
  const values = channels.map((channel) => [channel.column, valuesOf(channel)] as const);
  const count = (type: string): number => channels.filter((channel) => channel.type === type).length;
  const table = {
    name: channels.map(({ column }) => column.replace(/ \[.*/, '').replace(' ', '_')),
    component: channels.map(({ component }) => component),
    type: channels.map(({ type }) => type),
    tracked_point: channels.map(() => 'head'),
    units: channels.map(({ units }) => units),
    description: channels.map(({ description }) => description),
    reference_frame: channels.map(({ frame }) => frame),
  };
  // Early Neon firmware ran the IMU at twice its later rate.
  const { nominalRateHz = NaN, medianRateHz } = imu;
  const own = {
    TaskName: task,
    SamplingFrequency: Math.abs(medianRateHz / nominalRateHz - 1) < 0.25 ? nominalRateHz : medianRateHz,
    SamplingFrequencyEffective: imu.effectiveRateHz,
    RecordingDuration: imu.durationS,
    RecordingType: 'continuous',
    MissingValues: TSV.missing,
    TrackingSystemName: `${recording.device} IMU`,
    TrackedPointsCount: 1,
    MotionChannelCount: channels.length,
    ...Object.fromEntries(['ACCEL', 'GYRO', 'ORNT', 'LATENCY'].map((type) => [`${type}ChannelCount`, count(type)])),
    ...deviceMetadata(recording),
  };
  return [
    { path: `${stem}_motion.tsv`, content: () => csvChunks(values, { ...TSV, header: false }) },
    sidecar(`${stem}_motion.json`, own, metadata),
    textFile(`${stem}_channels.tsv`, formatCsv(Object.entries(table), TSV)),
    sidecar(`${stem}_channels.json`, {
      reference_frame: { Description: 'The axes to which a channel refers', Levels: geometry.frames },
    }),
  ];
}
