// Decides from which recording, section and run of the clock each epoch is cut.
import type { Warning } from '../runtime/errors.js';
import { clockSpans, distanceFrom, nearestClocks, startsOf } from './clock-spans.js';
import { CLOCK } from './columns.js';
import type { EpochWindow } from './epoch-windows.js';
import { partnerRows, timeParts, type Part } from './parts.js';
import { RECORDING_COLUMNS } from './row-groups.js';
import type { Table } from './table.js';
import { cropRows } from './time-index.js';

export interface PlacedWindow {
  readonly window: EpochWindow;
  readonly part: Part<Table>;
}

/** The first row of one part within a window, and the row after the last. */
export const rowsOf = (table: Table, { timestamp, beforeNs, afterNs }: EpochWindow): [number, number] =>
  cropRows(startsOf(table), { fromNs: timestamp - beforeNs, toNs: timestamp + afterNs });

const recordingOf = ({ labels }: Part<Table>): string =>
  JSON.stringify(RECORDING_COLUMNS.map((name) => labels.get(name)));

/**
 * Gives each window the part that holds its time zero, or else the nearest. `events` has a row for each window, and may
 * say whose it is. A window that does not say is cut from every recording that ran at its time.
 */
export function placeWindows(
  source: Table,
  windows: readonly EpochWindow[],
  events?: Table,
): { placed: PlacedWindow[]; warnings: Warning[] } {
  const parts = timeParts(source).map((part) => {
    const rows = events && partnerRows(part, events);
    return { part, span: clockSpans(part.table).at(0), own: rows && new Set(rows) };
  });
  const placed = windows.flatMap((window, index) => {
    const possible = parts.filter(({ own }) => own?.has(index) ?? true);
    const distances = possible.map(({ span }) => (span ? distanceFrom(span, window.timestamp) : 0));
    const least = Math.min(...distances);
    return possible
      .filter((_, i) => distances[i] === least)
      .filter(({ part }, i, near) => near.findIndex((other) => recordingOf(other.part) === recordingOf(part)) === i)
      .map(({ part }) => ({ window, part }));
  });
  const warnings: Warning[] = [];
  if (parts.length > 1 && !parts[0].part.pooled && !events?.has(CLOCK)) {
    const zeros = BigInt64Array.from(windows, ({ timestamp }) => timestamp);
    warnings.push(...nearestClocks(zeros, clockSpans(source)).warnings);
  }
  if (placed.length === 0 && windows.length > 0)
    warnings.push({
      code: 'EVENTS_UNUSED',
      message: 'The events are of other recordings or clocks, so they give no epoch.',
    });
  return { placed, warnings };
}
