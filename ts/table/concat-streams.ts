import { invalidInput } from '../runtime/errors.js';
import { readOptions, type Rules } from '../runtime/options.js';
import { interpolationRules, type InterpolationOptions } from './interpolate.js';
import { rate, Stream } from './stream.js';
import { evenTimestamps, stepAt } from './timestamps.js';

export interface ConcatStreamsOptions extends InterpolationOptions {
  /** A rate, or the lowest or highest of the streams' nominal rates. Default: `'min'`. */
  rateHz?: number | 'min' | 'max';
}

export const concatStreamsRules: Rules<ConcatStreamsOptions> = {
  ...interpolationRules,
  rateHz: (value, name) =>
    value === 'min' || value === 'max' ? value : rate(value, `${name}, unless "min" or "max",`),
};

/** The streams side by side, at even timestamps from the latest start to the earliest end. */
export function concatStreams(streams: readonly Stream[], options?: ConcatStreamsOptions): Stream {
  const { rateHz: asked = 'min', ...interpolation } = readOptions('concatStreams', options, concatStreamsRules);
  const given: unknown = streams;
  if (!Array.isArray(given) || given.length === 0 || !given.every((stream) => stream instanceof Stream)) {
    throw invalidInput('concatStreams needs a list of streams.');
  }
  const short = streams.findIndex((stream) => !(stream.durationS > 0));
  if (short >= 0) throw invalidInput(`The ${streams[short].type} stream has too few samples to be joined with others.`);
  const first = streams.map(({ timestamps }) => timestamps[0]).reduce((a, b) => (a > b ? a : b));
  const last = streams.map(({ timestamps }) => timestamps[timestamps.length - 1]).reduce((a, b) => (a < b ? a : b));
  if (last < first) throw invalidInput('The streams have no time in common.');
  const rateHz =
    typeof asked === 'number' ? asked : Math[asked](...streams.map((one) => one.nominalRateHz ?? one.medianRateHz));
  const grid = { 'timestamp [ns]': evenTimestamps(first, last, stepAt(rateHz)) };
  // On the grid, columns no longer take turns.
  const metadata = { ...streams[0].metadata, ...(streams[0].metadata.interleaved === true && { interleaved: false }) };
  const empty = new Stream(grid, { nominalRateHz: rateHz, metadata, copy: false });
  return streams.reduce((joined, stream) => joined.concat(stream, interpolation), empty);
}
