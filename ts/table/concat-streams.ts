import { invalidInput } from '../runtime/errors.js';
import { readOptions, type Rules } from '../runtime/options.js';
import { stackRows, TIMESTAMP, type Column } from './columns.js';
import { interpolationRules, type InterpolationOptions } from './interpolate.js';
import { labelColumns, partnerOf, timeParts } from './parts.js';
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

function sharedTimestamps(streams: readonly Stream[], rateHz: number): BigInt64Array {
  if (streams.some(({ length }) => length === 0)) return new BigInt64Array();
  const first = streams.map(({ timestamps }) => timestamps[0]).reduce((a, b) => (a > b ? a : b));
  const last = streams.map(({ timestamps }) => timestamps[timestamps.length - 1]).reduce((a, b) => (a < b ? a : b));
  return evenTimestamps(first, last, stepAt(rateHz));
}

/**
 * The streams side by side, at even timestamps from the latest start to the earliest end: of each recording, and of each
 * stretch of a clock that jumps.
 */
export function concatStreams(streams: readonly Stream[], options?: ConcatStreamsOptions): Stream {
  const { rateHz: asked = 'min', ...interpolation } = readOptions('concatStreams', options, concatStreamsRules);
  const given: unknown = streams;
  if (!Array.isArray(given) || given.length === 0 || !given.every((stream) => stream instanceof Stream)) {
    throw invalidInput('concatStreams needs a list of streams.');
  }
  const short = streams.findIndex((stream) => !(stream.durationS > 0));
  if (short >= 0) throw invalidInput(`The ${streams[short].type} stream has too few samples to be joined with others.`);
  const rateHz =
    typeof asked === 'number' ? asked : Math[asked](...streams.map((one) => one.nominalRateHz ?? one.medianRateHz));
  const parts = streams.map(timeParts).reduce((most, own) => (own.length > most.length ? own : most));
  const grids = parts.map((part) => {
    const to = sharedTimestamps(
      streams.map((stream) => partnerOf(part, stream)),
      rateHz,
    );
    return new Map<string, Column>([[TIMESTAMP, to], ...labelColumns(part.labels, to.length)]);
  });
  // On the grid, columns no longer take turns.
  const metadata = { ...streams[0].metadata, ...(streams[0].metadata.interleaved === true && { interleaved: false }) };
  const empty = new Stream(stackRows(grids), { nominalRateHz: rateHz, metadata, copy: false });
  if (empty.length === 0) throw invalidInput('The streams have no time in common.');
  return streams.reduce((joined, stream) => joined.concat(stream, interpolation), empty);
}
