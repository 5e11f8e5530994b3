// Places events, which are too sparse to show a jump themselves, on the clocks of a stream.
import type { Warning } from '../runtime/errors.js';
import { CLOCK, START, TIMESTAMP } from './columns.js';
import { groupRows } from './row-groups.js';
import type { Table } from './table.js';

/** The time that one run of a clock showed. */
export interface ClockSpan {
  /** Its `clock index`, from 0. */
  readonly index: number;
  /** In nanoseconds. */
  readonly firstTimestamp: bigint;
  readonly lastTimestamp: bigint;
}

/** When each row of a stream or of events begins. */
export const startsOf = (table: Table): BigInt64Array => table.column(table.has(START) ? START : TIMESTAMP);

/** The spans of one recording's stream or events, in the order in which they ran. */
export function clockSpans(table: Table): ClockSpan[] {
  const timestamps = startsOf(table);
  if (table.length === 0) return [];
  if (!table.has(CLOCK))
    return [{ index: 0, firstTimestamp: timestamps[0], lastTimestamp: timestamps[table.length - 1] }];
  return groupRows(table.toData().columns, [CLOCK]).map(({ rows, labels }) => ({
    index: Number(labels.get(CLOCK)),
    firstTimestamp: timestamps[rows[0]],
    lastTimestamp: timestamps[rows[rows.length - 1]],
  }));
}

/** How many nanoseconds a timestamp lies outside a span. */
export function distanceFrom(span: Omit<ClockSpan, 'index'>, timestamp: bigint): number {
  return Math.max(Number(span.firstTimestamp - timestamp), Number(timestamp - span.lastTimestamp), 0);
}

/** The clock whose span is nearest to each timestamp. One that several clocks showed goes to the first, with a warning. */
export function nearestClocks(
  timestamps: BigInt64Array,
  spans: readonly ClockSpan[],
): { clocks: Float64Array; warnings: Warning[] } {
  let doubtful = 0;
  const clocks = Float64Array.from(timestamps, (timestamp) => {
    const distances = spans.map((span) => distanceFrom(span, timestamp));
    if (distances.indexOf(0) !== distances.lastIndexOf(0)) doubtful++;
    return spans[distances.indexOf(Math.min(...distances))].index;
  });
  const message = `${doubtful} of ${timestamps.length} events lie at times that the clock showed twice, and were placed in the earlier stretch. A column "${CLOCK}" can place them otherwise.`;
  return { clocks, warnings: doubtful > 0 ? [{ code: 'CLOCK_AMBIGUOUS', message }] : [] };
}

/** Events with a `clock index`, where they lack one and there are several spans. */
export function placedOnClocks<T extends Table>(events: T, spans: readonly ClockSpan[]): T {
  if (spans.length < 2 || events.has(CLOCK)) return events;
  const { clocks, warnings } = nearestClocks(startsOf(events), spans);
  return events.withColumns({ [CLOCK]: clocks }, { warnings, copy: false });
}
