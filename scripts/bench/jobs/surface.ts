import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { markerLayout, toPng } from '../../../ts/plot/index.js';
import { CORNERS } from '../../../ts/surface/columns.js';
import { CameraModel, findHomographies, mapGaze, readLayout } from '../../../ts/surface/index.js';
import { Stream } from '../../../ts/table/index.js';
import { evenTimestamps } from '../../../ts/table/timestamps.js';
import { formatMs, generated, inTurn, milliseconds, ownProcess, runBaseline, speedRow, type Row } from '../measure.js';

const LAYOUT = [0, 1, 2, 3, 4, 5].map((id) => ({ id, size: 160, x: 140 + 820 * (id % 3), y: id < 3 ? 140 : 940 }));
const NEON = {
  cameraMatrix: [
    [890, 0, 810],
    [0, 890, 605],
    [0, 0, 1],
  ],
  distortionCoefficients: [-0.13, 0.11, 0, 0, 0, 0.17, 0.05, 0.026],
};
const HOUR_NS = 3_600_000_000_000n;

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
  const [path, run] = [await markerVideo(), await ownProcess('markers')];
  const results: Record<string, number>[] = [];
  const kept = (place: number, result: Record<string, number>): Record<string, number> => (results[place] = result);
  const [opencv, one, oneCpu, two] = await inTurn(
    3,
    () => kept(0, runBaseline('markers', path)).ms,
    () => kept(1, run(path, '1')).ms,
    () => results[1].cpuMs,
    () => kept(2, run(path, '2')).ms,
  );
  const [theirs, ours, both] = results;
  const same = ours.checksum === both.checksum;
  return [
    speedRow(
      `Video to markers, ${ours.frames} frames of 1600×1200, CPU time, against cv2.VideoCapture and cv2.aruco`,
      oneCpu,
      opencv,
      1.5,
    ),
    {
      job: 'Markers found in that video',
      ...{
        ours: String(ours.markers),
        baseline: String(theirs.markers),
        result: `${(ours.markers / theirs.markers).toFixed(3)}×`,
      },
      target: { text: '≥ 1×', met: ours.markers >= theirs.markers },
    },
    speedRow('The same with two workers, against one', two, one, 1.6),
    {
      job: 'Detections of two workers, against one',
      ours: '',
      baseline: '',
      result: same ? 'identical' : 'different',
      target: { text: 'identical', met: same },
    },
  ];
}

async function mapping(): Promise<Row> {
  const [camera, { markers }] = [await CameraModel.create(NEON), await readLayout(LAYOUT)];
  const frames = evenTimestamps(0n, HOUR_NS, 33_333_333);
  const rows = new Float64Array(2 * frames.length).map((_, row) => row);
  const corner = (i: number) => (row: number) =>
    300 + 0.45 * markers[5 * (row % 2)].corners[i >> 1][i % 2] + 40 * Math.sin((row >> 1) / 50);
  const detections = new Stream({
    'timestamp [ns]': BigInt64Array.from(rows, (row) => frames[row >> 1]),
    'frame index': rows.map((row) => row >> 1),
    'marker name': Array.from(rows, (row) => markers[5 * (row % 2)].name),
    ...Object.fromEntries(CORNERS.map((name, i) => [name, rows.map(corner(i))])),
  });
  const homographies = await findHomographies(detections, LAYOUT, { camera, method: 'least squares' });
  if (homographies.length !== frames.length) throw new Error('The benchmark did not locate every frame.');
  const timestamps = evenTimestamps(0n, HOUR_NS, 5_000_000);
  const wave = (middle: number, period: number): Float64Array =>
    new Float64Array(timestamps.length).map((_, i) => middle * (1 + 0.7 * Math.sin(i / period)));
  const gaze = new Stream({
    'timestamp [ns]': timestamps,
    'gaze x [px]': wave(800, 70),
    'gaze y [px]': wave(600, 110),
  });
  const [ms] = await inTurn(5, () => milliseconds(() => mapGaze(gaze, homographies)));
  return {
    job: 'Mapping an hour of gaze at 200 Hz through the lens',
    ours: formatMs(ms),
    baseline: '',
    result: formatMs(ms),
    target: { text: '< 500 ms', met: ms < 500 },
  };
}

export default async function surface(): Promise<Row[]> {
  return [...(await detection()), await mapping()];
}
