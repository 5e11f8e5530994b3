// A table may hold several recordings or sections, and a recording's clock may have jumped. Times can be compared only
// within a part: one recording, one section and one run of the clock. Whatever uses time works part by part.
import { invalidInput, type Warning } from '../runtime/errors.js';
import { mergeWarnings } from '../runtime/warnings.js';
import { CLOCK, RECORDING_ID, SECTION_ID, stackRows, takeRows, type Column } from './columns.js';
import {
  allRows,
  groupRows,
  ID_KEYS,
  idsAsMetadata,
  PART_COLUMNS,
  RECORDING_COLUMNS,
  type Labels,
  type RowGroup,
} from './row-groups.js';
import type { Table, TableData } from './table.js';

/** Some rows of a table. */
export interface Part<T extends Table> {
  /** The rows, with every column. Its `metadata` has its `recordingId` and `sectionId`. */
  readonly table: T;
  /** Where they lie in the whole table, in rising order. */
  readonly rows: Int32Array;
  /** Its `section id`, `recording id` and `clock index`, as far as the table was split by such columns. */
  readonly labels: Labels;
  /** Whether the whole table has other recordings or sections too. */
  readonly pooled: boolean;
}

/** Its rows are listed only when they are asked for, which most work on a single part does not. */
function wholeOf<T extends Table>(table: T): Part<T> {
  let rows: Int32Array | undefined;
  return {
    table,
    get rows() {
      return (rows ??= allRows(table.length));
    },
    labels: new Map(),
    pooled: false,
  };
}

function split<T extends Table>(table: T, keys: readonly string[]): Part<T>[] {
  const groups = groupRows(table.toData().columns, keys);
  if (groups.length === 0) return [wholeOf(table)];
  const pooled = isPooled(groups);
  return groups.map(({ rows, labels }) => ({
    table: table.take(rows, { metadata: idsAsMetadata(labels) }),
    rows,
    labels,
    pooled,
  }));
}

const isPooled = (groups: readonly RowGroup[]): boolean =>
  RECORDING_COLUMNS.some((name) => groups.some(({ labels }) => labels.get(name) !== groups[0].labels.get(name)));

/** A part for each recording and section, which may still hold several clocks. There is always one at least. */
export const recordingParts = <T extends Table>(table: T): Part<T>[] => split(table, RECORDING_COLUMNS);

/** A part for each recording, section and run of the clock. The timestamps of each are rising. */
export const timeParts = <T extends Table>(table: T): Part<T>[] => split(table, PART_COLUMNS);

/** Whether a table holds more than one recording, section or run of the clock. */
export const hasSeveralParts = (table: Table): boolean =>
  PART_COLUMNS.some((name) => table.has(name)) && groupRows(table.toData().columns, PART_COLUMNS).length > 1;

/** For work that cannot be done recording by recording: refuses a table of several, and names the remedy. */
export function requireOneRecording(table: Table, owner: string): void {
  const { length } = groupRows(table.toData().columns, RECORDING_COLUMNS);
  if (length > 1) {
    throw invalidInput(
      `${owner} needs one recording, and the table holds ${length} recordings or sections. Take each by itself, with byRecording().`,
    );
  }
}

/** As `requireOneRecording`, and refuses a clock that jumps too. */
export function requireOnePart(table: Table, owner: string): void {
  requireOneRecording(table, owner);
  const { length } = groupRows(table.toData().columns, [CLOCK]);
  if (length > 1) {
    throw invalidInput(
      `${owner} needs one clock, and the table's clock jumps. Take each of its ${length} stretches by itself, with byClock() or --clock.`,
    );
  }
}

/** The id that a table states for all its rows. */
export function statedId(table: Table, name: keyof typeof ID_KEYS): string | undefined {
  const id = table.metadata[ID_KEYS[name]];
  return typeof id === 'string' ? id : undefined;
}

/** As `partnerOf`, but the rows' indices; `undefined` for all of them. */
export function partnerRows({ table, labels, pooled }: Part<Table>, other: Table): Int32Array | undefined {
  const groups = groupRows(other.toData().columns, PART_COLUMNS);
  const having = (among: RowGroup[], name: string, wanted: string | number | undefined): RowGroup[] =>
    among.filter((group) => wanted === undefined || String(group.labels.get(name) ?? wanted) === String(wanted));
  let kept = groups;
  // Two tables of one recording each were put together on purpose, such as the gaze of two people who talk.
  if (pooled || isPooled(groups)) {
    const recording = statedId(table, RECORDING_ID);
    const theirs = other.has(RECORDING_ID) ? undefined : statedId(other, RECORDING_ID);
    if (recording !== undefined && theirs !== undefined && recording !== theirs) return new Int32Array();
    const ofRecording = having(groups, RECORDING_ID, recording);
    // Each enrichment has sections of its own, so an id that the other table does not know says nothing.
    const ofSection = having(ofRecording, SECTION_ID, statedId(table, SECTION_ID));
    kept = ofSection.length > 0 ? ofSection : ofRecording;
  }
  kept = having(kept, CLOCK, labels.get(CLOCK));
  return kept.length === groups.length ? undefined : Int32Array.from(kept.flatMap(({ rows }) => [...rows])).sort();
}

/**
 * The rows of another table that go with a part, such as the blinks for a part of gaze: those with the same recording,
 * section and clock, as far as both tables say. They may be none.
 */
export function partnerOf<T extends Table>(part: Part<Table>, other: T): T {
  const rows = partnerRows(part, other);
  return rows ? other.take(rows) : other;
}

/** Warnings whose messages begin with the part that they are about. */
export function warningsAbout({ labels }: Part<Table>, warnings: readonly Warning[]): Warning[] {
  const which = [...labels].map(([name, value]) => `${name.split(' ')[0]} ${value}`).join(', ');
  return warnings.map((warning) => ({ ...warning, message: `In ${which}: ${warning.message}` }));
}

/** A column for each label, with the same value in every row. */
export function labelColumns(labels: Labels, length: number): Map<string, Column> {
  return new Map(
    [...labels].map(([name, value]) => [
      name,
      typeof value === 'number' ? new Float64Array(length).fill(value) : new Array<string>(length).fill(value),
    ]),
  );
}

/**
 * What `work` makes of each part, one after another, with the parts' labels as columns. The result is the two arguments
 * for the constructor of a `Table`, `Stream` or `Events`.
 */
export function stackParts<T extends Table>(parts: readonly Part<T>[], work: (part: Part<T>) => Table): TableData {
  const results = parts.map(work);
  const columns = results.map((result, i) => {
    const labels = labelColumns(parts[i].labels, result.length);
    const lacking = [...labels].filter(([name]) => !result.has(name));
    return new Map([...lacking, ...result.toData().columns, ...labels]);
  });
  const { options } = results[0].toData();
  const shared = Object.entries(options.metadata ?? {}).filter(
    ([key, value]) =>
      !Object.values<string>(ID_KEYS).includes(key) || results.every(({ metadata }) => metadata[key] === value),
  );
  return {
    columns: columns.length === 1 ? columns[0] : stackRows(columns),
    options: {
      ...options,
      metadata: Object.fromEntries(shared),
      warnings: mergeWarnings(...results.map(({ warnings }) => warnings)),
      copy: false,
    },
  };
}

/** The columns that `work` makes for the rows of each part, put together in the order of the whole table's rows. */
export function columnsByPart<T extends Table>(
  parts: readonly Part<T>[],
  work: (part: Part<T>) => ReadonlyMap<string, Column>,
): Map<string, Column> {
  const results = parts.map(work);
  if (results.length === 1) return new Map(results[0]);
  const places = new Int32Array(parts.reduce((sum, { rows }) => sum + rows.length, 0));
  let place = 0;
  for (const { rows } of parts) for (const row of rows) places[row] = place++;
  return new Map([...stackRows(results)].map(([name, values]) => [name, takeRows(values, places)]));
}
