// A made-up Cloud recording of someone who walks past a tagged screen: for the tests and the pictures in the docs.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rectangle, type Point, type Shape } from '../ts/media/drawing/shapes.js';
import { CameraModel } from '../ts/numeric/camera-model.js';
import { Frame, save, type TimedPicture } from '../ts/subpaths/video.js';
import { markerPattern } from '../ts/tracking/surface/pattern.js';

const [WIDTH, HEIGHT] = [640, 480];
const CAMERA = {
  cameraMatrix: [
    [430, 0, 369.5],
    [0, 430, 239.5],
    [0, 0, 1],
  ],
  distortionCoefficients: [-0.25, 0.06, 0, 0, 0, 0, 0, 0],
};
/** The screen is 960 × 540 units, on a wall that goes on for this far on each side. */
const WALL = 500;
export const METERS_PER_UNIT = 0.001;
const TAG_SIZE = 112;
const TAGS: Point[] = [
  [90, 90],
  [870, 90],
  [870, 450],
  [90, 450],
];
const WORDS = ['look', 'here', 'then', 'there', 'and', 'back'];
const TARGETS: Point[] = [
  [270, 150],
  [480, 110],
  [690, 190],
  [640, 400],
  [470, 290],
  [280, 400],
];
const START_NS = 1_700_000_000_000_000_000n;
const [FRAME_MS, GAZE_MS] = [50, 5];

async function wall(): Promise<Frame> {
  const box = ([x, y]: Point, width: number, height: number, fill: `#${string}`): Shape =>
    rectangle([WALL + x, WALL + y], [WALL + x + width, WALL + y + height], { fill });
  const shapes: Shape[] = [];
  for (let y = -WALL, row = 0; y < 540 + WALL; y += 80, row++) {
    for (let x = -WALL - (row % 2) * 90; x < 960 + WALL; x += 180)
      shapes.push(box([x, y], 174, 74, (x + row * 40) % 7 ? '#68727e' : '#76808a'));
  }
  shapes.push(box([-18, -18], 996, 576, '#15181c'), box([0, 0], 960, 540, '#e9edf0'));
  for (const [id, [x, y]] of TAGS.entries()) {
    const { cells, side } = await markerPattern(`36h11_${id}`);
    const corner = (index: number): number => (index - cells.length / 2) * (TAG_SIZE / side) + 0.5;
    for (const [row, line] of cells.entries()) {
      for (const [column, white] of line.entries()) {
        if (!white)
          shapes.push(box([x + corner(column), y + corner(row)], TAG_SIZE / side, TAG_SIZE / side, '#15181c'));
      }
    }
  }
  TARGETS.forEach(([x, y], i) =>
    shapes.push({
      kind: 'text',
      x: WALL + x,
      y: WALL + y + 45,
      text: WORDS[i],
      size: 48,
      align: 'center',
      fill: '#334155',
    }),
  );
  const [width, height] = [960 + 2 * WALL, 540 + 2 * WALL];
  return Frame.from({ format: 'GRAY', width, height, data: new Uint8Array(width * height).fill(80) }).draw(shapes);
}

/** The camera at a share of its walk, in the screen's units: x right, y down, z into the screen. It faces the middle. */
function poseAt(share: number): { x: number; y: number; z: number; sin: number; cos: number } {
  const [angle, distance] = [0.45 - 0.8 * share, 900 - 120 * Math.sin(Math.PI * share)];
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return { x: 480 - distance * sin, y: 270, z: -distance * cos, sin, cos };
}

/** Writes the recording, with `layout.csv`. Returns where a fixation's target, from 1, truly is in a frame. */
export async function renderScreenRecording(
  folder: string,
  frameCount: number,
): Promise<(fixation: number, frame: number) => Point> {
  const [camera, texture] = [await CameraModel.create(CAMERA), await wall()];
  const [{ data: texels, stride }, durationMs] = [texture.planes[0], frameCount * FRAME_MS];
  const grid = Array.from({ length: WIDTH * HEIGHT }, (_, i) => i);
  const rays = camera.unproject({ x: grid.map((i) => i % WIDTH), y: grid.map((i) => Math.floor(i / WIDTH)) });

  function* frames(): Generator<TimedPicture> {
    for (let index = 0; index < frameCount; index++) {
      const [{ x, y, z, sin, cos }, data] = [poseAt(index / frameCount), new Uint8ClampedArray(3 * grid.length)];
      for (const i of grid) {
        const reach = -z / (cos - sin * rays.x[i]);
        const u = Math.min(Math.max(WALL + x + reach * (cos * rays.x[i] + sin), 0), texture.width - 2);
        const v = Math.min(Math.max(WALL + y + reach * rays.y[i], 0), texture.height - 2);
        const [at, a, b] = [Math.floor(v) * stride + 3 * Math.floor(u), u % 1, v % 1];
        for (let c = at; c < at + 3; c++) {
          data[3 * i + c - at] =
            (1 - b) * ((1 - a) * texels[c] + a * texels[c + 3]) +
            b * ((1 - a) * texels[c + stride] + a * texels[c + stride + 3]);
        }
      }
      yield { format: 'RGB', width: WIDTH, height: HEIGHT, data, time: (index * FRAME_MS) / 1000 };
    }
  }
  const seenAt = (fixation: number, ms: number): Point => {
    const [{ x, y, z, sin, cos }, [targetX, targetY]] = [poseAt(ms / durationMs), TARGETS[fixation - 1]];
    const depth = sin * (targetX - x) - cos * z;
    const pixel = camera.project({ x: [(cos * (targetX - x) + sin * z) / depth], y: [(targetY - y) / depth] });
    return [pixel.x[0], pixel.y[0]];
  };

  mkdirSync(folder, { recursive: true });
  await save(frames(), join(folder, 'scene.mp4'), { quality: 90, overwrite: true });
  const write = (name: string, ...lines: string[]): void => writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
  const every = (stepMs: number): number[] => Array.from({ length: durationMs / stepMs }, (_, i) => i * stepMs);
  const ns = (ms: number): bigint => START_NS + BigInt(ms * 1e6);
  const gazeRow = (ms: number): string => {
    const fixation = 1 + Math.floor((ms / durationMs) * TARGETS.length);
    return [ns(ms), ...seenAt(fixation, ms).map((value) => value.toFixed(3)), fixation].join();
  };
  write('info.json', `{"recording_id": "made-up", "start_time": ${START_NS}}`);
  write(
    'scene_camera.json',
    JSON.stringify({
      resolution: [WIDTH, HEIGHT],
      camera_matrix: CAMERA.cameraMatrix,
      distortion_coefficients: [CAMERA.distortionCoefficients],
    }),
  );
  write('world_timestamps.csv', 'timestamp [ns]', ...every(FRAME_MS).map((ms) => String(ns(ms))));
  write('gaze.csv', 'timestamp [ns],gaze x [px],gaze y [px],fixation id', ...every(GAZE_MS).map(gazeRow));
  write(
    'layout.csv',
    'marker name,size,center x,center y',
    ...TAGS.map(([x, y], id) => `36h11_${id},${TAG_SIZE},${x},${y}`),
  );
  return (fixation, frame) => seenAt(fixation, frame * FRAME_MS);
}
