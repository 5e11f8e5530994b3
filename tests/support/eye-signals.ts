import { Events, Stream } from '../../ts/table/index.js';
import { seededRandom } from './random.js';

export const ZERO = 1_700_000_000_000_000_000n;
export const stamps = (timesS) => BigInt64Array.from(timesS, (s: number) => ZERO + BigInt(Math.round(s * 1e9)));
export const evenTimes = (fromS, toS, rateHz = 200) =>
  Float64Array.from(
    { length: Math.round((toS - fromS) * rateHz) },
    (_, i) => (Math.round(fromS * rateHz) + i) / rateHz,
  );

export const streamOf = (timesS, columns, options?) =>
  new Stream({ 'timestamp [ns]': stamps(timesS), ...columns }, options);
export const spansOf = (spans, columns = {}) =>
  new Events({
    'start timestamp [ns]': stamps(spans.map(([start]) => start)),
    'end timestamp [ns]': stamps(spans.map(([, end]) => end)),
    ...columns,
  });

/** A light reflex whose measures have closed forms: a parabola down to the peak, and an exponential back. */
export function reflexModel({ baseline = 5, amplitude = 1.5, latencyS = 0.25, fallS = 0.7, tauS = 1.2 } = {}) {
  // The redilation speeds up evenly for this long, so that the peak has no corner.
  const turnS = 0.3;
  const left = amplitude / (1 + turnS / (2 * tauS));
  const at = (t) => {
    const [falling, rising] = [(t - latencyS) / fallS, t - latencyS - fallS];
    if (falling < 0) return baseline;
    if (rising < 0) return baseline - amplitude * (1 - (1 - falling) ** 2);
    if (rising < turnS) return baseline - amplitude + ((left / tauS) * rising ** 2) / (2 * turnS);
    return baseline - left * Math.exp(-(rising - turnS) / tauS);
  };
  const recovery75S = turnS + tauS * Math.log(left / (amplitude / 4));
  const truth = {
    baseline,
    latencyS,
    amplitude,
    amplitudePercent: (100 * amplitude) / baseline,
    timeToPeakS: latencyS + fallS,
    meanConstrictionSpeed: amplitude / fallS,
    maxConstrictionSpeed: (2 * amplitude) / fallS,
    meanRedilationSpeed: (0.75 * amplitude) / recovery75S,
    maxRedilationSpeed: left / tauS,
    recovery75S,
    redilationTimeConstantS: tauS,
  };
  return { at, truth };
}

/** Fixations of 200 to 500 ms, 4° to 10° apart, with straight saccades of 30 ms between them. */
export function scanpath({ count = 20, rateHz = 200, noiseDeg = 0.05, seed = 1 } = {}) {
  const random = seededRandom(seed);
  const fixations = [];
  for (let [startS, x, y] = [0, 0, 0]; fixations.length < count;) {
    const endS = startS + 0.2 + 0.3 * random.uniform();
    fixations.push({ startS, endS, x, y });
    const [size, turn] = [4 + 6 * random.uniform(), Math.atan2(-y, -x) + 2 * random.uniform() - 1];
    [startS, x, y] = [endS + 0.03, x + size * Math.cos(turn), y + size * Math.sin(turn)];
  }
  const times = evenTimes(0, fixations.at(-1).endS, rateHz);
  const [x, y] = ['x', 'y'].map((axis) =>
    times.map((t) => {
      const i = fixations.findLastIndex(({ startS }) => startS <= t);
      const [from, to = from] = fixations.slice(i, i + 2);
      return from[axis] + Math.max((t - from.endS) / 0.03, 0) * (to[axis] - from[axis]) + noiseDeg * random.normal();
    }),
  );
  return { times, x, y, fixations };
}
