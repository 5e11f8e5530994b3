import { MISSING_INT64 } from '../io/csv/columns.js';
import type { Warning } from '../runtime/errors.js';
import { numberWhere, type Rules } from '../runtime/options.js';
import { measuredColumns } from './channels.js';
import { flagColumnOf, INTERPOLATED, marksFilling, rowsWhere, takeRows, TIMESTAMP, type Column } from './columns.js';
import type { Events } from './events.js';
import {
  DEFAULT_MAX_GAP_MS,
  interpolateColumns,
  interpolationRules,
  type InterpolationOptions,
} from './interpolate.js';
import { PART_COLUMNS } from './row-groups.js';
import { names, type Table } from './table.js';
import { countBefore, difference, halves, NS_PER_MS, toNanoseconds } from './timestamps.js';

export interface InterpolateEventsOptions extends InterpolationOptions {
  /** How much before and after each event is replaced too: one number for both, or two. Default: 50. */
  bufferMs?: number | readonly [number, number];
  /** The columns to fill. Default: all but labels, which are filled only where `otherKind` is given. */
  columns?: string | readonly string[];
  /** An event may be of any length, but is not filled across a pause this long in the stream itself. Default: 500. */
  maxGapMs?: number;
}

const buffer = numberWhere('a number of milliseconds, 0 or more, or a pair of them', (ms) => ms >= 0 && ms < Infinity);

export const interpolateEventsRules: Rules<InterpolateEventsOptions> = {
  ...interpolationRules,
  bufferMs: (value, name) =>
    Array.isArray(value) && value.length === 2 ? [buffer(value[0], name), buffer(value[1], name)] : buffer(value, name),
  columns: names,
};

function maskOf(timestamps: BigInt64Array, events: Events, bufferMs: number | readonly number[]): Uint8Array {
  const [before, after] = (typeof bufferMs === 'number' ? [bufferMs, bufferMs] : bufferMs).map((ms) =>
    toNanoseconds(ms, NS_PER_MS),
  );
  const mask = new Uint8Array(timestamps.length);
  const starts = events.timestamps;
  events.endTimestamps.forEach((end, i) => {
    if (end !== MISSING_INT64)
      mask.fill(1, countBefore(timestamps, starts[i] - before), countBefore(timestamps, end + after + 1n));
  });
  return mask;
}

/** The row ranges between the pauses of a stream. */
export function* unbrokenRuns(timestamps: BigInt64Array, pauseNs: number): Generator<[number, number]> {
  const words = halves(timestamps);
  for (let first = 0, row = 1; row <= timestamps.length; row++) {
    if (row < timestamps.length && difference(words, row, words, row - 1) < pauseNs) continue;
    yield [first, row];
    first = row;
  }
}

/** The columns that change when the samples during events are replaced from the samples around them. */
export function fillEvents(
  stream: Table,
  events: Events,
  options: InterpolateEventsOptions,
): { columns: Map<string, Column>; warnings: Warning[] } {
  const { bufferMs = 50, maxGapMs = DEFAULT_MAX_GAP_MS, otherKind } = options;
  const timestamps = stream.column(TIMESTAMP);
  const chosen = [options.columns ?? (otherKind ? stream.columns : measuredColumns(stream))].flat();
  const filled = chosen.filter((name) => name !== TIMESTAMP && !marksFilling(name) && !PART_COLUMNS.includes(name));
  const source = stream.select(filled);
  const mask = maskOf(timestamps, events, bufferMs);
  const columns = new Map(filled.map((name) => [name, stream.column(name).slice() as Column]));
  // The eye measures trust a column's own flag over the shared one.
  const flags = new Map(
    [...filled.map(flagColumnOf).filter((name) => stream.has(name)), INTERPOLATED].map((name) => [
      name,
      stream.has(name) ? stream.numbers(name).slice() : new Float64Array(stream.length),
    ]),
  );

  let lost = 0;
  for (const [first, end] of unbrokenRuns(timestamps, maxGapMs * NS_PER_MS)) {
    const rows = rowsWhere(end - first, (row) => mask[first + row] === 1).map((row) => first + row);
    if (rows.length === 0) continue;
    const sound = source.slice(first, end).filter((row) => mask[first + row] === 0);
    const result = interpolateColumns(sound, takeRows(timestamps, rows), { ...options, maxGapMs: Infinity });
    for (const [name, column] of columns) {
      const values = result.columns.get(name) ?? [];
      rows.forEach((row, i) => ((column as unknown as unknown[])[row] = values[i]));
    }
    for (const flag of flags.values())
      rows.forEach((row, i) => (flag[row] = Number.isNaN(result.resampler.share[i]) ? 0 : 1));
    lost += result.resampler.unreached;
  }
  const message = `${lost} samples lie in an event at the stream's start or end or beside a pause, and are now missing.`;
  return {
    columns: new Map([...columns, ...flags]),
    warnings: lost > 0 ? [{ code: 'NOT_INTERPOLATED', message }] : [],
  };
}
