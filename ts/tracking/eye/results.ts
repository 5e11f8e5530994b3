import type { Warning } from '../../runtime/errors.js';
import { CLOCK, RECORDING_ID, SECTION_ID, type ColumnInput } from '../../table/columns.js';
import { Table, type Epoch, type Events, type Stream } from '../../table/index.js';
import { timeParts, type Part } from '../../table/parts.js';
import { ID_KEYS, PART_COLUMNS, type Labels } from '../../table/row-groups.js';

const UUID_TAIL = /(?<=^[\da-f]{8})(-[\da-f]{4}){3}-[\da-f]{12}$/;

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

/** The recording, section and clock that an epoch was cut from, where its source has several. */
export function labelsOfEpoch({ data }: Epoch<Stream | Events>): Labels {
  if (data.length > 0) return timeParts(data)[0].labels;
  const ids = Object.entries(ID_KEYS).map(([name, key]) => [name, data.metadata[key]] as const);
  return new Map(ids.flatMap(([name, id]) => (data.has(name) && typeof id === 'string' ? [[name, id]] : [])));
}

/** The columns that say which recording, section and clock each row of a result is about. An ordinary table has none. */
export function partColumns(rows: readonly Labels[]): Record<string, ColumnInput> {
  const names = PART_COLUMNS.filter((name) => rows.some((labels) => labels.has(name)));
  return Object.fromEntries(names.map((name) => [name, rows.map((labels) => labels.get(name))]));
}

/** Pupil Cloud's ids are told apart by their first eight digits. */
export const shortId = (id: string): string => id.replace(UUID_TAIL, '');

/** A part in words, such as `recording 9a03ee47, clock 1`. */
export function partName(labels: Labels): string {
  const names = [RECORDING_ID, SECTION_ID, CLOCK].filter((name) => labels.has(name));
  return names.map((name) => `${name.split(' ')[0]} ${shortId(String(labels.get(name)))}`).join(', ');
}

/** Warnings that say which part they are about, where there are several. */
export function inPart({ labels }: Part<Table>, parts: readonly unknown[], warnings: readonly Warning[]): Warning[] {
  const prefix = parts.length > 1 ? `In ${partName(labels)}: ` : '';
  return warnings.map(({ code, message }) => ({ code, message: prefix + message }));
}

/** The result for one part, with warnings that say which. */
export function aboutPart(part: Part<Table>, parts: readonly unknown[], result: Table): Table {
  const { columns, options } = result.toData();
  return new Table(columns, { ...options, warnings: inPart(part, parts, result.warnings), copy: false });
}
