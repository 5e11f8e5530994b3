import type { Source } from '../../io/source.js';
import { describeValue, invalidInput, type Warning } from '../../runtime/errors.js';
import { isRecord } from '../../runtime/options.js';
import { changesAnything, editsRule, type Edits } from './edits/edits.js';
import { readEdits } from './edits/file.js';
import { recordingsFor } from './edits/match.js';
import type { Recording } from './model/recording.js';

/** Each recording with its edits. Edits that fit none of them are the wrong file, which is an error. */
export async function applyEdits(
  recordings: readonly Recording[],
  given: Edits | Source | undefined,
): Promise<{ recordings: Recording[]; warnings: Warning[] }> {
  const edited = [...recordings];
  if (given === undefined) return { recordings: edited, warnings: [] };
  const isData = isRecord(given) && 'recordings' in given;
  const { recordings: entries } = isData ? editsRule(given, 'edits') : await readEdits(given as Source);
  const unused: string[] = [];
  for (const entry of entries.filter(changesAnything)) {
    const label = describeValue(entry.name ?? entry.id);
    const fitting = recordingsFor(entry, entries, recordings);
    if (fitting.length > 1)
      throw invalidInput(`The edits of ${label} fit ${fitting.length} recordings. Give a "name".`);
    if (fitting.length === 0) unused.push(label);
    for (const index of fitting.map((recording) => recordings.indexOf(recording)))
      edited[index] = edited[index].withEdits(entry);
  }
  if (unused.length === 0) return { recordings: edited, warnings: [] };
  if (entries.every((entry) => recordingsFor(entry, entries, recordings).length === 0))
    throw invalidInput(`The edits are for ${unused.join(', ')}, and none is for what was opened.`);
  const message = `The edits of ${unused.join(', ')} were not used, because no such recording is here.`;
  return { recordings: edited, warnings: [{ code: 'RECORDING_MISSING', message }] };
}
