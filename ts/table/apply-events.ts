import type { Warning } from '../runtime/errors.js';
import { mergeWarnings } from '../runtime/warnings.js';
import { clockSpans, placedOnClocks } from './clock-spans.js';
import { TIMESTAMP } from './columns.js';
import type { Events } from './events.js';
import { columnsByPart, partnerOf, recordingParts, timeParts, warningsAbout } from './parts.js';
import type { Retimed } from './retime.js';
import type { Table } from './table.js';
import { eventsOnOtherClock, openEventWarnings } from './unused-events.js';

/** The columns that `work` makes of each part of a stream and its own events, and what the stream inherits from them. */
export function applyEvents<T extends Table>(
  stream: T,
  events: Events,
  work: (part: T, own: Events) => Retimed,
): Retimed {
  const warnings: Warning[] = [...events.warnings, ...openEventWarnings(events)];
  const far: Warning[][] = [];
  const recordings = recordingParts(stream);
  const columns = columnsByPart(recordings, (recording) => {
    const placed = placedOnClocks(partnerOf(recording, events), clockSpans(recording.table));
    warnings.push(...placed.warnings);
    if (placed.length === 0 && events.length > 0 && recordings.length === 1)
      warnings.push({
        code: 'EVENTS_UNUSED',
        message: 'The events are of other recordings, so they apply to no sample.',
      });
    const parts = timeParts(recording.table);
    return columnsByPart(parts, (part) => {
      const own = partnerOf(part, placed);
      const result = work(part.table, own);
      if (own.length > 0) far.push(eventsOnOtherClock(own, part.table.column(TIMESTAMP)));
      warnings.push(...(recording.pooled || parts.length > 1 ? warningsAbout(part, result.warnings) : result.warnings));
      return result.columns;
    });
  });
  return { columns, warnings: mergeWarnings(warnings, far.every(({ length }) => length > 0) ? far.flat() : []) };
}
