import { hevcClip, longClip, minuteClip, phoneClip } from '../clips.js';
import {
  decodeWithFfmpeg,
  growthRow,
  inTurn,
  limitRow,
  memoryRow,
  milliseconds,
  ownProcess,
  runBaseline,
  speedRow,
  type Row,
} from '../measure.js';

const [ROI, SMALL_ROI] = ['840,420,240,240', '140,70,40,40'];

/** The ROI that is found is not the one that is given, and the baseline fits by other steps. */
const PCRT_TOLERANCE = 0.1;

async function speed(codec: string, path: string, targets?: { given: number; auto: number }): Promise<Row[]> {
  const [run, native] = [await ownProcess('crt'), await ownProcess('crt', { nodeAv: true })];
  const found: number[] = [];
  const timed = (measure: () => Record<string, number>) => () => milliseconds(() => found.push(measure().pCRT));
  const [ours, auto, withNodeAv, opencv, ffmpeg] = await inTurn(
    7,
    timed(() => run('video', path, ROI)),
    timed(() => run('video', path, 'auto')),
    timed(() => native('video', path, ROI)),
    timed(() => runBaseline('pcrt', 'video', path, ROI)),
    () => milliseconds(() => decodeWithFfmpeg(path)),
  );
  if (!found.every((pCRT) => Math.abs(pCRT / found[0] - 1) < PCRT_TOLERANCE)) {
    throw new Error(`The refill times differ: ${found.join(', ')}.`);
  }
  const least = (kind: 'given' | 'auto'): number[] => (targets ? [targets[kind]] : []);
  const job = `Video to pCRT, 14 s of 1080p ${codec}, ROI given, whole process, against an OpenCV read loop`;
  return [
    speedRow(job, ours, opencv, ...least('given')),
    limitRow(ours, ffmpeg),
    speedRow('The same with node-av installed, against OpenCV', withNodeAv, opencv, ...least('given')),
    speedRow("The same with `roi: 'auto'` and no node-av, against OpenCV", auto, opencv, ...least('auto')),
  ];
}

export default async function videoCrt(): Promise<Row[]> {
  const [minute, long, run] = [await minuteClip(), await longClip(), await ownProcess('crt')];
  return [
    ...(await speed('H.264', await phoneClip(), { given: 1, auto: 0.9 })),
    ...(await speed('HEVC', await hevcClip())),
    growthRow(
      'Ten minutes of 320×180 video to pCRT, against one',
      run('video', minute, SMALL_ROI),
      run('video', long, SMALL_ROI),
    ),
    memoryRow(
      'Memory at the end of a ten-minute video, against its first minute',
      run('video-memory', long, SMALL_ROI),
    ),
  ];
}
