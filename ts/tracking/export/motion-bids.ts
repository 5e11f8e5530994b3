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
}

const CHANNELS: readonly Channel[] = [
  ...GYRO.map((column, i) => ({
    column,
    component: AXES[i],
    type: 'GYRO',
    units: 'deg/s',
    description: 'Rotation speed',
  })),
  ...ACCELERATION.map((column, i) => ({
    column,
    component: AXES[i],
    type: 'ACCEL',
    units: 'g',
    description: 'Acceleration with gravity, in multiples of 9.80665 m/s^2',
  })),
  ...EULER.map((column, i) => ({
    column,
    component: 'yxz'[i],
    type: 'ORNT',
    units: 'deg',
    description: 'Extrinsic Euler angle, in the order y, x, z',
  })),
  ...QUATERNION.map((column) => ({
    column,
    component: `quat_${column.slice(-1)}`,
    type: 'ORNT',
    units: 'n/a',
    description: 'Orientation',
  })),
];

const LATENCY: Channel = {
  column: 'latency',
  component: 'n/a',
  type: 'LATENCY',
  units: 's',
  description: 'Time since the first sample',
};

/** The IMU as Motion-BIDS, the data file first. Samples stay as recorded, and a latency channel gives their times. */
export function motionFiles(
  recording: Recording,
  imu: Stream,
  stem: string,
  task: string,
  metadata?: JsonObject,
): ExportFile[] {
  const measured = CHANNELS.filter(({ column }) => imu.has(column) && !imu.numbers(column).every(Number.isNaN));
  const channels = [...measured, LATENCY];
  const values = channels.map(
    ({ column }) => [column, column === LATENCY.column ? imu.times : imu.numbers(column)] as const,
  );
  const count = (type: string): number => channels.filter((channel) => channel.type === type).length;
  const table = {
    name: channels.map(({ column }) => column.replace(/ \[.*/, '').replace(' ', '_')),
    component: channels.map(({ component }) => component),
    type: channels.map(({ type }) => type),
    tracked_point: channels.map(() => 'head'),
    units: channels.map(({ units }) => units),
    description: channels.map(({ description }) => description),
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
  ];
}
