import type { Warning } from '../../runtime/errors.js';
import type { ColumnInput } from '../../table/columns.js';
import type { Epoch, Events, Stream } from '../../table/index.js';

/** A column for each member that `names` lists, under the name that it gives. */
export function columnsOf<Row>(
  rows: readonly Row[],
  names: { readonly [Key in keyof Row]?: string },
): Record<string, ColumnInput> {
  const members = Object.entries(names) as [keyof Row, string][];
  return Object.fromEntries(members.map(([key, name]) => [name, rows.map((row) => row[key]) as ColumnInput]));
}

/** The columns that say which epoch each row of a result is about. */
export function epochColumns(epochs: readonly Epoch<Stream | Events>[]): Record<string, ColumnInput> {
  return columnsOf(epochs, { index: 'epoch index', description: 'epoch description', timestamp: 'timestamp [ns]' });
}

/** The warning, where `applies`, as a list to spread. */
export const warningIf = (applies: boolean, code: string, message: string): Warning[] =>
  applies ? [{ code, message }] : [];
