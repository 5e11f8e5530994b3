import { join } from 'node:path';
import { CLOUD_FILES } from '../../../ts/tracking/recording/model/cloud-columns.js';
import { ROWS_PER_HOUR, writeCloudRecording } from '../cloud-recording.js';
import {
  formatMb,
  formatMs,
  generated,
  growthRow,
  median,
  ownProcess,
  runBaseline,
  speedRow,
  type Row,
} from '../measure.js';

const STREAMS = ['gaze', 'imu', 'eyeStates'] as const;
const ROUNDS = 7;

type Figures = Record<string, number>;

/** The median of each figure of each measurement, taken in turn. */
function medians(...measurements: (() => Figures)[]): Figures[] {
  const rounds = Array.from({ length: ROUNDS }, () => measurements.map((measure) => measure()));
  return rounds[0].map((first, i) =>
    Object.fromEntries(Object.keys(first).map((key) => [key, median(rounds.map((round) => round[i][key]))])),
  );
}

function memoryRow(job: string, { peakBytes, columnBytes }: Figures): Row {
  const ratio = peakBytes / columnBytes;
  const targets = [{ text: '< 2×', met: ratio < 2 }];
  return {
    job,
    ours: formatMb(peakBytes),
    baseline: `${formatMb(columnBytes)} of columns`,
    result: `${ratio.toFixed(2)}×`,
    targets,
  };
}

/** Each load is the first of a new process, and includes starting the core module. */
export default async function recording(): Promise<Row[]> {
  const hour = await generated('cloud-1h', (path) => writeCloudRecording(path, 1, STREAMS));
  const tenHours = await generated('cloud-10h', (path) => writeCloudRecording(path, 10, ['gaze']));
  const ours = await ownProcess('recording');
  const rows: Row[] = [];
  for (const name of STREAMS) {
    const steps = name === 'eyeStates' ? ['interpolate'] : [];
    const [own, python] = medians(
      () => ours(hour, name, ...steps),
      () => runBaseline('recording', join(hour, CLOUD_FILES[name]), ...steps),
    );
    rows.push(
      speedRow(
        `Load 1 h of ${name}, against pandas.read_csv`,
        own.loadMs,
        python.loadMs,
        name === 'eyeStates' ? 3.5 : 1.5,
      ),
    );
    rows.push(memoryRow(`Peak memory for 1 h of ${name}, above Node's own`, own));
    if (steps.length === 0) continue;
    rows.push(speedRow(`Interpolate 1 h of ${name}, against interp1d`, own.interpolateMs, python.interpolateMs, 1.2));
    rows.push(speedRow('Only copy those columns, against the same', own.copyMs, python.interpolateMs));
  }
  const [short, long] = medians(
    () => ours(hour, 'gaze', 'interpolate'),
    () => ours(tenHours, 'gaze', 'interpolate'),
  );
  const ratio = long.loadMs / short.loadMs;
  const targets = [{ text: '≤ 12×', met: ratio <= 12 && long.rows === 10 * ROWS_PER_HOUR }];
  rows.push({
    job: 'Load 10 h of gaze, against 1 h',
    ours: formatMs(long.loadMs),
    baseline: formatMs(short.loadMs),
    result: `${ratio.toFixed(2)}×`,
    targets,
  });
  const [small, large] = [short, long].map(({ interpolateMs, memory }) => ({ ms: interpolateMs, memory }));
  return [
    ...rows,
    memoryRow("Peak memory for 10 h of gaze, above Node's own", long),
    growthRow('Interpolate 10 h of gaze, against 1 h', small, large),
  ];
}
