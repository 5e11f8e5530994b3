// Each file finds the jumps in its own timestamps. Here their numbers are made to agree within a recording.
import { clockSpans, distanceFrom, placedOnClocks, type ClockSpan } from '../../../table/clock-spans.js';
import { CLOCK, END, RECORDING_ID } from '../../../table/columns.js';
import { Events, MISSING_INT64, type Stream } from '../../../table/index.js';
import { NS_PER_S } from '../../../table/timestamps.js';

/** Streams begin and end within a few seconds of their recording. */
const SLACK_S = 2;

/** Whether a table has a jump, or reaches beyond its recording: the signs that its rows must be placed on the clocks. */
export function mayBeOffClock(
  table: Stream | Events,
  recording: { startTime: bigint; durationS: number | undefined },
): boolean {
  if (table.length === 0 || table.has(RECORDING_ID)) return false;
  const secondsIn = (row: number): number => Number(table.timestamps[row] - recording.startTime) / NS_PER_S;
  return (
    table.has(CLOCK) ||
    secondsIn(0) < -SLACK_S ||
    secondsIn(table.length - 1) > (recording.durationS ?? Infinity) + SLACK_S
  );
}

/**
 * For each of a file's own spans, the index of the recording's span that it belongs to. A file may begin after a jump, or
 * end before one, so its spans are shifted along the recording's to where they fit best.
 */
export function matchingClocks(own: readonly ClockSpan[], spans: readonly ClockSpan[]): number[] {
  if (own.length >= spans.length) return own.map((_, i) => i);
  const misfit = (shift: number): number =>
    own.reduce((sum, { firstTimestamp, lastTimestamp }, i) => {
      const span = spans[i + shift];
      return sum + distanceFrom(span, firstTimestamp) + distanceFrom(span, lastTimestamp);
    }, 0);
  const misfits = Array.from({ length: spans.length - own.length + 1 }, (_, shift) => misfit(shift));
  const best = misfits.indexOf(Math.min(...misfits));
  return own.map((_, i) => spans[i + best].index);
}

/** An event that began on one clock and ended on the next has no true end or duration. */
function withoutStraddling(events: Events, spans: readonly ClockSpan[]): Events {
  if (!events.has(END)) return events;
  const clocks = events.numbers(CLOCK);
  const kept = events.filter((row) => {
    const end = events.endTimestamps[row];
    const [own, next] = [spans.at(clocks[row]), spans.at(clocks[row] + 1)];
    return end === MISSING_INT64 || !own || !next || distanceFrom(own, end) === 0 || distanceFrom(next, end) > 0;
  });
  if (kept.length === events.length) return events;
  const message = `${events.length - kept.length} ${events.type} begin before a jump of the clock and end after it, and were left out.`;
  return kept.withColumns({}, { warnings: [{ code: 'DAMAGED_RECORDS', message }] });
}

/** A table of a recording, with the recording's numbers in its `clock index`. */
export function onClocks<T extends Stream | Events>(table: T, spans: readonly ClockSpan[]): T {
  if (spans.length < 2) return table;
  const own = clockSpans(table);
  const matches = matchingClocks(own, spans);
  const clocks = table.has(CLOCK)
    ? table.numbers(CLOCK).map((clock) => matches[own.findIndex(({ index }) => index === clock)])
    : new Float64Array(table.length).fill(matches[0]);
  if (!(table instanceof Events)) return table.withColumns({ [CLOCK]: clocks }) as T;
  const message = `The recording's clock jumps. The column "${CLOCK}" says on which of its ${spans.length} stretches each event lies.`;
  const placed = table.has(CLOCK)
    ? table.withColumns({ [CLOCK]: clocks })
    : placedOnClocks<Events>(table, spans).withColumns({}, { warnings: [{ code: 'CLOCK_JUMP', message }] });
  return withoutStraddling(placed, spans) as T;
}
