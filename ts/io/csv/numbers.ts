import { describeValue, type Warning } from '../../runtime/errors.js';
import { MISSING_INT64 } from './columns.js';

export type DecimalMark = '.' | ',';

/** Why a cell cannot be read, in words that follow its column's name. */
export class CellProblem {
  constructor(
    readonly why: string,
    /** Whether the cell is a number that has lost digits. */
    readonly rounded = false,
  ) {}
}

/** Of a 64-bit integer or a number with thousands marks. Longer ones would take long, or overflow the stack of a pattern. */
const MAX_LENGTH = 100;
const MISSING = /^(|[-+]?nan|na|n\/a|#n\/a|<na>|null|none)$/i;
const PLAIN = /^[-+]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:e[-+]?\d+)?$/i;
const GROUPED = /^[-+]?[1-9]\d{0,2}([.,' \u00a0\u202f’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
/** 1,234 is a little over one in Berlin and over a thousand in Boston. */
const EITHER_WAY = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const WORDS = new Map([
  ['inf', Infinity],
  ['infinity', Infinity],
  ['-inf', -Infinity],
  ['-infinity', -Infinity],
  ['true', 1],
  ['false', 0],
]);

const tidy = (cell: string): string => cell.trim().replace(/^'/, '').replace(/^[−–]/, '-');

export const isMissing = (cell: string): boolean => MISSING.test(cell.trim());

/** Whether a cell is written in digits, with either decimal mark. */
export const looksNumeric = (cell: string): boolean =>
  PLAIN.test(tidy(cell)) || (cell.length <= MAX_LENGTH && GROUPED.test(tidy(cell)));

/** Reads the numbers of one file, and holds them all to one decimal mark. */
export class NumberReader {
  readonly #delimiter: string;
  #first: { mark: string; cell: string; line: number } | undefined;
  #given: DecimalMark | undefined;
  #certain = false;

  constructor(delimiter: string, mark?: DecimalMark) {
    this.#delimiter = delimiter;
    this.#given = mark;
  }

  /** The file's decimal mark, once no further cell can change what is known about it. */
  get settledMark(): string | undefined {
    return this.#given ?? (this.#certain ? this.#first?.mark : undefined);
  }

  read(raw: string, line: number): number | CellProblem {
    const cell = tidy(raw);
    if (MISSING.test(cell)) return NaN;
    const plain = PLAIN.exec(cell);
    const grouped = cell.length <= MAX_LENGTH ? GROUPED.exec(cell) : null;
    const mark = plain ? (plain.at(1) ?? plain.at(2)) : grouped?.at(2);
    if (grouped && !grouped.at(2) && this.#given && grouped[1] !== this.#given) {
      return Number(cell.replaceAll(grouped[1], ''));
    }
    if (!plain && !grouped) {
      return WORDS.get(cell.toLowerCase()) ?? new CellProblem(`holds ${describeValue(raw)}, which is not a number`);
    }
    if (!plain && !mark && /[.,]/.test(cell)) {
      return new CellProblem(
        `holds ${describeValue(raw)}. A spreadsheet that expects the other decimal mark turns fractions into this, ` +
          'and the decimal place is lost. Use the original file',
      );
    }
    const problem = mark === undefined ? undefined : this.#note(mark, cell, line);
    return problem ?? Number((plain || !grouped ? cell : cell.replaceAll(grouped[1], '')).replace(',', '.'));
  }

  #note(mark: string, cell: string, line: number): CellProblem | undefined {
    if (this.#given) {
      if (mark === this.#given) return undefined;
      return new CellProblem(`holds "${cell}", but the decimal mark was given as "${this.#given}"`);
    }
    this.#first ??= { mark, cell, line };
    if (mark !== this.#first.mark) {
      return new CellProblem(
        `holds "${cell}", but line ${this.#first.line} has "${this.#first.cell}", so the decimal mark is ambiguous. ` +
          'Use one mark throughout, and no thousands separators',
      );
    }
    this.#certain ||= !EITHER_WAY.test(cell) || (this.#delimiter === ';') === (mark === ',');
    return undefined;
  }

  /** Where no number in the whole file showed whether its mark sets off decimals or thousands: the first such. */
  get doubt(): { mark: string; cell: string; line: number } | undefined {
    return this.#certain ? undefined : this.#first;
  }
}

/** The digits of an integer in scientific notation that spells all of them out. */
function spelledOut(cell: string): string | undefined {
  const [, whole = '', fraction = '', exponent = ''] = /^(-?\d)[.,](\d+)e\+?(\d+)$/i.exec(cell) ?? [];
  const complete = whole !== '' && fraction.length >= Number(exponent) && /^0*$/.test(fraction.slice(Number(exponent)));
  return complete ? whole + fraction.slice(0, Number(exponent)) : undefined;
}

export function readInt64(raw: string): bigint | CellProblem {
  const cell = tidy(raw);
  if (MISSING.test(cell)) return MISSING_INT64;
  if (cell.length > MAX_LENGTH) return new CellProblem(`holds ${describeValue(raw)}, which is not a 64-bit integer`);
  const digits =
    /^([-+]?\d+)(?:[.,]0{0,2})?$/.exec(cell)?.[1] ??
    /^\d{1,3}([.,' \u00a0\u202f])\d{3}(\1\d{3})+$/.exec(cell)?.[0].replace(/\D/g, '') ??
    spelledOut(cell);
  if (digits !== undefined) {
    const value = BigInt(digits.replace('+', ''));
    const fits = value === BigInt.asIntN(64, value) && value !== MISSING_INT64;
    return fits ? value : new CellProblem(`holds ${describeValue(raw)}, which is too large for 64 bits`);
  }
  const value = PLAIN.test(cell) && /e/i.test(cell) ? Number(cell.replace(',', '.')) : NaN;
  if (Number.isSafeInteger(value)) return BigInt(value);
  return new CellProblem(
    Number.isInteger(value)
      ? `holds ${describeValue(raw)}: a spreadsheet or a floating-point column rounded it, and the lost digits cannot be ` +
          'recovered. Use the original file, and import this column as text when you edit it'
      : `holds ${describeValue(raw)}, which is not a whole number`,
    Number.isInteger(value),
  );
}

/**
 * Looks for the traces of rounding in a column of 19-digit timestamps. Spreadsheets keep 15 digits, so the last four
 * become zeros while the one before them still varies; a clock that counts milliseconds has zeros there too.
 */
export function roundingIn(values: BigInt64Array): (Omit<Warning, 'code'> & { certain: boolean }) | undefined {
  const allMultiplesOf = (step: bigint): boolean =>
    values.every((value) => value === MISSING_INT64 || (value >= 10n ** 18n && value % step === 0n));
  if (allMultiplesOf(10_000n)) {
    const digits = new Set<bigint>();
    for (const value of values.subarray(0, 1000)) if (value > 0n) digits.add((value / 10_000n) % 10n);
    digits.delete(0n);
    const message = 'has only 15 significant digits in every row, as when a spreadsheet has rounded it to 10 µs';
    return digits.size > 2 ? { message, certain: digits.size > 7 } : undefined;
  }
  if (values.length < 4 || !allMultiplesOf(256n)) return undefined;
  return { message: 'has only multiples of 256, as when it was stored in floating point', certain: false };
}
