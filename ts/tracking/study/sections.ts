// A section is a stretch of a recording in Pupil Cloud. People add their conditions to the table of them.
import { readCsv, type CsvColumn } from '../../io/csv/index.js';
import { MISSING_INT64 } from '../../io/csv/columns.js';
import { withSource, type Source } from '../../io/source.js';
import { PhysiolensError } from '../../runtime/errors.js';
import { RECORDING_ID, SECTION_ID, takeRows, TIMESTAMP, type Column } from '../../table/columns.js';
import { Events } from '../../table/events.js';
import { Table } from '../../table/table.js';
import type { Trials } from '../eye/trials.js';
import { SECTION_EVENTS, SECTION_TIMES } from '../recording/cloud/sections.js';

export async function readSectionsFile(source: Source, decimal: '.' | ',' | undefined): Promise<Table> {
  const known: CsvColumn[] = [
    { name: 'recording', aliases: ['folder', 'recording folder'], type: 'text' },
    ...[RECORDING_ID, SECTION_ID, ...SECTION_EVENTS].map((name): CsvColumn => ({ name, type: 'text' })),
    ...SECTION_TIMES.map((name): CsvColumn => ({ name, type: 'int64', dispensable: true })),
  ];
  const { columns, warnings } = await withSource(source, (file) => readCsv(file, { columns: known, decimal }));
  return new Table(columns, { warnings, copy: false });
}

export interface Section {
  readonly id: string;
  readonly name: string;
  readonly start: bigint;
  readonly end: bigint;
}

/** The rows of a recording's sections are known by their id, or else by their place. */
export const sectionIds = (sections: Table): string[] =>
  Array.from(
    { length: sections.length },
    (_, row) => (sections.has(SECTION_ID) && sections.texts(SECTION_ID)[row]) || String(row + 1),
  );

/**
 * The stretches of a recording that has several sections. Where a spreadsheet has rounded their times, those of their
 * events stand in: the first section that names an event takes its first occurrence, and so on.
 */
export function timedSections(sections: Table, events: Events | undefined): Section[] {
  const eventName = (side: number, row: number): string | undefined =>
    sections.has(SECTION_EVENTS[side]) ? sections.texts(SECTION_EVENTS[side])[row] : undefined;
  const stated = (side: number, row: number): bigint | undefined =>
    sections.has(SECTION_TIMES[side])
      ? sections
          .column(SECTION_TIMES[side])
          .subarray(row, row + 1)
          .find((at) => at !== MISSING_INT64)
      : undefined;
  const timesOf = (name: string | undefined): bigint[] =>
    events?.has('name') ? [...events.timestamps].filter((_, row) => events.texts('name')[row] === name) : [];
  const ids = sectionIds(sections);
  return ids.map((id, row) => {
    const name = eventName(0, row);
    const earlier = ids
      .slice(0, row)
      .filter((_, other) => [0, 1].every((side) => eventName(side, other) === eventName(side, row)));
    const start = stated(0, row) ?? timesOf(name).at(earlier.length);
    const end = stated(1, row) ?? timesOf(eventName(1, row)).find((at) => at > (start ?? at));
    if (start !== undefined && end !== undefined) return { id, name: name ?? id, start, end };
    throw new PhysiolensError(
      'NOT_FOUND',
      `The recording has ${ids.length} sections, and neither times nor events say when the section ${id} is.`,
    );
  });
}

/** Each section as a trial. */
export function sectionTrials(sections: readonly Section[]): Trials {
  const inOrder = sections.toSorted((a, b) => Number(a.start - b.start));
  const starts = new Events({
    [TIMESTAMP]: inOrder.map(({ start }) => start),
    [SECTION_ID]: inOrder.map(({ id }) => id),
    name: inOrder.map(({ name }) => name),
  });
  return { starts, beforeNs: 0n, afterNs: inOrder.map(({ start, end }) => end - start) };
}

/**
 * The columns of one recording's sections, for rows that name their section or none. A row that names none gets what
 * all the sections agree on.
 */
export function sectionColumns(sections: Table, named: readonly string[]): Map<string, Column> {
  // A table without rows has lost the types of its columns.
  if (sections.length === 0) return new Map();
  const ids = sectionIds(sections);
  const columns = [...sections.toData().columns].map(([name, values]) => {
    const cells: unknown[] = [...values];
    const shared = cells.every((cell) => Object.is(cell, cells[0])) ? 0 : -1;
    return [
      name,
      takeRows(
        values,
        named.map((id) => (ids.includes(id) ? ids.indexOf(id) : shared)),
      ),
    ] as const;
  });
  return new Map(columns);
}
