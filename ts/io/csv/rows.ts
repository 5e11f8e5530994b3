import { PhysiolensError, type ErrorCode, type Warning } from '../../runtime/errors.js';
import { LenientDecoder } from '../text.js';
import { MISSING_INT64, NumericBuilder, TextBuilder } from './columns.js';
import { unguard } from './formula-guard.js';
import type { Field, Layout } from './layout.js';
import { CellProblem, looksNumeric, NumberReader, readInt64, type DecimalMark } from './numbers.js';
import { isBlank, type CsvRecord } from './records.js';

/** Thrown where a column that was guessed to be numbers turns out to hold text, so that reading starts again. */
export class TextFound extends Error {
  constructor(readonly indices: readonly number[]) {
    super();
  }
}

type Value = number | bigint | string | undefined;

/** Checks the records of one file and gathers them into columns. */
export class Rows {
  readonly name: string;
  readonly layout: Layout;
  readonly decoder = new LenientDecoder();
  readonly numbers: NumberReader;
  readonly builders: (NumericBuilder | TextBuilder | undefined)[];
  readonly warnings: Warning[] = [];
  /** For each dispensable column that was rounded, by its name, where that first showed. */
  readonly rounded = new Map<string, string>();
  length = 0;
  /** The line of the next record. */
  line: number;
  /** A generous estimate of the final length, so that long columns are allocated once. */
  expectedLength = 0;
  /** More rows than this cannot be in the file, unless nearly all their cells are left out. */
  maxLength = Infinity;
  #capacity = 0;
  /** Rows at which the difference between line and row changes. */
  readonly #jumps: { row: number; line: number }[] = [];

  constructor(name: string, layout: Layout, decimal?: DecimalMark) {
    this.name = name;
    this.layout = layout;
    this.line = layout.line;
    this.numbers = new NumberReader(layout.delimiter, decimal);
    this.builders = layout.fields.map(({ type }) => {
      if (type === 'ignored') return undefined;
      return type === 'text' ? new TextBuilder() : new NumericBuilder(type);
    });
  }

  /** Makes room for `count` rows on consecutive lines, and returns the index of the first. */
  append(count: number): number {
    const row = this.length;
    if (this.lineOf(row) !== this.line) this.#jumps.push({ row, line: this.line });
    this.length += count;
    if (this.length > this.maxLength)
      throw this.error('LIMIT_EXCEEDED', 'the header has far more columns than the rows fill');
    if (this.length > this.#capacity) {
      this.#capacity = Math.ceil(Math.max(1.25 * this.length, this.expectedLength));
      for (const builder of this.builders) if (builder instanceof NumericBuilder) builder.reserve(this.#capacity);
    }
    return row;
  }

  lineOf(row: number): number {
    const jump = this.#jumps.findLast((one) => one.row <= row);
    return jump ? jump.line + row - jump.row : NaN;
  }

  add(record: CsvRecord): void {
    const values = this.#isFiller(record) || this.#isComment(record) ? undefined : this.#read(record);
    if (values) {
      const row = this.append(1);
      this.builders.forEach((builder, i) => {
        if (builder instanceof TextBuilder) builder.set(row, values[i] as string);
        else if (builder) builder.values[row] = values[i] as number | bigint;
      });
    }
    this.line += record.lines;
  }

  error(code: ErrorCode, why: string, line = this.line): PhysiolensError {
    return new PhysiolensError(code, `${this.name}, line ${line}: ${why}.`);
  }

  /** One pair of quotes is how pandas and physiolens tell a row of empty texts from an empty row. */
  #isFiller(record: CsvRecord): boolean {
    if (!isBlank(record)) return false;
    const { fields } = this.layout;
    const meant =
      record.quotedCells === 1 && record.cells.length === fields.length && !fields.some(({ filled }) => filled);
    return !meant;
  }

  #isComment({ cells }: CsvRecord): boolean {
    return /^#(?![A-Z/0]+[!?]?$|#+$)/.test(cells.at(0) ?? '') && cells.length < this.layout.fields.length;
  }

  #read(record: CsvRecord): Value[] | undefined {
    const { cells, ending, lines } = record;
    const { fields } = this.layout;
    const short = fields.slice(cells.length).some((field) => !field.sparse);
    if (ending === 'quote' && lines > 1) throw this.error('CORRUPT_FILE', 'a quote is opened and never closed');
    if (ending === 'quote' || (ending === 'file' && (short || this.#endsInMidNumber(cells)))) {
      const message = `${this.name}, line ${this.line}: the last row is cut off and was left out.`;
      this.warnings.push({ code: 'TRUNCATED_FILE', message });
      return undefined;
    }
    if (short || cells.slice(fields.length).some(Boolean)) {
      const hint =
        !short && this.layout.delimiter === ',' ? '. Do its numbers or texts have commas outside quotes?' : '.';
      const why = `the row has ${cells.length} cells where the table has ${fields.length} columns${hint}`;
      throw new PhysiolensError('CORRUPT_FILE', `${this.name}, line ${this.line}: ${why}`);
    }
    const values = fields.map((field, i) => this.#cell(field, cells.at(i) ?? ''));
    const failed = values.flatMap((value, i) => (value instanceof CellProblem ? [i] : []));
    const texts = failed.filter((i) => fields[i].guessed && !looksNumeric(cells[i]));
    if (texts.length > 0) throw new TextFound(texts);
    if (failed.length === 0) return values as Value[];
    throw this.error(
      'CORRUPT_FILE',
      `the column "${fields[failed[0]].name}" ${(values[failed[0]] as CellProblem).why}`,
    );
  }

  #cell(field: Field, cell: string): Value | CellProblem {
    if (field.type === 'ignored') return undefined;
    let value: Value | CellProblem;
    if (field.type === 'text') value = unguard(cell);
    else value = field.type === 'int64' ? readInt64(cell) : this.numbers.read(cell, this.line);
    if (value instanceof CellProblem && value.rounded && field.dispensable) {
      if (!this.rounded.has(field.name)) this.rounded.set(field.name, `holds ${cell} in line ${this.line}`);
      return MISSING_INT64;
    }
    const missing = value === '' || value === MISSING_INT64 || Number.isNaN(value);
    return missing && field.filled ? new CellProblem('has no value') : value;
  }

  /**
   * Typed files often lack the last line break, so that alone means nothing. A number that is unfinished, or a timestamp
   * with fewer digits than the one above, is cut off; a fraction that is far shorter than those above may be.
   */
  #endsInMidNumber(cells: readonly string[]): boolean {
    const cell = cells[cells.length - 1];
    const builder = this.builders.at(cells.length - 1);
    if (!(builder instanceof NumericBuilder) || this.length === 0) return false;
    if (/^[-+]$|\de[-+]?$|\0$/i.test(cell)) return true;
    const above = builder.values.subarray(Math.max(this.length - 5, 0), this.length) as ArrayLike<number | bigint>;
    const shortest = Math.min(...Array.from(above, (value) => (value === MISSING_INT64 ? 0 : String(value).length)));
    if (builder.values instanceof BigInt64Array) return shortest > 15 && /^\d*$/.test(cell) && cell.length < shortest;
    if (cell.length < shortest - 3) {
      const message = `${this.name}, line ${this.line}: the file ends without a line break, and its last value, "${cell}", may be cut off.`;
      this.warnings.push({ code: 'TRUNCATED_FILE', message });
    }
    return false;
  }
}
