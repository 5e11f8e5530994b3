// A recording's contents as its edits make them.
import { invalidInput } from '../../../runtime/errors.js';
import type { Events, Stream } from '../../../table/index.js';
import { NS_PER_S, toNanoseconds } from '../../../table/timestamps.js';
import { EVENT_NAMES, STREAM_NAMES, type Loader, type Loaders, type RecordingContents } from './contents.js';
import type { RecordingEdits } from '../edits/edits.js';
import { editedEvents } from '../edits/events.js';
import { withOffset } from '../edits/offset.js';
import { withinPart } from '../edits/part.js';

const PLACED = ['gaze', 'fixations', 'saccades'];

/** `whole` loads the tables as they were recorded. The videos stay as they are. */
export function editedContents(found: RecordingContents, whole: Loaders, edits: RecordingEdits): RecordingContents {
  const { events = [], fromS, toS, gazeOffsetPx } = edits;
  const { startTime, durationS, loaders } = found;
  const isCut = (fromS ?? toS) !== undefined;
  const [startS, endS] = [Math.max(fromS ?? 0, 0), Math.min(toS ?? Infinity, durationS ?? Infinity)];
  if (isCut && startS >= endS)
    throw invalidInput(`The part to analyse, from ${fromS ?? 0} s to ${toS ?? endS} s, lies outside the recording.`);
  const [from, to] = [fromS, toS].map((seconds) =>
    seconds === undefined ? undefined : startTime + toNanoseconds(seconds, NS_PER_S),
  );

  const sources = { ...whole };
  if (events.length > 0) sources.events = async (task) => editedEvents(await whole.events?.(task), events, startTime);
  const tables = [...STREAM_NAMES, ...EVENT_NAMES].flatMap((name) => {
    const load = sources[name];
    if (!load) return [];
    const edited: Loader<Stream | Events> = async (task) => {
      const loaded = await load(task);
      const table = isCut ? withinPart(loaded, { from, to }) : loaded;
      if (!gazeOffsetPx?.some(Boolean) || !PLACED.includes(name)) return table;
      return withOffset(table, gazeOffsetPx, await loaders.camera?.(task));
    };
    return [[name, edited] as const];
  });
  return {
    ...found,
    startTime: startTime + toNanoseconds(startS, NS_PER_S),
    durationS: Number.isFinite(endS) ? endS - startS : undefined,
    loaders: { ...loaders, ...(Object.fromEntries(tables) as Loaders) },
    edits,
  };
}
