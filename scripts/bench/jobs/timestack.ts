import { longClip, phoneClip } from '../clips.js';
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

const COLUMN = '960';
/** OpenCV's conversion to RGB rounds down, which costs it about a level. */
const MEAN_TOLERANCE = 2;

export default async function timestack(): Promise<Row[]> {
  const [path, long, run] = [await phoneClip(), await longClip(), await ownProcess('timestack')];
  const native = await ownProcess('timestack', { nodeAv: true });
  const made: Record<string, number>[] = [];
  const [ours, opencv, withNodeAv, ffmpeg] = await inTurn(
    3,
    () => milliseconds(() => (made[0] = run(path, COLUMN))),
    () => milliseconds(() => (made[1] = runBaseline('timestack', path, COLUMN))),
    () => milliseconds(() => (made[2] = native(path, COLUMN))),
    () => milliseconds(() => decodeWithFfmpeg(path)),
  );
  if (
    made[0].lines !== made[1].lines ||
    Math.abs(made[0].mean - made[1].mean) > MEAN_TOLERANCE ||
    made[2].mean !== made[0].mean
  ) {
    throw new Error(`The timestacks differ: ${JSON.stringify(made)}`);
  }
  const [minute, whole] = [':1800', ':'].map((time) => run(long, '160', time));
  const watched = await ownProcess('timestack-memory');
  return [
    speedRow('A timestack from 14 s of 1080p H.264, whole process, against an OpenCV read loop', ours, opencv, 1),
    limitRow(ours, ffmpeg),
    speedRow('The same with node-av installed', withNodeAv, opencv, 1),
    growthRow('A timestack of ten minutes of 320×180, against one', minute, whole),
    memoryRow('Memory at the end of that timestack, against its first minute', watched(long, '160')),
  ];
}
