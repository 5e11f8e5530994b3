import type { FolderSource } from '../../io/tree/index.js';
import { asyncDispose } from '../../runtime/dispose.js';
import { describeValue, invalidInput, type Warning } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import type { Table } from '../../table/index.js';
import { chooseRecording, folderNameOf } from './choose.js';
import { Recording } from './model/recording.js';
import { openAll, openRules, whileOpening, type OpenOptions } from './open.js';

export { folderNameOf };

/** Several recordings: a project download or an enrichment from Pupil Cloud, or any folder of them. */
export class Dataset implements Iterable<Recording> {
  /** @internal */
  constructor(
    /** The path, URL or folder name. */
    readonly name: string,
    /** In the order of `sections.csv`, and otherwise of their folders' names. */
    readonly recordings: readonly Recording[],
    /** The rows of `sections.csv`, with all its columns; empty where there is no such file. */
    readonly sections: Table,
    /** About recordings that could not be opened, or that `sections.csv` lists and that are not there. */
    readonly warnings: readonly Warning[],
  ) {}

  /** The number of recordings. */
  get length(): number {
    return this.recordings.length;
  }

  /** A recording by its index, its id or the first eight characters of it, or its name. */
  recording(key: number | string): Recording {
    return chooseRecording(this.recordings, openRules.recording(key, 'The recording'), this.name);
  }

  /** The rows of `sections` that belong to a recording. */
  sectionsOf(recording: Recording): Table {
    const given: unknown = recording;
    if (!(given instanceof Recording)) throw invalidInput(`sectionsOf needs a recording, not ${describeValue(given)}.`);
    const ids = this.sections.texts('recording id');
    return this.sections.filter((row) => ids[row] === recording.id);
  }

  [Symbol.iterator](): Iterator<Recording> {
    return this.recordings.values();
  }

  /** Closes every recording. */
  async close(): Promise<void> {
    await Promise.all(this.recordings.map((recording) => recording.close()));
  }

  /** The same as `close`. */
  [asyncDispose](): Promise<void> {
    return this.close();
  }
}

/**
 * Opens every recording in a folder or zip, or with the option `recording` just one. One that cannot be opened is left
 * out, with a warning.
 */
export async function openDataset(source: FolderSource, options?: OpenOptions): Promise<Dataset> {
  const checked = readOptions('neon.openDataset', options, openRules);
  const { recording: key, clock, signal } = checked;
  return whileOpening(source, checked, async (root, folders) => {
    const { recordings, sections, warnings } = await openAll(root, folders, checked);
    const chosen = key === undefined ? recordings : [chooseRecording(recordings, key, root.name)];
    if (clock !== undefined && chosen.length > 1)
      throw invalidInput(
        'The option "clock" (--clock) is for one recording. Choose it with "recording" (--recording).',
      );
    const opened = clock === undefined ? chosen : [await chosen[0].onClock(clock, { signal })];
    // What is wrong with the others does not matter to one that was chosen.
    return new Dataset(root.name, opened, sections, key === undefined ? warnings : sections.warnings);
  });
}
