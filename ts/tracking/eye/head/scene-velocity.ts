// Turns the head's motion, from the IMU or from the scene video, into that of the world through the gaze's coordinates.
import type { Points } from '../../../numeric/camera-model.js';
import { invalidInput, PhysiolensError } from '../../../runtime/errors.js';
import { rule, type Rule } from '../../../runtime/options.js';
import { ANGLES, GAZE } from '../../../table/gaze-angles.js';
import { Stream } from '../../../table/stream.js';
import { NS_PER_S, since } from '../../../table/timestamps.js';
import { PIXELS_PER_DEGREE, type FixationPreset } from '../device.js';
import { valuesAt } from '../series.js';
import { hasColumns, hasSpace, type GazeSpace } from '../spaces.js';
import { cross, imuToCamera, RADIANS, rayOf } from './axes.js';
import { SCENE_FLOW } from './scene-motion.js';

const GYRO = ['gyro x [deg/s]', 'gyro y [deg/s]', 'gyro z [deg/s]'] as const;
/** The head's motion is unknown across a longer gap between its samples. */
const MAX_GAP_S = 0.2;
/** Velocities come from where a point is this much later. */
const STEP_S = 0.001;

export const headMotionRule: Rule<Stream> = rule(
  'the stream of recording.imu() or of eye.sceneMotion',
  (value): value is Stream => value instanceof Stream && (hasColumns(value, GYRO) || hasColumns(value, SCENE_FLOW)),
);

const pointsIn = (gaze: Stream, [x, y]: readonly string[]): Points => ({ x: gaze.numbers(x), y: gaze.numbers(y) });

const rateBetween = (from: Points, to: Points): Points => ({
  x: to.x.map((x, row) => (x - from.x[row]) / STEP_S),
  y: to.y.map((y, row) => (y - from.y[row]) / STEP_S),
});

/** In the pixels or the degrees of the space. */
function fromFlow(gaze: Stream, [x, y]: Float64Array[], space: GazeSpace, device: FixationPreset): Points {
  if (space === 'scene') return { x, y };
  const { camera } = gaze;
  const perDegree = PIXELS_PER_DEGREE[device];
  if (!camera || !hasSpace(gaze, 'scene')) return { x: x.map((v) => v / perDegree), y: y.map((v) => -v / perDegree) };
  const anglesOf = (pixels: Points): Points => {
    const { azimuth, elevation } = camera.angles(pixels);
    return { x: azimuth, y: elevation };
  };
  const now = pointsIn(gaze, GAZE);
  const later = { x: now.x.map((px, row) => px + STEP_S * x[row]), y: now.y.map((px, row) => px + STEP_S * y[row]) };
  return rateBetween(anglesOf(now), anglesOf(later));
}

/** In the pixels or the degrees of the space. */
function fromGyro(gaze: Stream, rates: Float64Array[], space: GazeSpace, device: FixationPreset): Points {
  const { camera } = gaze;
  const angled = hasSpace(gaze, 'angles') || !camera ? gaze : gaze.computeAzimuthAndElevation({ overwrite: true });
  if (!hasSpace(angled, 'angles'))
    throw new PhysiolensError('NOT_FOUND', "The IMU's motion needs gaze with angles or a camera.");
  const angles = pointsIn(angled, ANGLES);
  // The directions of still things, now and a step later, as the points (x, y, 1).
  const [now, later] = [0, 1].map(() => ({ x: new Float64Array(gaze.length), y: new Float64Array(gaze.length) }));
  for (let row = 0; row < gaze.length; row++) {
    const ray = rayOf(angles.x[row], angles.y[row]);
    const turn = cross(imuToCamera([rates[0][row], rates[1][row], rates[2][row]], device), ray);
    const [x, y, z] = ray.map((part, axis) => part - turn[axis] * RADIANS * STEP_S);
    now.x[row] = ray[0] / ray[2];
    now.y[row] = ray[1] / ray[2];
    later.x[row] = x / z;
    later.y[row] = y / z;
  }
  if (space === 'scene' && camera) return rateBetween(camera.project(now), camera.project(later));
  const anglesOf = ({ x, y }: Points): Points => ({
    x: x.map((tangent) => Math.atan(tangent) / RADIANS),
    y: y.map((tangent, row) => Math.atan2(-tangent, Math.hypot(x[row], 1)) / RADIANS),
  });
  const { x, y } = rateBetween(anglesOf(now), anglesOf(later));
  const perDegree = PIXELS_PER_DEGREE[device];
  return space === 'scene' ? { x: x.map((v) => v * perDegree), y: y.map((v) => -v * perDegree) } : { x, y };
}

/**
 * For each sample of gaze on one clock, the velocity of a still thing at that place, in the units of the space per
 * second. `unknownShare` is that of the samples for which the head's motion is not known.
 */
export function sceneVelocity(
  gaze: Stream,
  motion: Stream,
  space: GazeSpace,
  device: FixationPreset,
): Points & { unknownShare: number } {
  if (space !== 'angles' && space !== 'scene')
    throw invalidInput(`The head's motion can be taken from gaze in the space "angles" or "scene", not "${space}".`);
  const [at, times] = [gaze.times, since(motion.timestamps, gaze.firstTimestamp ?? 0n, NS_PER_S)];
  const byFlow = hasColumns(motion, SCENE_FLOW);
  const rates = (byFlow ? SCENE_FLOW : GYRO).map((name) => valuesAt(times, motion.numbers(name), at, MAX_GAP_S));
  const unknownShare = rates[0].filter(Number.isNaN).length / gaze.length;
  return { ...(byFlow ? fromFlow : fromGyro)(gaze, rates, space, device), unknownShare };
}
