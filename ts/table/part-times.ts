// The times, lengths and rates of a table, which never count the step from one part to the next.
import { median } from '../numeric/statistics.js';
import { describeValue, invalidInput } from '../runtime/errors.js';
import { startsOf } from './clock-spans.js';
import { hasSeveralParts, partnerOf, recordingParts, timeParts, type Part } from './parts.js';
import { Table } from './table.js';
import { cropBounds, cropRows, type CropRange, type Timed } from './time-index.js';
import { difference, halves, NS_PER_S, since } from './timestamps.js';

/** The timestamps of each part. */
export const partTimestamps = (table: Table): BigInt64Array[] =>
  hasSeveralParts(table) ? timeParts(table).map((part) => startsOf(part.table)) : [startsOf(table)];

/** The steps between distinct timestamps, in nanoseconds. */
export function intervalsWithin(parts: readonly BigInt64Array[]): Float64Array {
  const steps = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let count = 0;
  for (const timestamps of parts) {
    const words = halves(timestamps);
    for (let row = 1; row < timestamps.length; row++) {
      const step = difference(words, row, words, row - 1);
      if (step > 0) steps[count++] = step;
    }
  }
  return steps.subarray(0, count);
}

/** From each part's first row to its last, summed, in nanoseconds. */
export const durationWithin = (parts: readonly BigInt64Array[]): number =>
  parts.reduce((sum, timestamps) => sum + Number((timestamps.at(-1) ?? 0n) - (timestamps.at(0) ?? 0n)), 0);

/** Seconds since the first row of each row's recording. A jump of the clock counts as one usual interval. */
export function elapsedSeconds(table: Table): Float64Array {
  if (!hasSeveralParts(table)) return since(startsOf(table), startsOf(table).at(0) ?? 0n, NS_PER_S);
  const elapsed = new Float64Array(table.length);
  for (const recording of recordingParts(table)) {
    const stepS = median(intervalsWithin(partTimestamps(recording.table))) / NS_PER_S || 0;
    let offsetS = 0;
    for (const { table: stretch, rows } of timeParts(recording.table)) {
      const times = elapsedSeconds(stretch);
      rows.forEach((row, i) => (elapsed[recording.rows[row]] = offsetS + times[i]));
      offsetS += times[times.length - 1] + stepS;
    }
  }
  return elapsed;
}

/** The rows within a range. */
export function cropped<T extends Table>(table: T, range: CropRange): T {
  const timestamps = startsOf(table);
  if (!hasSeveralParts(table)) return table.slice(...cropRows(timestamps, range));
  const { fromNs, toNs, fromS = -Infinity, toS = Infinity, fromRow = 0, toRow = Infinity } = cropBounds(range);
  const times = elapsedSeconds(table);
  const halfNsInS = 0.5 / NS_PER_S;
  return table.filter((row) => {
    const at = timestamps[row];
    const inSeconds = times[row] > fromS - halfNsInS && times[row] < toS + halfNsInS;
    return inSeconds && row >= fromRow && row <= toRow && at >= (fromNs ?? at) && at <= (toNs ?? at);
  });
}

/** The rows within the span of something else, or of its part that goes with theirs. */
export function restricted<T extends Table>(table: T, other: Timed): T {
  if (!((Object(other) as Partial<Timed>).timestamps instanceof BigInt64Array))
    throw invalidInput(`restrict needs a stream or a video, not ${describeValue(other)}.`);
  const rangesOf = (part: Part<T>): [number, number][] =>
    (other instanceof Table ? partTimestamps(partnerOf(part, other)) : [other.timestamps])
      .filter((span) => span.length > 0)
      .map((span) => cropRows(startsOf(part.table), { fromNs: span[0], toNs: span[span.length - 1] }));
  const kept = new Uint8Array(table.length);
  for (const part of timeParts(table)) {
    for (const [start, end] of rangesOf(part)) for (const row of part.rows.subarray(start, end)) kept[row] = 1;
  }
  return table.filter((row) => kept[row] === 1);
}
