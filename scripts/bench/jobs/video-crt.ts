import { longClip, phoneClip } from '../clips.js';
import { inTurn, memoryRow, milliseconds, ownProcess, runBaseline, speedRow, type Row } from '../measure.js';

const ROI = '840,420,240,240';

export default async function videoCrt(): Promise<Row[]> {
  const [path, long] = [await phoneClip(), await longClip()];
  const run = await ownProcess('crt');
  const [ours, opencv] = await inTurn(
    3,
    () => milliseconds(() => run('video', path, ROI)),
    () => milliseconds(() => runBaseline('pcrt', 'video', path, ROI)),
  );
  return [
    speedRow('Video to pCRT, 20 s of 1080p H.264, whole process, against OpenCV and SciPy', ours, opencv, 1.5),
    memoryRow(
      'Memory at the end of a ten-minute video, against its first minute',
      run('video-memory', long, '140,70,40,40'),
    ),
  ];
}
