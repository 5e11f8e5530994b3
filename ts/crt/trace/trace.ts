import { describeValue, invalidInput, type Warning } from '../../runtime/errors.js';
import { finiteNumber, finiteNumbers, isArrayLike, isRecord, oneOf, type Rule } from '../../runtime/options.js';

export type Channel = 'r' | 'g' | 'b';

/** A value of each colour channel over time. Where only one channel was given, it stands for all three. */
export interface Trace {
  /** In seconds. */
  readonly times: Float64Array;
  readonly intensities: Readonly<Record<Channel, Float64Array>>;
}

export const CHANNELS = ['r', 'g', 'b'] as const;

export const channelRule: Rule<Channel> = (value, name) =>
  oneOf(...CHANNELS)(typeof value === 'string' ? value.toLowerCase() : value, name);

/** One channel; all three by name; or a row for each sample, in pyCRT's order: blue, green, red. */
export type Intensities =
  ArrayLike<number> | Readonly<Record<Channel, ArrayLike<number>>> | ArrayLike<ArrayLike<number>>;

/** Three parameters need four samples, and the window leaves out the last. */
const MIN_SAMPLES = 5;

/** 250 frames a second in milliseconds; in seconds, slower than any refill. */
const MILLISECOND_STEP = 4;
/** At one sample a second or slower, a trace longer than this is counted in milliseconds or frames. */
const LONGEST_SLOW_TRACE = 100;

function readIntensities(intens: unknown): Trace['intensities'] {
  if (isRecord(intens) && !isArrayLike(intens)) {
    const [r, g, b] = CHANNELS.map((channel) => finiteNumbers(intens[channel], `intens.${channel}`));
    if (r.length === g.length && g.length === b.length) return { r, g, b };
    throw invalidInput(`intens.r, .g and .b must be of equal length, not ${r.length}, ${g.length} and ${b.length}.`);
  }
  if (!isArrayLike(intens) || !isArrayLike(intens[0])) {
    const only = finiteNumbers(intens, 'intens');
    return { r: only, g: only, b: only };
  }
  const [b, g, r] = CHANNELS.map(() => new Float64Array(intens.length));
  for (let i = 0; i < intens.length; i++) {
    const row = intens[i];
    if (!isArrayLike(row) || row.length !== 3) {
      const hint = intens.length === 3 ? ' For an array of each channel, pass { r, g, b }.' : '';
      throw invalidInput(`intens[${i}] must be a row of blue, green and red, not ${describeValue(row)}.${hint}`);
    }
    for (const [column, channel] of [b, g, r].entries()) {
      const value = row[column];
      channel[i] = Number.isFinite(value) ? (value as number) : finiteNumber(value, `intens[${i}][${column}]`);
    }
  }
  return { r, g, b };
}

/** Checks a caller's arrays, and copies them. */
export function toTrace(times: unknown, intens: unknown): Trace {
  const trace = { times: finiteNumbers(times, 'times'), intensities: readIntensities(intens) };
  const [timeCount, valueCount] = [trace.times.length, trace.intensities.g.length];
  if (timeCount === valueCount) return trace;
  throw invalidInput(`times and intens must be of equal length, but have ${timeCount} and ${valueCount} samples.`);
}

/** False where times step like milliseconds or frame numbers. */
export function looksLikeSeconds(times: Float64Array): boolean {
  let overOne = 0;
  let overMillisecondStep = 0;
  for (let i = 1; i < times.length; i++) {
    const step = times[i] - times[i - 1];
    if (step > 0.99) overOne++;
    if (step >= MILLISECOND_STEP) overMillisecondStep++;
  }
  const half = (times.length - 1) / 2;
  const isLong = times[times.length - 1] - times[0] > LONGEST_SLOW_TRACE;
  return times.length < MIN_SAMPLES || !(overMillisecondStep > half || (overOne > half && isLong));
}

/** Refuses times that cannot be a recording's in seconds, and returns doubts. `nameOf` words a sample's place. */
export function checkTimes(times: Float64Array, nameOf = (i: number): string => `times[${i}]`): Warning[] {
  if (times.length < MIN_SAMPLES)
    throw invalidInput(`Too few samples: there are ${times.length}, and a refill takes dozens.`);
  let repeated = 0;
  for (let i = 1; i < times.length; i++) {
    const step = times[i] - times[i - 1];
    if (step < 0) {
      throw invalidInput(
        `Times must be sorted in increasing order, but ${nameOf(i)} is ${times[i]}, after ${times[i - 1]}.`,
      );
    }
    if (step === 0) repeated++;
  }
  const span = times[times.length - 1] - times[0];
  if (repeated > (times.length - 1) / 2)
    throw invalidInput(`Times must increase, but ${repeated} of ${times.length} repeat the one before.`);
  if (!looksLikeSeconds(times)) {
    throw invalidInput(
      `Times must be in seconds, but these span ${Number(span.toPrecision(6))} in ${times.length} samples, which looks ` +
        `like milliseconds or frame numbers. Divide milliseconds by 1000, or frame numbers by the frame rate.`,
    );
  }
  const warnings: Warning[] = [];
  if (repeated > 0)
    warnings.push({ code: 'REPEATED_TIMES', message: `${repeated} samples have the same time as the one before.` });
  return warnings;
}
