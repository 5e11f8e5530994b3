import { marksFilling, QUATERNION, TIMESTAMP, type ColumnKind } from './columns.js';
import type { Table } from './table.js';

/** A table's columns, apart from its timestamps, by how their values combine. */
export interface Channels extends Readonly<Record<ColumnKind, readonly string[]>> {
  /** All four parts, or none: fewer are just numbers. */
  readonly quaternion: readonly string[];
}

export function channelsOf(table: Table, columns: readonly string[] = table.columns): Channels {
  const whole = QUATERNION.every((name) => columns.includes(name) && table.kindOf(name) === 'continuous');
  const quaternion: readonly string[] = whole ? QUATERNION : [];
  const ofKind = (kind: ColumnKind): string[] =>
    columns.filter((name) => name !== TIMESTAMP && !quaternion.includes(name) && table.kindOf(name) === kind);
  return { continuous: ofKind('continuous'), angle: ofKind('angle'), label: ofKind('label'), quaternion };
}

/** The columns that hold measurements, in the table's order. */
export const measuredColumns = (table: Table): string[] =>
  table.columns.filter((name) => table.kindOf(name) !== 'label');

/** The columns that are 1 where values were filled in. */
export const fillingFlags = (table: Table): string[] =>
  table.columns.filter((name) => marksFilling(name) && table.column(name) instanceof Float64Array);
