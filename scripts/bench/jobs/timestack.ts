import { longClip, phoneClip } from '../clips.js';
import { inTurn, memoryRow, milliseconds, ownProcess, runBaseline, speedRow, type Row } from '../measure.js';

const COLUMN = '960';
/** OpenCV's conversion to RGB rounds down, which costs it about a level. */
const MEAN_TOLERANCE = 2;

export default async function timestack(): Promise<Row[]> {
  const [path, long, run] = [await phoneClip(), await longClip(), await ownProcess('timestack')];
  const made: Record<string, number>[] = [];
  const [ours, opencv] = await inTurn(
    3,
    () => milliseconds(() => (made[0] = run(path, COLUMN))),
    () => milliseconds(() => (made[1] = runBaseline('timestack', path, COLUMN))),
  );
  if (made[0].lines !== made[1].lines || Math.abs(made[0].mean - made[1].mean) > MEAN_TOLERANCE) {
    throw new Error(`The two timestacks differ: ${JSON.stringify(made)}`);
  }
  const [early, late] = [':1800', ':'].map((time) => run(long, '160', time).memory);
  return [
    speedRow('A timestack from 20 s of 1080p H.264, whole process, against an OpenCV read loop', ours, opencv, 1),
    memoryRow('Peak memory beside the output for a ten-minute timestack, against a one-minute one', { early, late }),
  ];
}
