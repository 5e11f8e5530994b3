import { hevcClip, longClip, minuteClip, phoneClip } from '../clips.js';
import { growthRow, inTurn, memoryRow, milliseconds, ownProcess, runBaseline, speedRow, type Row } from '../measure.js';

const [ROI, SMALL_ROI] = ['840,420,240,240', '140,70,40,40'];

async function speed(codec: string, path: string, ...targets: number[]): Promise<Row[]> {
  const [run, native] = [await ownProcess('crt'), await ownProcess('crt', { nodeAv: true })];
  const [ours, withNodeAv, opencv] = await inTurn(
    3,
    () => milliseconds(() => run('video', path, ROI)),
    () => milliseconds(() => native('video', path, ROI)),
    () => milliseconds(() => runBaseline('pcrt', 'video', path, ROI)),
  );
  return [
    speedRow(
      `Video to pCRT, 20 s of 1080p ${codec}, whole process, against OpenCV and SciPy`,
      ours,
      opencv,
      ...targets,
    ),
    speedRow('The same with node-av installed', withNodeAv, opencv, ...targets),
  ];
}

export default async function videoCrt(): Promise<Row[]> {
  const [minute, long, run] = [await minuteClip(), await longClip(), await ownProcess('crt')];
  return [
    ...(await speed('H.264', await phoneClip(), 1.5)),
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
