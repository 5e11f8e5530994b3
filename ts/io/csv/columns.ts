/** A column's values. A missing number is `NaN`, a missing text `''`, and a missing 64-bit integer `MISSING_INT64`. */
export type Column = Float64Array | BigInt64Array | readonly string[];

/** Stands for a missing value in a `BigInt64Array`. It is the least 64-bit integer, like NumPy's `NaT`. */
export const MISSING_INT64 = -(2n ** 63n);

export type CellType = 'number' | 'int64' | 'text';

/** A column that the caller knows. */
export interface CsvColumn {
  /** Matched whatever the letter case, spacing and punctuation; the result uses this spelling. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** Default: `'number'`. */
  readonly type?: CellType;
  /** The file must have this column. */
  readonly required?: boolean;
  /** Every row must have a value here. */
  readonly filled?: boolean;
  /** Mostly empty, so that a row which ends before this column is not damaged. */
  readonly sparse?: boolean;
  /** Timestamps that the table can do without: where they were rounded, they become missing, with a warning. */
  readonly dispensable?: boolean;
  /** Whether, in a file with these columns, the device itself gives timestamps with few digits, so that they show no rounding. */
  readonly coarse?: (names: readonly string[]) => boolean;
  /** Text that, where it is the same in every row, goes into `constants` and not into `columns`. */
  readonly constant?: boolean;
}

/** The values of one numeric column while it is read. */
export class NumericBuilder {
  values: Float64Array | BigInt64Array;

  constructor(type: 'number' | 'int64') {
    this.values = type === 'number' ? new Float64Array() : new BigInt64Array();
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.values.buffer);
  }

  reserve(rows: number): void {
    const before = this.bytes;
    this.values = this.values instanceof Float64Array ? new Float64Array(rows) : new BigInt64Array(rows);
    this.bytes.set(before);
  }

  /** A little spare room is left behind the values: it was never touched, and a copy would double the memory. */
  finish(rows: number): Float64Array | BigInt64Array {
    return rows > 2 ** 16 && rows > 0.8 * this.values.length
      ? this.values.subarray(0, rows)
      : this.values.slice(0, rows);
  }
}

/** The values of one text column while it is read, as runs of equal cells. */
export class TextBuilder {
  readonly #firstRows: number[] = [];
  readonly #texts: string[] = [];

  /** Sets the text of `row` and of the rows after it. */
  set(row: number, text: string): void {
    if (text === this.#texts.at(-1)) return;
    this.#firstRows.push(row);
    this.#texts.push(text);
  }

  get varies(): boolean {
    return this.#texts.length > 1;
  }

  finish(rows: number): string[] {
    const texts = new Array<string>(rows);
    this.#texts.forEach((text, run) => texts.fill(text, this.#firstRows[run], this.#firstRows.at(run + 1)));
    return texts;
  }
}
