import { MISSING_INT64 } from '../io/csv/columns.js';
import { csvChunks } from '../io/csv/write.js';
import type { JsonObject } from '../io/json.js';
import { outputPath, saveRules, writeFile, type SaveOptions } from '../io/output.js';
import { describeValue, invalidInput, PhysiolensError, type Warning } from '../runtime/errors.js';
import { nearestName } from '../runtime/nearest-name.js';
import { boolean, isRecord, oneOf, readOptions, rule, text, type Rule, type Rules } from '../runtime/options.js';
import { mergeWarnings } from '../runtime/warnings.js';
import { encodeArrow } from './arrow.js';
import {
  CLOCK,
  entriesOf,
  holdsLabels,
  kindByName,
  rowsWhere,
  sliceRows,
  takeRows,
  toColumn,
  type Column,
  type ColumnKind,
  type ColumnsInput,
} from './columns.js';
import { groupRows, idsAsMetadata, PART_COLUMNS, RECORDING_COLUMNS } from './row-groups.js';
import { columnsFromJson, columnsToJson, type TableJson } from './table-json.js';

export interface TableOptions {
  /** Plain data about the table, which tables made from it keep. */
  metadata?: JsonObject;
  /** What was repaired or is in doubt, which tables made from this one keep. */
  warnings?: readonly Warning[];
  /** Overrides what a column's name and type say about how its values combine. See `Table.kindOf`. */
  kinds?: Readonly<Record<string, ColumnKind>>;
  /** With `false`, the table takes over the caller's arrays, which must then be left alone. Default: true. */
  copy?: boolean;
}

export interface CsvWriteOptions {
  /** Put an apostrophe before text that a spreadsheet would run as a formula; reading removes it. Default: true. */
  guardFormulas?: boolean;
}

/** A table as plain data, which can be posted to a worker. `new Table(data.columns, data.options)` restores it. */
export interface TableData<Options = TableOptions> {
  readonly columns: Map<string, Column>;
  readonly options: Options;
}

/** One row by column name. A missing timestamp is `null`. */
export type Row = Record<string, number | bigint | string | null>;

const record = rule('an object', isRecord);
const columnKind = oneOf('continuous', 'angle', 'label');

export const tableRules: Rules<TableOptions> = {
  metadata: record as Rule<JsonObject>,
  warnings: rule('an array of warnings', (value): value is Warning[] => Array.isArray(value)),
  kinds: (value, name) =>
    Object.fromEntries(
      Object.entries(record(value, name)).map(([key, kind]) => [key, columnKind(kind, `${name}["${key}"]`)]),
    ),
  copy: boolean,
};

export const optionsFromJson = ({ metadata, warnings, kinds }: TableJson): TableOptions => ({
  metadata,
  warnings,
  kinds,
  copy: false,
});

/** One name, or several. */
export const names: Rule<string[]> = (value, name) =>
  Array.isArray(value) ? value.map((item, i) => text(item, `${name}[${i}]`)) : [text(value, name)];

/**
 * Named columns of equal length. A table never changes: its methods return new tables, which share arrays with it
 * where they can, so do not write into an array that a table gave you.
 */
export class Table {
  /** The number of rows. */
  readonly length: number;
  /** The columns' names, in order. */
  readonly columns: readonly string[];
  /** Plain data about the table, such as `recordingId`. */
  readonly metadata: JsonObject;
  /** What was repaired or is in doubt, from reading and from every step since. */
  readonly warnings: readonly Warning[];
  readonly #data = new Map<string, Column>();
  readonly #kinds: Map<string, ColumnKind>;

  /** Takes arrays of one length. A column whose name ends in `[ns]` needs `bigint`s; `null` is a missing value. */
  constructor(columns: ColumnsInput, options?: TableOptions) {
    const { metadata = {}, warnings = [], kinds = {}, copy = true } = readOptions('Table', options, tableRules);
    this.#kinds = new Map(Object.entries(kinds));
    let length: number | undefined;
    for (const [name, values] of entriesOf(columns)) {
      const column = toColumn(name, values, copy);
      length ??= column.length;
      if (this.#data.has(name)) throw invalidInput(`The column "${name}" is given twice.`);
      if (column.length !== length) {
        throw invalidInput(`The column "${name}" has ${column.length} values, where those before it have ${length}.`);
      }
      this.#data.set(name, column);
      if (column instanceof Float64Array && holdsLabels(values) && !this.#kinds.has(name))
        this.#kinds.set(name, 'label');
    }
    this.length = length ?? 0;
    this.columns = Object.freeze([...this.#data.keys()]);
    this.metadata = metadata;
    this.warnings = warnings;
  }

  /** Whether there is a column of this name. */
  has(name: string): boolean {
    return this.#data.has(name);
  }

  /** A column's values: a `BigInt64Array` for nanoseconds, a `Float64Array` for other numbers, or strings. */
  column(name: `${string}[ns]`): BigInt64Array;
  column(name: string): Column;
  column(name: string): Column {
    const column = this.#data.get(text(name, 'The name of a column'));
    if (column) return column;
    const nearest = nearestName(name, this.columns);
    const help =
      nearest === undefined ? '' : ` Did you mean "${nearest}"? The columns are: ${this.columns.join(', ')}.`;
    throw new PhysiolensError('NOT_FOUND', `There is no column ${describeValue(name)}.${help}`);
  }

  /** A column that must hold numbers. */
  numbers(name: string): Float64Array {
    const column = this.column(name);
    if (column instanceof Float64Array) return column;
    throw invalidInput(
      `The column "${name}" holds ${Array.isArray(column) ? 'text' : '64-bit integers'}, not numbers.`,
    );
  }

  /** A column that must hold text. */
  texts(name: string): readonly string[] {
    const column = this.column(name);
    if (column.length === 0) return [];
    if (column instanceof Float64Array || column instanceof BigInt64Array) {
      throw invalidInput(`The column "${name}" holds numbers, not text.`);
    }
    return column;
  }

  /**
   * How a column's values are interpolated and averaged. Text, integer arrays, `worn`, `gaze detected …` and names that end in `id`,
   * `index` or `interpolated` are labels; roll, pitch and yaw are angles.
   */
  kindOf(name: string): ColumnKind {
    return this.column(name) instanceof Float64Array ? (this.#kinds.get(name) ?? kindByName(name)) : 'label';
  }

  /** Keeps these columns, in this order. A stream or events also keep their timestamps, and what says whose rows they are. */
  select(columns: string | readonly string[]): this {
    const keys = this.keyColumns();
    const labels = keys.length > 0 ? PART_COLUMNS.filter((name) => this.has(name)) : [];
    const kept = new Set([...keys, ...names(columns, 'columns'), ...labels]);
    return this.derive([...kept].map((name) => [name, this.column(name)] as const));
  }

  /** Leaves these columns out. */
  drop(columns: string | readonly string[]): this {
    const dropped = names(columns, 'columns');
    for (const name of dropped) this.column(name);
    return this.derive([...this.#data].filter(([name]) => !dropped.includes(name)));
  }

  /** Adds columns, or replaces those of the same name. `options` adds to the metadata, warnings and kinds. */
  withColumns(columns: ColumnsInput, options?: TableOptions): this {
    const added = new Table(columns, options).toData();
    return this.derive(new Map([...this.#data, ...added.columns]), added.options);
  }

  /** The rows for whose index `keep` is true. */
  filter(keep: (row: number) => boolean): this {
    const test = rule('a function', (value) => typeof value === 'function')(keep, 'keep') as typeof keep;
    return this.take(rowsWhere(this.length, test));
  }

  /** The table with just these rows, which are in rising order. @internal */
  take(rows: Int32Array, changes?: TableOptions): this {
    const first = rows.at(0) ?? 0;
    const adjacent = rows.at(-1) === first + rows.length - 1;
    const taken = (values: Column): Column =>
      adjacent ? sliceRows(values, first, first + rows.length) : takeRows(values, rows);
    return this.derive(
      [...this.#data].map(([name, values]) => [name, taken(values)] as const),
      changes,
    );
  }

  /** The rows from `start` up to, but without, `end`, counted as by an array's `slice`. */
  slice(start = 0, end: number = this.length): this {
    return this.derive([...this.#data].map(([name, values]) => [name, sliceRows(values, start, end)] as const));
  }

  /**
   * A table for each recording and section, where the columns `recording id` and `section id` name several. Each has its
   * ids in its `metadata` too. A table of one recording gives a list of one.
   */
  byRecording(): this[] {
    return this.#split(RECORDING_COLUMNS);
  }

  /**
   * A table for each stretch between the jumps of the clock, in the order in which they were recorded. The column
   * `clock index` numbers the stretches. A table whose clock never jumped gives a list of one.
   */
  byClock(): this[] {
    return this.#split([CLOCK]);
  }

  /** An object for each row. */
  toRows(): Row[] {
    const entries = [...this.#data];
    return Array.from({ length: this.length }, (_, row) =>
      Object.fromEntries(entries.map(([name, values]) => [name, values[row] === MISSING_INT64 ? null : values[row]])),
    );
  }

  /** The table as CSV text. A string holds about 500 MB; `save` and `csvChunks` have no such limit. */
  toCsv(options?: CsvWriteOptions): string {
    const chunks = [...this.csvChunks(options)];
    try {
      return chunks.join('');
    } catch (cause) {
      throw new PhysiolensError('LIMIT_EXCEEDED', 'The table is too long for one string. Use save or csvChunks.', {
        cause,
      });
    }
  }

  /** The table as CSV text in pieces, for a `Blob` or a stream. */
  csvChunks(options?: CsvWriteOptions): Iterable<string> {
    return csvChunks(this.#data, readOptions('toCsv', options, { guardFormulas: boolean }));
  }

  /** The bytes of an Arrow IPC (Feather) file, in which missing numbers and timestamps are null. */
  toArrow(): Promise<Uint8Array> {
    return encodeArrow(this.#data);
  }

  /** The table as plain data: the two arguments of its constructor. */
  toData(): TableData {
    const { metadata, warnings } = this;
    return { columns: new Map(this.#data), options: { metadata, warnings, kinds: Object.fromEntries(this.#kinds) } };
  }

  /** The table with all its values, for `JSON.stringify`. `fromJSON` restores it exactly. */
  toJSON(): TableJson {
    const { length, columns, warnings } = this;
    const exact = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);
    const metadata = JSON.parse(JSON.stringify(this.metadata, exact)) as JsonObject;
    const kinds = Object.fromEntries(this.#kinds);
    return { length, columns, metadata, warnings, kinds, ...columnsToJson(this.#data) };
  }

  /** A table from what `toJSON` gave. */
  static fromJSON(json: TableJson): Table {
    return new Table(columnsFromJson(json), optionsFromJson(json));
  }

  /** Writes a `.csv`, `.tsv`, `.arrow` or `.feather` file, according to the path's ending. Needs Node. */
  async save(path: string | URL, options?: SaveOptions & CsvWriteOptions): Promise<void> {
    const { overwrite, guardFormulas } = readOptions('save', options, { ...saveRules, guardFormulas: boolean });
    const target = outputPath(path);
    const ending = /\.(csv|tsv|arrow|feather)$/i.exec(target)?.[1].toLowerCase();
    if (!ending) throw invalidInput(`${target} must end in .csv, .tsv, .arrow or .feather.`);
    const format = { delimiter: ending === 'tsv' ? '\t' : ',', guardFormulas } as const;
    await writeFile(target, ending.endsWith('sv') ? csvChunks(this.#data, format) : await this.toArrow(), {
      overwrite,
    });
  }

  #split(keys: readonly string[]): this[] {
    const groups = groupRows(this.#data, keys);
    if (groups.length === 0) return [this];
    return groups.map(({ rows, labels }) => this.take(rows, { metadata: idsAsMetadata(labels) }));
  }

  /** The columns without which this kind of table cannot exist. @internal */
  protected keyColumns(): string[] {
    return [];
  }

  /** The options with which this table's constructor makes another like it. @internal */
  protected ownOptions(): TableOptions {
    return this.toData().options;
  }

  /** A table of the same class with other columns. `changes` adds to metadata, warnings and kinds, and replaces the rest. @internal */
  protected derive(columns: ColumnsInput, changes: TableOptions = {}): this {
    const own = this.ownOptions();
    return new (this.constructor as new (columns: ColumnsInput, options: TableOptions) => this)(columns, {
      ...own,
      ...changes,
      metadata: { ...own.metadata, ...changes.metadata },
      warnings: mergeWarnings(this.warnings, changes.warnings ?? []),
      kinds: { ...own.kinds, ...changes.kinds },
      copy: false,
    });
  }
}
