// MINUTES  maps that much gaze at 200 Hz onto a surface, through the lens
import { evenTimestamps } from '../../../ts/table/timestamps.js';
import { CORNERS } from '../../../ts/tracking/surface/inputs/columns.js';
import { medianMs, peakMemory } from '../own-usage.js';
import { LAYOUT } from '../screen-layout.js';

const {
  neon: { Stream },
  surface,
} = await import('physiolens');
const { CameraModel, findHomographies, mapGaze, readLayout } = surface;

const NEON = {
  cameraMatrix: [
    [890, 0, 810],
    [0, 890, 605],
    [0, 0, 1],
  ],
  distortionCoefficients: [-0.13, 0.11, 0, 0, 0, 0.17, 0.05, 0.026],
};
const lengthNs = BigInt(process.argv[2]) * 60_000_000_000n;

const [camera, { markers }] = [await CameraModel.create(NEON), await readLayout(LAYOUT)];
const frames = evenTimestamps(0n, lengthNs, 33_333_333);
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
const timestamps = evenTimestamps(0n, lengthNs, 5_000_000);
const wave = (middle: number, period: number): Float64Array =>
  new Float64Array(timestamps.length).map((_, i) => middle * (1 + 0.7 * Math.sin(i / period)));
const gaze = new Stream({
  'timestamp [ns]': timestamps,
  'gaze x [px]': wave(800, 70),
  'gaze y [px]': wave(600, 110),
});

const ms = await medianMs(5, () => mapGaze(gaze, homographies));
console.log(JSON.stringify({ ms, memory: peakMemory() }));
