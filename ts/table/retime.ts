// Gives each part of a stream its share of new timestamps, so that no value is made from two recordings or two clocks.
import { invalidInput, type Warning } from '../runtime/errors.js';
import { mergeWarnings } from '../runtime/warnings.js';
import { clockSpans, distanceFrom } from './clock-spans.js';
import { CLOCK, stackRows, type Column } from './columns.js';
import { labelColumns, recordingParts, timeParts, warningsAbout, type Part } from './parts.js';
import type { Table } from './table.js';
import { countBefore, risingTimestamps, timestampArray } from './timestamps.js';

/** A part, and the rising timestamps at which it is wanted. */
export interface Share<T extends Table> {
  readonly part: Part<T>;
  readonly to: BigInt64Array;
}

export interface Retimed {
  readonly columns: Map<string, Column>;
  readonly warnings: Warning[];
}

const spanOf = ({ table }: Part<Table>): ReturnType<typeof clockSpans>[number] => clockSpans(table)[0];

function within(timestamps: BigInt64Array, part: Part<Table>): BigInt64Array {
  const { firstTimestamp, lastTimestamp } = spanOf(part);
  return timestamps.subarray(countBefore(timestamps, firstTimestamp), countBefore(timestamps, lastTimestamp + 1n));
}

const followsOn = (part: Part<Table>, i: number, parts: readonly Part<Table>[]): boolean =>
  i === 0 || spanOf(part).firstTimestamp > spanOf(parts[i - 1]).lastTimestamp;

/** Each timestamp goes to the nearest part. Of recordings that ran at the same time, each gets those in its span. */
function shareRising<T extends Table>(parts: readonly Part<T>[], to: BigInt64Array): Share<T>[] {
  const touched = parts.filter((part) => within(to, part).length > 0);
  if (touched.length === 0) {
    const distances = parts.map((part) => distanceFrom(spanOf(part), to.at(0) ?? 0n));
    return [{ part: parts[distances.indexOf(Math.min(...distances))], to }];
  }
  if (!touched.every(followsOn)) {
    if (new Set(touched.map(({ labels }) => labels.get(CLOCK))).size === 1)
      return touched.map((part) => ({ part, to: within(to, part) }));
    throw invalidInput(
      "The stream's clock jumps back, and the timestamps do not show which stretch they mean. Take each by itself, with byClock().",
    );
  }
  const cuts = touched.map((part, i) =>
    i === 0 ? 0 : countBefore(to, (spanOf(touched[i - 1]).lastTimestamp + spanOf(part).firstTimestamp) / 2n),
  );
  return touched.map((part, i) => ({ part, to: to.subarray(cuts[i], cuts.at(i + 1)) }));
}

/** Where each run of items begins and ends. */
function runsOf(length: number, continues: (index: number) => boolean): [number, number][] {
  const starts = [0];
  for (let i = 1; i < length; i++) if (!continues(i)) starts.push(i);
  return starts.map((start, run) => [start, starts.at(run + 1) ?? length]);
}

/** Checks a caller's timestamps. They must rise, except where they go back with the stream's own clock. */
export function shareTimestamps<T extends Table>(stream: T, timestamps: unknown): Share<T>[] {
  const parts = timeParts(stream);
  if (parts.length === 1) return [{ part: parts[0], to: risingTimestamps(timestamps, 'timestamps') }];
  const given = timestampArray(timestamps, 'timestamps');
  const theirs = runsOf(given.length, (row) => given[row] >= given[row - 1]);
  const own = runsOf(parts.length, (i) => followsOn(parts[i], i, parts));
  if (theirs.length !== own.length || recordingParts(stream).length > 1)
    return shareRising(parts, risingTimestamps(given, 'timestamps'));
  return own.flatMap((run, i) =>
    shareRising(parts.slice(...run), risingTimestamps(given.subarray(...theirs[i]), 'timestamps')),
  );
}

/** What `work` makes of each share, one after another. Rows that get no value still say which part they belong to. */
export function retime<T extends Table>(
  shares: readonly Share<T>[],
  work: (table: T, to: BigInt64Array) => Retimed,
): Retimed {
  const results = shares.map(({ part, to }) => {
    const { columns, warnings } = work(part.table, to);
    return {
      columns: new Map([...columns, ...labelColumns(part.labels, to.length)]),
      warnings: shares.length > 1 ? warningsAbout(part, warnings) : warnings,
    };
  });
  if (results.length === 1) return results[0];
  return {
    columns: stackRows(results.map(({ columns }) => columns)),
    warnings: mergeWarnings(...results.map(({ warnings }) => warnings)),
  };
}
