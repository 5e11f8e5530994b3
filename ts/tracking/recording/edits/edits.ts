// What a person changed about recordings, kept apart from their files.
import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { boolean, finiteNumber, text, type Rule } from '../../../runtime/options.js';
import { listOf, objectOf, pointOf } from '../../../runtime/structure-rules.js';

/** An event, by its name and its time in seconds from the recording's `startTime`. */
export interface EventPlace {
  readonly name: string;
  readonly timeS: number;
}

/** A new event has a `name` and a `timeS`. With `was`, one of the recording's own is renamed, moved or removed. */
export interface EventEdit extends Partial<EventPlace> {
  /** The event as the recording has it. */
  readonly was?: EventPlace;
  /** Leave that event out. */
  readonly remove?: boolean;
}

/** The edits of one recording. Times are in seconds from its `startTime`. */
export interface RecordingEdits {
  /** The recording's id. */
  readonly id?: string;
  /** The name of its folder or zip, which counts only where the id is missing or shared. */
  readonly name?: string;
  readonly events?: readonly EventEdit[];
  /** The start of the part to analyse. Every table is cut to that part, and `startTime` becomes its start. */
  readonly fromS?: number;
  /** The end of the part to analyse. */
  readonly toS?: number;
  /** Scene pixels to add to every gaze and fixation position, to the right and down. */
  readonly gazeOffsetPx?: readonly [x: number, y: number];
}

/** The edits of any number of recordings: what the app saves, and `readEdits` reads. */
export interface Edits {
  readonly recordings: readonly RecordingEdits[];
}

export const changesAnything = ({ events = [], fromS, toS, gazeOffsetPx }: RecordingEdits): boolean =>
  events.length > 0 || (fromS ?? toS) !== undefined || gazeOffsetPx?.some(Boolean) === true;

const eventName: Rule<string> = (value, name) => {
  if (text(value, name).trim() === '') throw invalidInput(`${name} is empty.`);
  return value as string;
};

const placeRules = { name: eventName, timeS: finiteNumber };

const eventEditRule: Rule<EventEdit> = (value, name) => {
  const was = objectOf<EventPlace>(placeRules, ['name', 'timeS']);
  const edit = objectOf<EventEdit>({ ...placeRules, was, remove: boolean }, [])(value, name);
  if (!edit.was && (edit.remove || edit.name === undefined || edit.timeS === undefined))
    throw invalidInput(`${name} needs "name" and "timeS" to add an event, or "was" to change one.`);
  return edit;
};

export const recordingEditsRule: Rule<RecordingEdits> = (value, name) => {
  const rules = {
    id: text,
    name: text,
    events: listOf(eventEditRule),
    fromS: finiteNumber,
    toS: finiteNumber,
    gazeOffsetPx: pointOf(finiteNumber),
  };
  const edits = objectOf<RecordingEdits>(rules, [])(value, name);
  const { fromS = -Infinity, toS = Infinity } = edits;
  if (fromS >= toS) throw invalidInput(`${name}: the part to analyse must end after it begins, not at ${toS} s.`);
  return edits;
};

export const editsRule: Rule<Edits> = (value, name) => {
  const edits = objectOf<Edits>({ recordings: listOf(recordingEditsRule) }, ['recordings'])(value, name);
  const seen = new Set<string>();
  for (const [i, { id, name: folder }] of edits.recordings.entries()) {
    if ((id ?? folder) === undefined) throw invalidInput(`${name}.recordings[${i}] needs an "id" or a "name".`);
    const key = JSON.stringify([id, folder]);
    if (seen.has(key)) throw invalidInput(`${name} lists the recording ${describeValue(folder ?? id)} twice.`);
    seen.add(key);
  }
  return edits;
};
