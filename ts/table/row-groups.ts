// Which rows of a table come from one recording, one section and one run of the clock.
import { CLOCK, RECORDING_ID, SECTION_ID, type Column } from './columns.js';

export const RECORDING_COLUMNS: readonly string[] = [SECTION_ID, RECORDING_ID];
/** The columns that divide a table into parts whose times cannot be compared. */
export const PART_COLUMNS: readonly string[] = [...RECORDING_COLUMNS, CLOCK];

/** Where a table keeps an id that is the same in every row. */
export const ID_KEYS = { [SECTION_ID]: 'sectionId', [RECORDING_ID]: 'recordingId' } as const;

/** The value that each of some columns has throughout a group of rows. */
export type Labels = ReadonlyMap<string, string | number>;

export interface RowGroup {
  /** In rising order. */
  readonly rows: Int32Array;
  readonly labels: Labels;
}

/** 0, 1, 2 and so on. */
export function allRows(length: number): Int32Array {
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) rows[row] = row;
  return rows;
}

type Cell = Column[number];

const isBlank = (cell: Cell): boolean => cell === '' || Number.isNaN(cell);

/**
 * The rows that agree in those of `keys` that are among the columns, in order of each group's first row. A blank cell
 * continues the one above it. There is no group where there is no such column, or no row.
 */
export function groupRows(columns: ReadonlyMap<string, Column>, keys: readonly string[]): RowGroup[] {
  const present = keys.flatMap((name) => {
    const values: ArrayLike<Cell> & Iterable<Cell> = columns.get(name) ?? [];
    for (const cell of values) if (!isBlank(cell)) return [{ name, values, current: cell }];
    return [];
  });
  const groups = new Map<string, { rows: number[]; labels: Labels }>();
  let rows: number[] | undefined;
  for (let row = 0; row < (present.at(0)?.values.length ?? 0); row++) {
    for (const key of present) {
      const cell = key.values[row];
      if (cell === key.current || isBlank(cell)) continue;
      key.current = cell;
      rows = undefined;
    }
    if (!rows) {
      const labels = new Map(
        present.map(({ name, current }) => [name, typeof current === 'bigint' ? String(current) : current]),
      );
      const id = JSON.stringify([...labels.values()]);
      const group = groups.get(id) ?? { rows: [], labels };
      groups.set(id, group);
      rows = group.rows;
    }
    rows.push(row);
  }
  return [...groups.values()].map((group) => ({ rows: Int32Array.from(group.rows), labels: group.labels }));
}

/** `recordingId` and `sectionId`, as far as the labels have them. */
export function idsAsMetadata(labels: Labels): Record<string, string> {
  return Object.fromEntries(
    Object.entries(ID_KEYS).flatMap(([name, key]) => (labels.has(name) ? [[key, String(labels.get(name))]] : [])),
  );
}
