import { MISSING_INT64 } from '../io/csv/columns.js';
import type { Events } from './events.js';
import { countBefore } from './timestamps.js';

/**
 * The id of the event in which each timestamp lies, or `NaN`. As in Pupil Cloud, an event holds its start and not its
 * end. Of overlapping events, the one that starts later counts.
 */
export function eventIdsAt(timestamps: BigInt64Array, events: Events, ids = events.ids): Float64Array {
  const annotated = new Float64Array(timestamps.length).fill(NaN);
  const starts = events.timestamps;
  events.endTimestamps.forEach((end, i) => {
    if (end !== MISSING_INT64) annotated.fill(ids[i], countBefore(timestamps, starts[i]), countBefore(timestamps, end));
  });
  return annotated;
}
