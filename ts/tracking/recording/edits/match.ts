// Which recording each entry of the edits is for.
import type { RecordingEdits } from './edits.js';

/** What tells a recording from the others. `name` is its path. */
export interface Identity {
  readonly id: string | undefined;
  readonly name: string;
}

const endsIn = (path: string, name: string): boolean =>
  `/${path.replaceAll('\\', '/').replace(/\/+$/, '')}`.endsWith(`/${name}`);

/** The recordings that an entry fits. Folders get renamed, so a name only counts where the id leaves a doubt. */
export function recordingsFor<T extends Identity>(
  entry: RecordingEdits,
  entries: readonly RecordingEdits[],
  recordings: readonly T[],
): T[] {
  const { id, name } = entry;
  const fitting = recordings.filter((recording) => id === undefined || recording.id === id);
  const certain = id !== undefined && fitting.length === 1 && entries.filter((other) => other.id === id).length === 1;
  return certain || name === undefined ? fitting : fitting.filter((recording) => endsIn(recording.name, name));
}
