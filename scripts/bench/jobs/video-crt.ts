import { encodeScene } from '../../render-refill.js';
import { generated, inTurn, memoryRow, milliseconds, ownProcess, runBaseline, speedRow, type Row } from '../measure.js';

const SCENE = { width: 160, height: 90, seconds: 20, release: 2, tau: 1.6 };
/** A phone's bit rate and keyframe interval. */
const PHONE = ['-preset', 'veryfast', '-b:v', '12M', '-g', '30'];
const ROI = '840,420,240,240';

export default async function videoCrt(): Promise<Row[]> {
  const filters = 'scale=1920:1080,format=yuv420p,noise=alls=4:allf=t';
  const path = await generated('refill-1080p.mp4', (file) => encodeScene(SCENE, file, filters, ...PHONE));
  const long = await generated('refill-ten-minutes.mp4', (file) =>
    encodeScene(
      { ...SCENE, seconds: 12 },
      file,
      'scale=320:180,format=yuv420p,tpad=start_duration=588:start_mode=clone,noise=alls=4:allf=t',
      '-preset',
      'ultrafast',
      '-crf',
      '26',
    ),
  );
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
