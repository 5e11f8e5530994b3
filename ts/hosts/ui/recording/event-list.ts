// A recording's events as the user's edits leave them, for showing and editing.
import type { EventEdit, EventPlace } from '../../../subpaths/neon.js';
import type { Events } from '../../../table/index.js';
import { NS_PER_S, since } from '../../../table/timestamps.js';
import { rowsOfEdits } from '../../../tracking/recording/edits/events.js';

/** Its time counts from the recording's start, as those of edits do. */
export interface ListedEvent extends EventPlace {
  /** Where the recording has it. */
  readonly was?: EventPlace;
  /** The index of its edit, or -1. */
  readonly edit: number;
}

/** The recording's own events and then the new ones, so that none changes its place in the list when it is moved. */
export function listEvents(
  recorded: Events | undefined,
  startTime: bigint,
  edits: readonly EventEdit[],
): ListedEvent[] {
  const events = recorded?.has('name') ? recorded : undefined;
  const rows = events ? rowsOfEdits(events, edits, startTime) : [];
  const times = events ? since(events.timestamps, startTime, NS_PER_S) : [];
  const own = (events?.texts('name') ?? []).flatMap((name, row) => {
    const [was, edit] = [{ name, timeS: times[row] }, rows.indexOf(row)];
    const changes = edit < 0 ? {} : edits[edit];
    return changes.remove ? [] : [{ name: changes.name ?? name, timeS: changes.timeS ?? was.timeS, was, edit }];
  });
  const added = edits.flatMap(({ name = '', timeS = 0, was }, edit) => (was ? [] : [{ name, timeS, edit }]));
  return [...own, ...added];
}

/** The edits after an event has been renamed or moved, or without `changes`, removed. */
export function afterEditing(
  edits: readonly EventEdit[],
  { name, timeS, was, edit }: ListedEvent,
  changes?: Partial<EventPlace>,
): EventEdit[] {
  const now = changes && { name, timeS, ...changes };
  const isAsRecorded = now?.name === was?.name && now?.timeS === was?.timeS;
  const replacement = isAsRecorded ? [] : [{ ...(was && { was }), ...(now ?? { remove: true }) }];
  return edit < 0 ? [...edits, ...replacement] : edits.toSpliced(edit, 1, ...replacement);
}
