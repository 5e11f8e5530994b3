import { describeValue, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { LenientDecoder, nameKey } from '../text.js';
import type { CellType, CsvColumn } from './columns.js';
import { unguard } from './formula-guard.js';
import { isMissing, looksNumeric } from './numbers.js';
import { isBlank, splitRecord, type CsvRecord } from './records.js';

/** Rarer marks first: a file with semicolons often has commas too, in its numbers. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
/** Taken where nothing splits the rows, so that a comma may be a decimal mark. */
const SINGLE_COLUMN = ';';
const SAMPLE_RECORDS = 100;
/** As many as a spreadsheet has. */
const MAX_COLUMNS = 2 ** 14;

/** What the caller knows about a file's columns. */
export interface CsvSchema {
  readonly columns?: readonly CsvColumn[];
  /** Names the columns of a file that has only numbers. Without it, or where it returns nothing, a header is needed. */
  readonly headerless?: (columnCount: number) => readonly string[] | undefined;
  /**
   * Allows a row of units between the header and the numbers. Gives a column's name with the unit in it, or nothing
   * where the cell is no unit of that column.
   */
  readonly withUnit?: (name: string, cell: string) => string | undefined;
  /** What becomes of columns that `columns` does not list. Default: `'keep'`, as numbers where all cells are. */
  readonly others?: 'keep' | 'ignore';
  /** Parses no columns but those that are `wanted`, which the file must have, and those in `also`. Default: all. */
  readonly only?: { readonly wanted: readonly string[]; readonly also: readonly string[] };
}

/** A column as the file has it. */
export interface Field extends Omit<CsvColumn, 'type'> {
  readonly type: CellType | 'ignored';
  /** The type is a guess from the first rows. */
  readonly guessed?: boolean;
  readonly unnamed?: boolean;
}

export interface Layout {
  readonly delimiter: string;
  readonly fields: readonly Field[];
  readonly hasHeader: boolean;
  /** The byte and line at which the rows begin. */
  readonly start: number;
  readonly line: number;
  /** About names that reach the caller in a guessed encoding. */
  readonly warnings: readonly Warning[];
}

interface Line {
  readonly cells: string[];
  readonly start: number;
  readonly next: number;
  readonly line: number;
  readonly lines: number;
  readonly ending: CsvRecord['ending'];
}

/** The first records that hold anything, as one delimiter splits them. */
function sample(head: Uint8Array, final: boolean, delimiter: string): Line[] {
  const found: Line[] = [];
  const decoder = new LenientDecoder();
  for (let start = 0, line = 1; start < head.length && found.length < SAMPLE_RECORDS;) {
    const record = splitRecord(head, start, delimiter, final, decoder);
    if (!record) break;
    if (!isBlank(record) && !/^sep=.?$/i.test(record.cells[0])) found.push({ ...record, start, line });
    start = record.next;
    line += record.lines;
  }
  return found;
}

const filled = ({ cells }: Line): string[] => cells.filter(Boolean);
const width = ({ cells }: Line): number => cells.findLastIndex(Boolean) + 1;
const isNumeric = (line: Line): boolean =>
  line.cells.some(looksNumeric) && line.cells.every((cell) => looksNumeric(cell) || isMissing(cell));

interface Candidate {
  readonly delimiter: string;
  readonly header?: Line;
  readonly rows: Line[];
  /** How many known names the header has. */
  readonly known: number;
  readonly width: number;
}

/**
 * The index of the header among the lines above the first row of numbers, or -1. It is the first line that is as wide as
 * the table, unless another shows itself to be the header: by a name that the table must have, or by the name of a
 * column of numbers above a number.
 */
function headerIndex(
  lines: readonly Line[],
  count: number,
  usual: number,
  namesIn: (line: Line) => (CsvColumn | undefined)[],
): number {
  const above = lines.slice(0, count);
  const signs = above.map(
    (line, i) =>
      namesIn(line).filter(
        (column, place) =>
          column &&
          (column.required || (column.type !== 'text' && looksNumeric(lines.at(i + 1)?.cells.at(place) ?? ''))),
      ).length,
  );
  const most = Math.max(0, ...signs);
  if (most > 0) return signs.indexOf(most);
  const wide = above.findIndex(
    (line) => width(line) >= usual && filled(line).length >= Math.max(usual - 1, Math.min(usual, 2)),
  );
  return wide >= 0 ? wide : above.findIndex((line) => namesIn(line).some(Boolean));
}

/** The two lines above the first row of numbers as one header, if the lower has a unit. */
function headerWithUnits(lines: readonly Line[], firstNumeric: number, { withUnit }: CsvSchema): Line | undefined {
  if (!withUnit || firstNumeric < 2) return undefined;
  const [upper, lower] = lines.slice(firstNumeric - 2);
  const renamed = upper.cells.map((name, i) => withUnit(name, lower.cells.at(i) ?? ''));
  if (!renamed.some(Boolean) || lower.cells.some(looksNumeric)) return undefined;
  const cells = renamed.map((name, i) => name ?? upper.cells[i]);
  return { ...upper, cells, next: lower.next, lines: lower.line + lower.lines - upper.line };
}

function candidate(
  lines: Line[],
  delimiter: string,
  known: ReadonlyMap<string, CsvColumn>,
  schema: CsvSchema,
): Candidate {
  const firstNumeric = lines.findIndex(isNumeric);
  const namesIn = ({ cells }: Line): (CsvColumn | undefined)[] => cells.map((cell) => known.get(nameKey(cell)));
  const joined = headerWithUnits(lines, firstNumeric, schema);
  if (joined) {
    const names = [...namesIn(lines[firstNumeric - 2]), ...namesIn(lines[firstNumeric - 1])].filter(Boolean).length;
    return { delimiter, header: joined, rows: lines.slice(firstNumeric), known: names, width: width(joined) };
  }
  // The median keeps a title, a note or one damaged row from deciding how wide the table is.
  const widths = lines.slice(Math.max(firstNumeric, 0)).map(width);
  const usual = widths.sort((a, b) => a - b).at(widths.length >> 1) ?? 0;
  const at = headerIndex(lines, firstNumeric < 0 ? lines.length : firstNumeric, usual, namesIn);
  const startsWithNumber = (line: Line): boolean => looksNumeric(line.cells.at(0) ?? '');
  if (at < 0) {
    // A row with a typing error, just above the first clean one, is a row and not a title.
    let first = Math.max(firstNumeric, 0);
    while (first > 0 && startsWithNumber(lines[first - 1])) first--;
    return { delimiter, rows: lines.slice(first), known: 0, width: usual };
  }
  const header = lines[at];
  const names = namesIn(header).filter(Boolean).length;
  if (names === 0 && startsWithNumber(header)) return { delimiter, rows: lines.slice(at), known: 0, width: usual };
  return { delimiter, header, rows: lines.slice(at + 1), known: names, width: names > 0 ? width(header) : usual };
}

/** The fields, of which those that nobody asked for are ignored. */
function onlyWanted(fields: readonly Field[], { only }: CsvSchema, file: string): readonly Field[] {
  if (!only) return fields;
  const present = fields.map(({ name }) => name);
  const absent = only.wanted.find((name) => !present.includes(name));
  if (absent !== undefined) {
    const message = `${file} has no column ${describeValue(absent)}. The columns are: ${present.join(', ')}.`;
    throw new PhysiolensError('NOT_FOUND', message);
  }
  const kept = [...only.wanted, ...only.also];
  return fields.map((field) => (kept.includes(field.name) ? field : { ...field, type: 'ignored', filled: false }));
}

function guessType(name: string, cells: string[]): CellType {
  const values = cells.filter((cell) => !isMissing(cell));
  if (/\[ns\]$/i.test(name)) return 'int64';
  // As numbers, serials would lose their leading zeros or their last digits.
  return values.some((cell) => /^(0\d+|\d{17,})$/.test(cell)) ? 'text' : 'number';
}

/** Finds the delimiter, the header and the columns' types from the beginning of a file. */
export function detectLayout(head: Uint8Array, final: boolean, name: string, schema: CsvSchema): Layout {
  const { columns = [], headerless, others = 'keep' } = schema;
  const known = new Map(
    columns.flatMap((column) =>
      [column.name, ...(column.aliases ?? [])].map((text) => [nameKey(text), column] as const),
    ),
  );
  const split = (delimiter: string): Candidate => candidate(sample(head, final, delimiter), delimiter, known, schema);
  const single = split(SINGLE_COLUMN);
  const occurring = DELIMITERS.filter((delimiter) => head.includes(delimiter.charCodeAt(0)));
  const candidates = occurring.map((delimiter) => (delimiter === SINGLE_COLUMN ? single : split(delimiter)));
  // Spaces split any sentence, so they count only above numbers.
  const splitting = candidates.filter((one) => one.width > 1 && (one.delimiter !== ' ' || one.rows.some(isNumeric)));
  const mostKnown = Math.max(...[single, ...splitting].map((one) => one.known));
  const chosen = splitting.find((one) => one.known === mostKnown) ?? single;
  const { delimiter, header, rows } = chosen;

  const fail = (line: Line | undefined, why: string): never => {
    throw new PhysiolensError('INVALID_INPUT', line ? `${name}, line ${line.line}: ${why}.` : `${name} ${why}.`);
  };
  const first = header ?? rows.at(0) ?? fail(undefined, 'is empty');
  if (first.ending === 'quote') fail(first, 'a quote is opened and never closed');
  const expected = columns.filter(({ required }) => required).map((column) => `"${column.name}"`);
  const names =
    header?.cells.map(unguard) ??
    headerless?.(chosen.width) ??
    fail(
      first,
      `a header is needed above these ${chosen.width} columns${expected.length ? `, with ${expected.join(', ')}` : ''}`,
    );

  if (names.length > MAX_COLUMNS)
    throw new PhysiolensError('LIMIT_EXCEEDED', `${name} has ${names.length} columns; the limit is ${MAX_COLUMNS}.`);

  const all = names.map((text, i): Field => {
    const column = known.get(nameKey(text));
    if (column) return { ...column, type: column.type ?? 'number' };
    const type =
      others === 'keep'
        ? guessType(
            text,
            rows.map(({ cells }) => cells.at(i) ?? ''),
          )
        : 'ignored';
    const traits = { guessed: type === 'number', dispensable: true, unnamed: !text, sparse: !text };
    return { name: text.trim() || `column ${i + 1}`, type, ...traits };
  });
  const kept = all.filter(({ type }) => type !== 'ignored').map((field) => field.name);
  const seen = new Set<string>();
  const twice = kept.find((text) => seen.size === seen.add(text).size);
  if (twice !== undefined) fail(first, `two columns stand for ${describeValue(twice)}. Remove or rename one`);
  const absent = columns.find((column) => column.required && !kept.includes(column.name));
  if (absent) {
    const present = names.filter(Boolean).slice(0, 30).map(describeValue).join(', ');
    fail(first, `there is no column "${absent.name}". The columns are ${present}`);
  }
  const fields = onlyWanted(all, schema, name);
  if (!header) return { delimiter, fields, hasHeader: false, start: first.start, line: first.line, warnings: [] };
  const decoder = new LenientDecoder();
  if (fields.some((field) => field.type !== 'ignored' && /[^\0-\x7f]/.test(field.name)))
    splitRecord(head, header.start, delimiter, final, decoder);
  const line = header.line + header.lines;
  return { delimiter, fields, hasHeader: true, start: header.next, line, warnings: decoder.warnings(name) };
}
