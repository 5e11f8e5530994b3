import { DURATION, END, START } from '../../../table/columns.js';
import { durationsBetween } from '../../../table/events.js';
import { Events, MISSING_INT64, type Stream } from '../../../table/index.js';

/** Both ends are included. One that is missing is open. */
export interface Part {
  readonly from: bigint | undefined;
  readonly to: bigint | undefined;
}

/** The rows in a part. What lasts beyond one of its ends is cut there, so that no time outside it is counted. */
export function withinPart<T extends Stream | Events>(table: T, { from, to }: Part): T {
  const first = from ?? MISSING_INT64;
  const last = to ?? -MISSING_INT64;
  const { timestamps } = table;
  if (!(table instanceof Events) || !table.has(END))
    return table.filter((row) => timestamps[row] >= first && timestamps[row] <= last) as T;

  const { endTimestamps } = table;
  const kept: Events = table.filter(
    (row) => timestamps[row] <= last && (timestamps[row] >= first || endTimestamps[row] > first),
  );
  const starts = kept.timestamps.map((start) => (start < first ? first : start));
  const ends = kept.endTimestamps.map((end) => (end > last ? last : end));
  const isCut = (row: number): boolean => starts[row] !== kept.timestamps[row] || ends[row] !== kept.endTimestamps[row];
  const stated = kept.durationsMs;
  const durations = durationsBetween(starts, ends).map((duration, row) => (isCut(row) ? duration : stated[row]));
  return kept.withColumns({ [START]: starts, [END]: ends, ...(kept.has(DURATION) && { [DURATION]: durations }) }) as T;
}
