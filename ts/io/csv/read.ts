import { PhysiolensError, type Warning } from '../../runtime/errors.js';
import { startTask, type TaskOptions } from '../../runtime/tasks/task.js';
import { compiledModule } from '../../runtime/wasm/wasm-source.js';
import type { ByteSource } from '../source.js';
import { TextWindow } from './chunks.js';
import { MISSING_INT64, TextBuilder, type Column } from './columns.js';
import { readWithKernel } from './kernel.js';
import { detectLayout, type CsvSchema, type Field } from './layout.js';
import { roundingIn, type DecimalMark } from './numbers.js';
import { splitRecord } from './records.js';
import { Rows, TextFound } from './rows.js';

export interface CsvOptions extends CsvSchema, TaskOptions {
  /** The decimal mark, for a file that does not show it. The other mark may then set off thousands. */
  readonly decimal?: DecimalMark;
}

export interface CsvData {
  readonly length: number;
  /** In the file's order: a `Float64Array` for numbers, a `BigInt64Array` for `int64`, strings for text. */
  readonly columns: ReadonlyMap<string, Column>;
  /** The columns marked `constant` that were the same in every row; `''` where there are no rows. */
  readonly constants: ReadonlyMap<string, string>;
  readonly hasHeader: boolean;
  readonly warnings: readonly Warning[];
  /** The line of the file, from 1, on which a row begins: for the caller's own messages. */
  lineOf(row: number): number;
}

/** Rows a little shorter than those read so far should not make the columns grow, which copies them. */
const HEADROOM = 1.1;
/** A smaller file is read before the core module could be loaded. */
const KERNEL_FROM_BYTES = 2 ** 16;
/** A cell takes at least one byte, unless its row ends before it. */
const [CELLS_PER_BYTE, SPARE_CELLS] = [2, 2 ** 20];
/** Each column that turns out to hold text makes reading start again. */
const MAX_RESTARTS = 100;

function estimateLength({ bytes, offset }: TextWindow, size: number): number {
  let lines = 1;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) if (bytes[at + 1] > 13) lines++;
  return (HEADROOM * lines * size) / offset;
}

async function readRows(source: ByteSource, options: CsvOptions, textColumns: ReadonlySet<number>): Promise<Rows> {
  const step = startTask(options, source.size);
  // The module compiles while the layout is worked out. A failure comes again when it is used.
  if (source.size > KERNEL_FROM_BYTES) compiledModule('core').catch(() => undefined);
  const window = new TextWindow(source);
  await window.advance(0, 1);
  const layout = detectLayout(window.bytes, window.final, source.name, options);
  const fields = layout.fields.map((field, i) => (textColumns.has(i) ? { ...field, type: 'text' as const } : field));
  const rows = new Rows(source.name, { ...layout, fields }, options.decimal);
  rows.expectedLength = Math.min(estimateLength(window, source.size), source.size / fields.length);
  rows.maxLength = (SPARE_CELLS + CELLS_PER_BYTE * source.size) / fields.length;
  for (let at = layout.start; ; at = 0) {
    const { bytes, final } = window;
    // What follows the last line break is a part of a row, which is split when the rest has come.
    const end = final ? bytes.length : bytes.findLastIndex((byte) => byte === 10 || byte === 13) + 1;
    const readOne = (start: number): number | undefined => {
      const record = start < end ? splitRecord(bytes, start, layout.delimiter, final, rows.decoder) : undefined;
      if (record) rows.add(record);
      return record?.next;
    };
    if (source.size > KERNEL_FROM_BYTES && layout.delimiter !== ' ')
      at = await readWithKernel(rows, bytes, at, readOne);
    else for (let next = readOne(at); next !== undefined; next = readOne(at)) at = next;
    await step(window.offset);
    if (final) return rows;
    await window.advance(at, rows.line);
  }
}

function checkDecimalMark(rows: Rows): void {
  const { doubt } = rows.numbers;
  if (!doubt) return;
  const why = `the mark in "${doubt.cell}" could set off decimals or thousands, and no other number shows which`;
  if (doubt.mark === ',') throw rows.error('INVALID_INPUT', `${why}. Save the file with decimal points`, doubt.line);
  const message = `${rows.name}, line ${doubt.line}: ${why}. It was read as a decimal point.`;
  rows.warnings.push({ code: 'DECIMAL_MARK_GUESSED', message });
}

function checkTimestamps(rows: Rows, { name, dispensable, coarse }: Field, values: BigInt64Array): void {
  // The sum of a few timestamps fits into 64 bits, and would pass for one that is decades later.
  const last = values.length - 1;
  if (last > 1 && values[0] >= 10n ** 18n && values[last] >= 2n * values[0] && values[last - 1] < 2n * values[0]) {
    throw rows.error(
      'CORRUPT_FILE',
      `the column "${name}" holds what looks like a total. Remove the row`,
      rows.lineOf(last),
    );
  }
  const rounding = coarse?.(rows.layout.fields.map((field) => field.name)) ? undefined : roundingIn(values);
  const lost = rows.rounded.get(name) ?? (dispensable && rounding?.certain ? rounding.message : undefined);
  if (lost !== undefined) {
    const message = `${rows.name}: the column "${name}" ${lost}. The digits that were rounded off cannot be recovered, so its values are missing.`;
    rows.warnings.push({ code: 'PRECISION_LOST', message });
    values.fill(MISSING_INT64);
  }
  if (!rounding || lost !== undefined) return;
  const why = `the column "${name}" ${rounding.message}. The lost digits cannot be recovered: use the original file`;
  const error = rows.error('CORRUPT_FILE', why, rows.lineOf(0));
  if (rounding.certain) throw error;
  rows.warnings.push({ code: 'PRECISION_LOST', message: error.message });
}

function finish(rows: Rows): CsvData {
  checkDecimalMark(rows);
  const encoding = [...rows.decoder.warnings(rows.name), ...rows.layout.warnings];
  const columns = new Map<string, Column>();
  const constants = new Map<string, string>();
  rows.layout.fields.forEach((field, i) => {
    const { name, constant, unnamed } = field;
    const builder = rows.builders[i];
    if (constant && builder instanceof TextBuilder && !builder.varies)
      constants.set(name, builder.finish(1).at(0) ?? '');
    else if (builder) {
      const values = builder.finish(rows.length);
      if (values instanceof BigInt64Array) checkTimestamps(rows, field, values);
      if (!(unnamed && values instanceof Float64Array && values.every(Number.isNaN))) columns.set(name, values);
    }
  });
  return {
    length: rows.length,
    columns,
    constants,
    hasHeader: rows.layout.hasHeader,
    warnings: [...encoding.slice(0, 1), ...rows.warnings],
    lineOf: (row) => rows.lineOf(row),
  };
}

/**
 * Reads a table of any size as people and spreadsheets save it: in UTF-8, UTF-16 or Windows-1252; with commas,
 * semicolons, tabs, bars or spaces; with either decimal mark, quotes, empty rows and lines above the header. Numbers are
 * correctly rounded. What is ambiguous or damaged is an error that names the line. The source is left open.
 */
export async function readCsv(source: ByteSource, options: CsvOptions = {}): Promise<CsvData> {
  const textColumns = new Set<number>();
  for (let restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
    try {
      return finish(await readRows(source, options, textColumns));
    } catch (error) {
      if (!(error instanceof TextFound)) throw error;
      for (const index of error.indices) textColumns.add(index);
    }
  }
  const why = `more than ${MAX_RESTARTS} columns begin as numbers or empty, and hold text further down`;
  throw new PhysiolensError('LIMIT_EXCEEDED', `${source.name}: ${why}. Remove those that are not needed.`);
}

/** The names of a file's columns, those in the schema in its spelling; none where it has no header that can be read. */
export async function readHeader(source: ByteSource, schema: CsvSchema): Promise<string[]> {
  const window = new TextWindow(source);
  await window.advance(0, 1);
  try {
    return detectLayout(window.bytes, window.final, source.name, schema).fields.map(({ name }) => name);
  } catch (error) {
    if (error instanceof PhysiolensError && error.code === 'INVALID_INPUT') return [];
    throw error;
  }
}
