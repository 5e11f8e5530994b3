// Events that apply to no sample leave their artefacts in a stream that passes for clean.
import { MISSING_INT64 } from '../io/csv/columns.js';
import type { Warning } from '../runtime/errors.js';
import type { Events } from './events.js';

const DAY_NS = 86_400_000_000_000n;

/** A cropped stream may well miss every event, but not by more than any recording lasts. */
export function eventsOnOtherClock(
  { timestamps: starts, endTimestamps: ends }: Events,
  timestamps: BigInt64Array,
): Warning[] {
  if (starts.length === 0 || timestamps.length === 0) return [];
  const last = ends.reduce((latest, end) => (end > latest ? end : latest), starts[starts.length - 1]);
  const far = starts[0] - timestamps[timestamps.length - 1] > DAY_NS || timestamps[0] - last > DAY_NS;
  const message =
    "The events lie more than a day from the stream, so they apply to no sample. Are they on the stream's clock?";
  return far ? [{ code: 'EVENTS_UNUSED', message }] : [];
}

/** Events that are applied from their start to their end need both. */
export function openEventWarnings(events: Events): Warning[] {
  const open = events.endTimestamps.filter((end) => end === MISSING_INT64).length;
  const message = `${open} of ${events.length} events have no end, so they apply to no sample.`;
  return open > 0 ? [{ code: 'EVENTS_UNUSED', message }] : [];
}
