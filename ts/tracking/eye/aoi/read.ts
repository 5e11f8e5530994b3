import { readCsv } from '../../../io/csv/index.js';
import { jsonMember, readJson, type Json } from '../../../io/json.js';
import { readWhole, withSource, type ByteSource, type Source } from '../../../io/source.js';
import { decodeText } from '../../../io/text.js';
import { describeValue, invalidInput, type Warning } from '../../../runtime/errors.js';
import { isRecord, oneOf, readOptions, type Rule } from '../../../runtime/options.js';
import { Table, type Row } from '../../../table/table.js';
import { aoiColumns, aoiOf } from './row.js';
import type { Aoi } from './shapes.js';
import { endsInTotal } from './total-row.js';

/** Checked areas of interest, as plain data. */
export interface AoiSet {
  readonly aois: readonly Aoi[];
  readonly warnings: readonly Warning[];
}

/** What `readAois` gave, a table, or rows with the columns of a file, such as `{ name, x, y, width, height }`. */
export type AoiInput = AoiSet | Table | readonly object[];

export interface AoiFileOptions {
  /** The decimal mark of a CSV file whose numbers do not show it. */
  decimal?: '.' | ',';
}

const MAX_BYTES = 2 ** 22;

const ordinal = (row: number): string => `area ${row + 1}`;

function checkedSet(rows: unknown, name: string, warnings: readonly Warning[], placeOf = ordinal): AoiSet {
  if (!Array.isArray(rows)) throw invalidInput(`${name} must be a list of areas, not ${describeValue(rows)}.`);
  if (rows.length === 0) throw invalidInput(`${name} has no areas.`);
  return { aois: Array.from(rows, (row, i) => aoiOf(row, `${name}, ${placeOf(i)}`)), warnings };
}

export function aoiArgument(input: unknown): AoiSet {
  if (input instanceof Table) return withoutTotal(input.toRows(), 'The table', input.warnings);
  if (typeof input === 'string') throw invalidInput(`Read ${describeValue(input)} with eye.readAois first.`);
  if (!isRecord(input) || !('aois' in input)) return checkedSet(input, 'aois', []);
  return checkedSet(input.aois, 'aois', Array.isArray(input.warnings) ? (input.warnings as Warning[]) : []);
}

/** The rule of an option that takes areas. It leaves them checked, as an `AoiSet`. */
export const aoisRule: Rule<AoiInput> = (value) => aoiArgument(value);

/** The shapes of an optional option that takes areas. */
export const shapesOf = (input: AoiInput | undefined): readonly Aoi[] => (input ? aoiArgument(input).aois : []);

/** As `checkedSet`, for rows that may have come from a spreadsheet. */
function withoutTotal(rows: Row[], name: string, warnings: readonly Warning[], placeOf = ordinal): AoiSet {
  if (!endsInTotal(rows, (row) => `${name}, ${placeOf(row)}`)) return checkedSet(rows, name, warnings, placeOf);
  const message = `${name}, ${placeOf(rows.length - 1)} is a total and no area, so it was left out.`;
  return checkedSet(rows.slice(0, -1), name, [...warnings, { code: 'TOTAL_ROW', message }], placeOf);
}

async function fromFile(file: ByteSource, options: AoiFileOptions): Promise<AoiSet> {
  if (/^\s*([[{]|\/[/*])/.test(decodeText(await readWhole(file, MAX_BYTES), file.name).text)) {
    const { value, warnings } = await readJson(file);
    const rows: Json = jsonMember(value, 'aois', 'areas') ?? value;
    return checkedSet(rows, file.name, warnings);
  }
  const columns = aoiColumns().map((column) => ({ ...column, required: column.name === 'name' }));
  const csv = await readCsv(file, { ...options, columns, others: 'ignore' });
  return withoutTotal(new Table(csv.columns).toRows(), file.name, csv.warnings, (row) => `line ${csv.lineOf(row)}`);
}

/** Reads areas of interest from a CSV file with a row for each, or a JSON file with a list of them. */
export async function readAois(source: Source, options?: AoiFileOptions): Promise<AoiSet> {
  const checked = readOptions<AoiFileOptions>('eye.readAois', options, { decimal: oneOf('.', ',') });
  return withSource(source, (file) => fromFile(file, checked));
}
