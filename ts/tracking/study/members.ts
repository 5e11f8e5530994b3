// The recordings of a study: their names, their rows of the sections, and which of them a run is to analyse.
import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { RECORDING_ID } from '../../table/columns.js';
import { Table } from '../../table/table.js';
import { warningIf } from '../eye/results.js';
import { chooseRecording } from '../recording/choose.js';
import type { Dataset } from '../recording/dataset.js';
import type { Recording } from '../recording/model/recording.js';
import type { StudyOptions } from './options.js';
import { readSectionsFile } from './sections.js';

export const RECORDING = 'recording';

export interface Member {
  readonly recording: Recording;
  /** Its folder's name, with those above it where that is not enough to tell it from the others. */
  readonly name: string;
  /** The name as it can stand in a file's name on any system, and as unique. */
  readonly stem: string;
  /** Its rows of the sections. */
  readonly sections: Table;
}

/** Names that differ only in case are one file on some systems. */
function madeUnique(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let count = 2; taken.has(unique.toLowerCase()); count++) unique = `${name}-${count}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

export const fileStems = (names: readonly string[]): string[] =>
  madeUnique(names.map((name) => name.replace(/[^\p{L}\p{N}._=+-]+|^[.-]+/gu, '_').slice(-80) || '_'));

/** Pupil Core calls its folders 000, 001 and so on, in a folder for each day or person. */
export function namesOf(dataset: { name: string; recordings: readonly { name: string }[] }): string[] {
  const { name: root, recordings } = dataset;
  const paths = recordings.map(({ name }) => name.split(/[\\/]/).filter(Boolean));
  const rootDepth = root.split(/[\\/]/).filter(Boolean).length;
  const last = paths.map((steps) => steps.at(-1) ?? '');
  const enough = new Set(last).size === last.length && !last.some((name) => /^\d{3}$/.test(name));
  return madeUnique(enough ? last : paths.map((steps, i) => steps.slice(rootDepth).join('/') || last[i]));
}

const textsOf = (table: Table, name: string): string[] =>
  table.has(name) ? Array.from(table.column(name) as ArrayLike<unknown>, String) : [];

export interface Members {
  readonly all: Member[];
  /** The whole table of sections. */
  readonly sections: Table;
  readonly warnings: Warning[];
}

export async function readMembers(dataset: Dataset, options: StudyOptions): Promise<Members> {
  const given = options.sections;
  const sections =
    given === undefined
      ? dataset.sections
      : given instanceof Table
        ? given
        : await readSectionsFile(given, options.open?.decimal);
  if (!sections.has(RECORDING_ID) && !sections.has(RECORDING))
    throw new PhysiolensError(
      'NOT_FOUND',
      `The sections need a column "${RECORDING_ID}" or "${RECORDING}". They have: ${sections.columns.join(', ')}.`,
    );
  const [ids, folders] = [textsOf(sections, RECORDING_ID), textsOf(sections, RECORDING)];
  const names = namesOf(dataset);
  const stems = fileStems(names);
  const all = dataset.recordings.map((recording, i) => ({
    recording,
    name: names[i],
    stem: stems[i],
    sections: sections.filter((row) => (folders[row] ? folders[row] === names[i] : ids[row] === recording.id)),
  }));
  const unlisted = all.filter((member) => member.sections.length === 0).map(({ name }) => name);
  const twins = all.filter(
    ({ recording: { id } }) => id !== undefined && all.filter((other) => other.recording.id === id).length > 1,
  );
  const warnings = [
    ...sections.warnings,
    ...warningIf(
      sections.length > 0 && unlisted.length > 0,
      'NOT_IN_SECTIONS',
      `The sections have no row for ${unlisted.join(', ')}, whose columns from them are empty.`,
    ),
    ...warningIf(
      twins.length > 0,
      'REPEATED_RECORDING',
      `Some recordings have the same id, and may be copies that count twice: ${twins.map(({ name }) => name).join(', ')}.`,
    ),
  ];
  return { all, sections, warnings };
}

/** Those that the options `recording` and `job` choose. */
export function chosenMembers(all: readonly Member[], { recording, job }: StudyOptions, where: string): Member[] {
  if (recording !== undefined && job) throw invalidInput('Choose one recording or one job, not both.');
  if (recording === undefined) return all.filter((_, index) => !job || index % job[1] === job[0] - 1);
  const named = all.find(({ stem }) => stem === recording) ?? all.find(({ name }) => name === recording);
  const chosen =
    named?.recording ??
    chooseRecording(
      all.map((member) => member.recording),
      recording,
      where,
    );
  return all.filter((member) => member.recording === chosen);
}
