import { MISSING_INT64 } from './columns.js';
import { guard } from './formula-guard.js';

/** `null`, `undefined` and `NaN` are missing. */
export type Cell = number | bigint | string | boolean | null | undefined;

export interface CsvFormat {
  /** Default: a comma. */
  readonly delimiter?: ',' | '\t';
  /** Whether the names come first. Default: true. */
  readonly header?: boolean;
  /** What a missing value is written as. Default: nothing. */
  readonly missing?: string;
  /** Put an apostrophe before text that a spreadsheet would run as a formula; `readCsv` removes it. Default: true. */
  readonly guardFormulas?: boolean;
}

/** Columns of equal length, each with its name: a `Map`, or `Object.entries` of an object. */
export type NamedColumns = Iterable<readonly [string, ArrayLike<Cell>]>;

const ROWS_PER_CHUNK = 4096;

/** Yields a CSV file in pieces, for `writeFile`. Numbers have the fewest digits that read back exactly. */
export function* csvChunks(columns: NamedColumns, format: CsvFormat = {}): Generator<string> {
  const { delimiter = ',', header = true, missing = '', guardFormulas = true } = format;
  const entries = [...columns];
  // Other delimiters are quoted too, so that no reader takes them for this file's.
  const needsQuotes = delimiter === ',' ? /[",;|\t\r\n]|^[\s#]|\s$/ : /^"|[\t\r\n]/;
  const cell = (value: Cell): string => {
    if (typeof value === 'number') return Number.isNaN(value) ? missing : Object.is(value, -0) ? '-0' : String(value);
    if (value === null || value === undefined || value === '' || value === MISSING_INT64) return missing;
    if (typeof value !== 'string') return String(value);
    const text = guardFormulas ? guard(value) : value;
    return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  if (header) yield `${entries.map(([name]) => cell(name)).join(delimiter)}\n`;
  const values = entries.map(([, column]) => column);
  const length = values.at(0)?.length ?? 0;
  for (let first = 0; first < length; first += ROWS_PER_CHUNK) {
    const lines: string[] = [];
    for (let row = first; row < Math.min(first + ROWS_PER_CHUNK, length); row++) {
      let line = cell(values[0][row]);
      for (let i = 1; i < values.length; i++) line += delimiter + cell(values[i][row]);
      // Nothing but delimiters would be skipped as no row at all.
      if (line.length < values.length) line = (typeof values[0][row] === 'string' ? '""' : 'NaN') + line;
      lines.push(line);
    }
    yield `${lines.join('\n')}\n`;
  }
}

/** A whole CSV file as one string. */
export function formatCsv(columns: NamedColumns, format?: CsvFormat): string {
  return [...csvChunks(columns, format)].join('');
}
