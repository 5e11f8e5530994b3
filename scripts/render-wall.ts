// Made-up recordings of someone who turns their head before a wall with a poster on it: for the tests and the benchmark.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rectangle, type Color, type Point, type Shape } from '../ts/media/drawing/shapes.js';
import { CameraModel, type CameraParameters } from '../ts/numeric/camera-model.js';
import { Frame, save, type TimedPicture } from '../ts/subpaths/video.js';
import { markerPattern } from '../ts/tracking/surface/pattern.js';

export const POSTER = { width: 1200, height: 800 };
/** The wall goes on for this far round the poster, and is mirrored beyond that. */
const MARGIN = 300;
const START_NS = 1_700_000_000_000_000_000n;
const FRAME_MS = 100 / 3;
const GAZE_MS = 5;
const FIXATION_MS = 250;
const WORDS = 'gaze scene marker surface fixation pupil poster camera frame blink saccade picture'.split(' ');

function randomFrom(seed: number): () => number {
  let state = 7919 * seed + 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

const grey = (level: number): Color => `#${Math.round(level).toString(16).padStart(2, '0').repeat(3)}`;

/** Panels, discs and lines of words, scattered over a rectangle. */
export function clutter(seed: number, [left, top, width, height]: readonly number[], count: number): Shape[] {
  const random = randomFrom(seed);
  return Array.from({ length: count }, (_, i): Shape => {
    const fill = grey(20 + 180 * random());
    const size = 14 + 60 * random() ** 2;
    const x = left + size + (width - 2 * size) * random();
    const y = top + size + (height - 2 * size) * random();
    const text = [0, 1].map(() => WORDS[Math.floor(WORDS.length * random())]).join(' ');
    if (i % 3 === 0) return rectangle([x - size, y - size * random()], [x + size * random(), y + size], { fill });
    return i % 3 === 1
      ? { kind: 'circle', x, y, radius: size / 2, fill }
      : { kind: 'text', x, y, text, size: 18 + size / 3, align: 'center', fill };
  });
}

const blank = (width: number, height: number, level: number): Frame =>
  Frame.from({ format: 'GRAY', width, height, data: new Uint8Array(width * height).fill(level), colorRange: 'full' });

export const drawPoster = (shapes: readonly Shape[]): Promise<Frame> =>
  blank(POSTER.width, POSTER.height, 230).draw(shapes);

/** A marker with its white margin, for `drawPoster`. `size` is best a multiple of 8. */
export async function markerShapes(name: string, [x, y]: Point, size: number): Promise<Shape[]> {
  const { cells, side } = await markerPattern(name);
  const at = (cell: number): number => (cell - cells.length / 2) * (size / side);
  const square = (column: number, row: number, count: number, fill: Color): Shape => ({
    kind: 'path',
    points: [
      [0, 0],
      [count, 0],
      [count, count],
      [0, count],
    ].map(([u, v]) => [x + at(column + u), y + at(row + v)]),
    closed: true,
    fill,
  });
  const black = cells.flatMap((line, row) =>
    line.flatMap((white, column) => (white ? [] : [square(column, row, 1, grey(20))])),
  );
  return [square(0, 0, cells.length, grey(235)), ...black];
}

/** The camera's place from the poster's middle in its pixels, and its turn to the right and downward. */
export interface Head {
  readonly x?: number;
  readonly distance?: number;
  readonly yawDeg?: number;
  readonly pitchDeg?: number;
}

export interface WallScene {
  readonly camera: CameraParameters & { width: number; height: number };
  readonly frameCount: number;
  /** What hangs on the wall in a frame. */
  readonly poster: (frame: number) => Frame;
  readonly head: (ms: number) => Head;
  /** How long the shutter is open. Default: 0, which gives no motion blur. */
  readonly exposureMs?: number;
  /** What the levels are multiplied by. Default: 1. */
  readonly gain?: number;
}

/** The camera's axes and place, with z into the wall. */
function poseOf({
  x = 0,
  distance = 1300,
  yawDeg = 0,
  pitchDeg = 0,
}: Head): Record<'right' | 'down' | 'ahead' | 'at', number[]> {
  const [yaw, pitch] = [yawDeg, pitchDeg].map((degrees) => (degrees * Math.PI) / 180);
  return {
    right: [Math.cos(yaw), 0, -Math.sin(yaw)],
    down: [-Math.sin(pitch) * Math.sin(yaw), Math.cos(pitch), -Math.sin(pitch) * Math.cos(yaw)],
    ahead: [Math.cos(pitch) * Math.sin(yaw), Math.sin(pitch), Math.cos(pitch) * Math.cos(yaw)],
    at: [POSTER.width / 2 + x, POSTER.height / 2, -distance],
  };
}

const WALL = { width: POSTER.width + 2 * MARGIN, height: POSTER.height + 2 * MARGIN };

/** The wall's grey levels with the poster, and without it for the mirror images that go on beyond its edges. */
type Wall = Record<'withPoster' | 'bare', Uint8Array>;

async function wallWith(poster: Frame): Promise<Wall> {
  const drawn = await (
    await blank(WALL.width, WALL.height, 110).draw(clutter(99, [0, 0, WALL.width, WALL.height], 300))
  ).toRgb();
  const hung = await poster.toRgb();
  const bare = new Uint8Array(WALL.width * WALL.height).map((_, i) => drawn[3 * i + 1]);
  const withPoster = bare.slice();
  for (let i = 0; i < POSTER.width * POSTER.height; i++)
    withPoster[(MARGIN + Math.floor(i / POSTER.width)) * WALL.width + MARGIN + (i % POSTER.width)] = hung[3 * i + 1];
  return { withPoster, bare };
}

const mirrored = (at: number, end: number): number =>
  at >= 0 && at < end ? at : Math.abs(((Math.abs(at) + end) % (2 * end)) - end);

/** Adds what the camera sees at an instant. Instants are shifted by parts of a pixel, which smooths the edges. */
function expose(
  sums: Float32Array,
  { withPoster, bare }: Wall,
  rays: { x: Float64Array; y: Float64Array },
  head: Head,
  [shiftX, shiftY]: Point,
): void {
  const { right, down, ahead, at } = poseOf(head);
  for (let i = 0; i < sums.length; i++) {
    const x = rays.x[i] + shiftX;
    const y = rays.y[i] + shiftY;
    const reach = -at[2] / Math.max(right[2] * x + down[2] * y + ahead[2], 0.02);
    const wallX = MARGIN + at[0] + reach * (right[0] * x + down[0] * y + ahead[0]);
    const wallY = MARGIN + at[1] + reach * (down[1] * y + ahead[1]);
    const u = mirrored(wallX, WALL.width - 2);
    const v = mirrored(wallY, WALL.height - 2);
    const wall = u === wallX && v === wallY ? withPoster : bare;
    const first = (v | 0) * WALL.width + (u | 0);
    const across = u - (u | 0);
    const above = wall[first] + across * (wall[first + 1] - wall[first]);
    const below = wall[first + WALL.width] + across * (wall[first + WALL.width + 1] - wall[first + WALL.width]);
    sums[i] += above + (v - (v | 0)) * (below - above);
  }
}

export async function* wallFrames(scene: WallScene): AsyncGenerator<TimedPicture> {
  const { camera, frameCount, head, exposureMs = 0, gain = 1 } = scene;
  const { width, height } = camera;
  const pixels = new Float64Array(width * height);
  const rays = (await CameraModel.create(camera)).unproject({
    x: pixels.map((_, i) => i % width),
    y: pixels.map((_, i) => Math.floor(i / width)),
  });
  const pixel = 1 / camera.cameraMatrix[0][0];
  const instants = exposureMs > 0 ? 8 : 4;
  const walls = new Map<Frame, Wall>();
  const noise = randomFrom(5);
  for (let frame = 0; frame < frameCount; frame++) {
    const poster = scene.poster(frame);
    const wall = walls.get(poster) ?? (await wallWith(poster));
    walls.set(poster, wall);
    const sums = new Float32Array(pixels.length);
    for (let k = 0; k < instants; k++) {
      const ms = frame * FRAME_MS + exposureMs * ((k + 0.5) / instants - 0.5);
      expose(sums, wall, rays, head(ms), [pixel * ((k % 2) / 2 - 0.25), pixel * (((k >> 1) % 2) / 2 - 0.25)]);
    }
    const data = new Uint8ClampedArray(sums.length);
    for (let i = 0; i < data.length; i++) data[i] = (gain * sums[i]) / instants + 4 * (noise() - 0.5);
    yield { format: 'GRAY', width, height, data, colorRange: 'full', time: (frame * FRAME_MS) / 1000 };
  }
}

/** Writes a Cloud recording whose wearer looks from place to place. Returns where on the poster each sample truly is. */
export async function renderWallRecording(folder: string, scene: WallScene): Promise<Point[]> {
  mkdirSync(folder, { recursive: true });
  await save(wallFrames(scene), join(folder, 'scene.mp4'), { quality: 90, overwrite: true });
  const camera = await CameraModel.create(scene.camera);
  const durationMs = (scene.frameCount - 1) * FRAME_MS;
  const random = randomFrom(3);
  const targets = Array.from({ length: Math.ceil(durationMs / FIXATION_MS) }, (): Point => [
    POSTER.width * (0.1 + 0.8 * random()),
    POSTER.height * (0.1 + 0.8 * random()),
  ]);
  const times = Array.from({ length: Math.floor(durationMs / GAZE_MS) }, (_, i) => i * GAZE_MS);
  const fixationAt = (ms: number): number => Math.floor(ms / FIXATION_MS);
  const ns = (ms: number): bigint => START_NS + BigInt(Math.round(ms * 1e6));
  const seenAt = (ms: number): string => {
    const { right, down, ahead, at } = poseOf(scene.head(ms));
    const way = [...targets[fixationAt(ms)], 0].map((value, axis) => value - at[axis]);
    const [x, y, depth] = [right, down, ahead].map((axis) => axis[0] * way[0] + axis[1] * way[1] + axis[2] * way[2]);
    const pixel = camera.project({ x: [x / depth], y: [y / depth] });
    return `${pixel.x[0].toFixed(3)},${pixel.y[0].toFixed(3)}`;
  };

  const write = (name: string, ...lines: string[]): void => writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
  const { width, height, cameraMatrix, distortionCoefficients } = camera;
  write('info.json', `{"recording_id": "made-up", "start_time": ${START_NS}}`);
  write(
    'scene_camera.json',
    JSON.stringify({
      resolution: [width, height],
      camera_matrix: cameraMatrix,
      distortion_coefficients: [distortionCoefficients],
    }),
  );
  write(
    'world_timestamps.csv',
    'timestamp [ns]',
    ...Array.from({ length: scene.frameCount }, (_, i) => String(ns(i * FRAME_MS))),
  );
  write(
    'gaze.csv',
    'timestamp [ns],gaze x [px],gaze y [px],fixation id',
    ...times.map((ms) => `${ns(ms)},${seenAt(ms)},${fixationAt(ms) + 1}`),
  );
  write(
    'fixations.csv',
    'fixation id,start timestamp [ns],end timestamp [ns],duration [ms],fixation x [px],fixation y [px]',
    ...targets.map(
      (_, i) =>
        `${i + 1},${ns(i * FIXATION_MS)},${ns((i + 1) * FIXATION_MS)},${FIXATION_MS},${seenAt((i + 0.5) * FIXATION_MS)}`,
    ),
  );
  return times.map((ms) => targets[fixationAt(ms)]);
}

/** Turns from side to side at up to `degreesPerS`, nods, and sways. */
export const lookingAround =
  (degreesPerS: number) =>
  (ms: number): Head => ({
    x: 150 * Math.sin(ms / 900) - 200,
    yawDeg: 9 + (degreesPerS / 2.5) * Math.sin(ms / 400),
    pitchDeg: 4 * Math.sin(ms / 530),
  });
