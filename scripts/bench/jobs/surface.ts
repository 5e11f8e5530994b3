import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { markerLayout, toPng } from '../../../ts/subpaths/plot.js';
import type { MarkerOptions } from '../../../ts/subpaths/surface.js';
import {
  formatMs,
  generated,
  growthRow,
  inTurn,
  milliseconds,
  ownProcess,
  runBaseline,
  speedRow,
  type Row,
} from '../measure.js';
import { LAYOUT } from '../screen-layout.js';

/** Twenty seconds of a tagged screen that sways before a patterned wall, encoded as Neon's scene video is. */
async function renderScreen(path: string): Promise<void> {
  const screen = await toPng(await markerLayout(LAYOUT, { surfaceSize: [1920, 1080], width: 860 }));
  const filters =
    '[1]trim=end_frame=1[wall];[wall][0]overlay=570:500,gblur=sigma=0.8,loop=599:1,setpts=N/30/TB,' +
    'crop=1600:1200:200+180*sin(1.3*t):150+120*sin(0.9*t),noise=alls=4:allf=t,format=yuv420p';
  const inputs = ['-i', '-', '-f', 'lavfi', '-i', 'mandelbrot=size=2000x1500:rate=30:start_scale=0.4'];
  const encoding = ['-c:v', 'libx264', '-profile:v', 'baseline', '-preset', 'veryfast', '-b:v', '5M', '-g', '30'];
  execFileSync('ffmpeg', ['-v', 'error', ...inputs, '-filter_complex', filters, ...encoding, path], { input: screen });
}

/** The test data's rendered recording four times over, where that is at hand, and else a video made here. */
function markerVideo(): Promise<string> {
  const scene = join(process.env.PHYSIOLENS_DATA ?? '../shared/data', 'neon/rendered-screen/scene.mp4');
  if (!existsSync(scene)) return generated('tagged-screen.mp4', renderScreen);
  return generated('rendered-screen-4.mp4', (path) =>
    execFileSync('ffmpeg', ['-v', 'error', '-stream_loop', '3', '-i', scene, '-c', 'copy', path]),
  );
}

async function detection(): Promise<Row[]> {
  const path = await markerVideo();
  const detect = await ownProcess('markers');
  const run = (options: MarkerOptions): Record<string, number> => detect(path, JSON.stringify(options));
  const theirs = runBaseline('markers', path, '1');
  const ours = run({ workers: 1 });
  const same = ours.checksum === run({ workers: 2 }).checksum;
  const [opencvWhole, whole, decoding, opencv, following, scanning, one, two] = await inTurn(
    5,
    () => milliseconds(() => runBaseline('markers', path, 'default')),
    () => milliseconds(() => run({})),
    () => milliseconds(() => execFileSync('ffmpeg', ['-v', 'error', '-i', path, '-f', 'null', '-'])),
    () => runBaseline('markers', path, '1').ms,
    () => run({ workers: 0 }).cpuMs,
    () => run({ workers: 0, detector: { scanInterval: 1 } }).cpuMs,
    () => run({ workers: 1 }).ms,
    () => run({ workers: 2 }).ms,
  );
  const job = `Markers in ${ours.frames} frames of 1600×1200, which ours follows between scans of every tenth`;
  return [
    speedRow(`${job}: whole processes with default threads, against cv2.aruco`, whole, opencvWhole, 3),
    speedRow('The same, against the ffmpeg program only decoding, which is the limit', whole, decoding),
    speedRow('The same, CPU time on one thread, against cv2.aruco', following, opencv, 1.5, 3),
    speedRow('With scanInterval 1, CPU time on one thread, against cv2.aruco', scanning, opencv, 1),
    {
      job: 'Markers found in that video',
      ours: String(ours.markers),
      baseline: String(theirs.markers),
      result: `${(ours.markers / theirs.markers).toFixed(3)}×`,
      targets: [{ text: '≥ 1×', met: ours.markers >= theirs.markers }],
    },
    growthRow(
      'Markers in that video, against its first tenth',
      run({ workers: 1, toFrame: Math.round(ours.frames / 10) - 1 }),
      ours,
    ),
    speedRow('Markers with two workers, against one', two, one, 1.6),
    {
      job: 'Detections of two workers, against one',
      ours: '',
      baseline: '',
      result: same ? 'identical' : 'different',
      targets: [{ text: 'identical', met: same }],
    },
  ];
}

async function mapping(): Promise<Row[]> {
  const run = await ownProcess('mapping');
  const [tenth, hour] = [run('6'), run('60')];
  const taken = formatMs(hour.ms);
  return [
    {
      ...{ job: 'Mapping an hour of gaze at 200 Hz through the lens', ours: taken, baseline: '', result: taken },
      targets: [{ text: '< 500 ms', met: hour.ms < 500 }],
    },
    growthRow('The same, against six minutes', tenth, hour),
  ];
}

export default async function surface(): Promise<Row[]> {
  return [...(await detection()), ...(await mapping())];
}
