import type { Points } from '../../../numeric/camera-model.js';
import { unwrapDegrees } from '../../../numeric/rotation.js';
import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { boolean, isRecord, numberWhere, oneOf, readOptions, type Rule, type Rules } from '../../../runtime/options.js';
import { PIXELS_PER_DEGREE, type FixationPreset } from '../device.js';
import { separation, widthAt, type GazeDegrees } from '../directions.js';
import { readTimes, readValues, ROUNDING_S, rowsBefore, runsOf, spans, valuesAt } from '../series.js';
import { ivtRules, type IvtOptions } from './ivt.js';
import { limitRules, stretchesOf, type BlinkSpans, type Fixation, type Stretch } from './stretches.js';

/**
 * The preset gives the defaults. Neon's are 77.7°/s, 20 ms and 2° for merging, and 70 ms at least; Pupil Invisible's
 * are 67.5°/s, 60 ms and 1.5°, and 60 ms.
 */
export interface AdaptiveOptions extends Omit<IvtOptions, 'windowMs'> {
  /** Whose settings to start from. Default: those of the device which `detectFixations` recognises, or else `'neon'`. */
  preset?: FixationPreset;
  /** The share of the head's speed that is added to the threshold. Default: 0.8 for Neon, and 0 for Pupil Invisible. */
  headGain?: number;
  /**
   * End each fixation where a blink begins, as the other methods do. Default: false, as in Pupil Cloud, whose blinks
   * reach well into the steady gaze around them. `detectFixations` still takes no position from a sample in a blink.
   */
  endAtBlinks?: boolean;
}

/** The head's motion, for the function that takes arrays. */
export interface SceneVelocity {
  /**
   * For each sample, how fast a thing that stands still in the world moves through the gaze's coordinates, in degrees
   * per second. Where it is `NaN` or not given, the head is taken to be still.
   */
  sceneVelocity?: { readonly x: ArrayLike<number>; readonly y: ArrayLike<number> };
}

type Settings = Required<Omit<AdaptiveOptions, 'preset' | 'maxGapMs' | 'endAtBlinks'>>;

const PRESETS: Readonly<Record<FixationPreset, Settings>> = {
  neon: { maxSpeedDegPerS: 1200 / PIXELS_PER_DEGREE.neon, headGain: 0.8, mergeMs: 20, mergeDeg: 2, minDurationMs: 70 },
  invisible: {
    maxSpeedDegPerS: 900 / PIXELS_PER_DEGREE.invisible,
    headGain: 0,
    mergeMs: 60,
    mergeDeg: 1.5,
    minDurationMs: 60,
  },
};

export const adaptiveRules: Rules<AdaptiveOptions> = {
  ...limitRules,
  preset: oneOf('neon', 'invisible'),
  maxSpeedDegPerS: ivtRules.maxSpeedDegPerS,
  headGain: numberWhere('a number, 0 or more', (gain) => gain >= 0 && gain < Infinity),
  mergeMs: ivtRules.mergeMs,
  mergeDeg: ivtRules.mergeDeg,
  endAtBlinks: boolean,
};

/** The presets were tuned at this rate. */
const RATE_HZ = 200;
/** Savitzky and Golay's weights for a cubic through eleven samples. */
const SMOOTHING = [-36, 9, 44, 69, 84, 89, 84, 69, 44, 9, -36].map((weight) => weight / 429);
/** The head's speed is taken over this many samples to each side. */
const HEAD_REACH = 20;

const clamped = (values: Float64Array, index: number): number =>
  values[Math.min(Math.max(index, 0), values.length - 1)];

function smoothed(values: Float64Array): Float64Array {
  const reach = SMOOTHING.length >> 1;
  return values.map((_, i) => {
    let sum = 0;
    for (let k = 0; k < SMOOTHING.length; k++) sum += SMOOTHING[k] * clamped(values, i + k - reach);
    return sum;
  });
}

function rootMeanAround(squares: Float64Array, index: number): number {
  let sum = 0;
  for (let k = -HEAD_REACH; k <= HEAD_REACH; k++) sum += clamped(squares, index + k);
  return Math.sqrt(sum / (2 * HEAD_REACH + 1));
}

/** 1 for each step from a sample to the next in which the gaze keeps to its place in the world. */
function steadySteps({ x, y }: Points, spherical: boolean, scene: Points | undefined, settings: Settings): Uint8Array {
  const headSquares = scene?.x.map((vx, i) => (vx * widthAt(spherical, y[i])) ** 2 + scene.y[i] ** 2);
  return new Uint8Array(x.length).map((_, sample) => {
    const i = Math.min(sample, x.length - 2);
    const across = (x[i + 1] - x[i]) * RATE_HZ - (scene?.x[i] ?? 0);
    const up = (y[i + 1] - y[i]) * RATE_HZ - (scene?.y[i] ?? 0);
    const allowance = headSquares ? settings.headGain * rootMeanAround(headSquares, i) : 0;
    return Number(Math.hypot(across * widthAt(spherical, y[i]), up) <= settings.maxSpeedDegPerS + allowance);
  });
}

function fixationsIn(
  stretch: Stretch,
  sceneAt: (times: Float64Array) => Points | undefined,
  settings: Settings,
): Fixation[] {
  const { times, spherical } = stretch;
  const count = Math.floor((times[times.length - 1] - times[0] + ROUNDING_S) * RATE_HZ) + 1;
  if (count < 2) return [];
  const even = new Float64Array(count).map((_, i) => Math.min(times[0] + i / RATE_HZ, times[times.length - 1]));
  const x = smoothed(valuesAt(times, spherical ? unwrapDegrees(stretch.x) : stretch.x, even));
  const y = smoothed(valuesAt(times, stretch.y, even));
  const steady = steadySteps({ x, y }, spherical, sceneAt(even), settings);
  const runs = (flag: number): [number, number][] =>
    runsOf(count, (i) => steady[i] === steady[i - 1]).filter(([first]) => steady[first] === flag);
  const lastsOver = (ms: number, first: number, end: number): boolean => (1000 * (end - first)) / RATE_HZ > ms;

  for (const [first, end] of runs(0)) {
    if (first === 0 || end === count || lastsOver(settings.mergeMs, first, end)) continue;
    if (separation(spherical, x[first], y[first], x[end], y[end]) <= settings.mergeDeg) steady.fill(1, first, end);
  }
  const nearestSample = (index: number): number => {
    if (index === count) return times.length;
    const after = rowsBefore(times, even[index]);
    return after > 0 && even[index] - times[after - 1] < times[after] - even[index] ? after - 1 : after;
  };
  return runs(1)
    .filter(([first, end]) => lastsOver(settings.minDurationMs, first, end))
    .map(([first, end]) => [nearestSample(first), nearestSample(end)])
    .filter(([first, end]) => end > first)
    .map(([first, end]) => stretch.fixation(first, end));
}

function velocityRule(length: number): Rule<Points> {
  return (value, name) => {
    if (!isRecord(value)) throw invalidInput(`${name} must be { x, y }, not ${describeValue(value)}.`);
    const [x, y] = ['x', 'y'].map((axis) => readValues(value[axis], `${name}.${axis}`, length).map((v) => v || 0));
    return { x, y };
  };
}

/**
 * Fixations on a moving head, after Drews and Dierkes (2024). The gaze is smoothed, the scene's own motion is taken
 * from its velocity, and the threshold rises with the speed of the head.
 */
export function adaptive(
  timesS: ArrayLike<number>,
  gaze: GazeDegrees,
  options?: AdaptiveOptions & BlinkSpans & SceneVelocity,
): Fixation[] {
  const times = readTimes(timesS);
  const rules = { ...adaptiveRules, blinks: spans, sceneVelocity: velocityRule(times.length) };
  const checked = readOptions<AdaptiveOptions & BlinkSpans & SceneVelocity>('eye.adaptive', options, rules);
  const settings = { ...PRESETS[checked.preset ?? 'neon'], ...checked };
  const scene = checked.sceneVelocity as Points | undefined;
  const sceneAt = (at: Float64Array): Points | undefined =>
    scene && { x: valuesAt(times, scene.x, at), y: valuesAt(times, scene.y, at) };
  const blinks = checked.endAtBlinks ? checked.blinks : [];
  const stretches = stretchesOf(times, gaze, { maxGapMs: checked.maxGapMs, blinks });
  return stretches.flatMap((stretch) => fixationsIn(stretch, sceneAt, settings));
}
