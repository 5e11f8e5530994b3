import { CELL_TYPE_VALUES } from '../../runtime/wasm/records/csv.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { NumericBuilder, TextBuilder } from './columns.js';
import { unguard } from './formula-guard.js';
import { splitRecord } from './records.js';
import type { Rows } from './rows.js';

interface CsvExports {
  pl_csv_parse_rows(
    text: number,
    size: number,
    delimiter: number,
    decimalMark: number,
    fields: number,
    fieldCount: number,
    cells: number,
    capacity: number,
    consumed: number,
  ): number;
}

const CELLS_PER_CALL = 2 ** 15;

/** Adds the `count` rows that the kernel parsed from `text` to their columns. */
function collect(rows: Rows, text: Uint8Array, cells: Uint8Array, capacity: number, count: number): void {
  const first = rows.append(count);
  rows.line += count;
  rows.builders.forEach((builder, i) => {
    const column = cells.subarray(8 * i * capacity, 8 * (i * capacity + count));
    if (builder instanceof NumericBuilder) builder.bytes.set(column, 8 * first);
    if (!(builder instanceof TextBuilder)) return;
    const ranges = new Int32Array(column.buffer, column.byteOffset, 2 * count);
    for (let row = 0; row < count; row++) {
      if (ranges[2 * row] < 0) continue;
      const cell = text.subarray(ranges[2 * row], ranges[2 * row + 1]);
      builder.set(
        first + row,
        unguard(splitRecord(cell, 0, rows.layout.delimiter, true, rows.decoder)?.cells[0] ?? ''),
      );
    }
  });
}

/**
 * Reads the rows of `bytes` from `start` with the core module, and returns where it stopped. The module takes runs of
 * plain rows; `readOne` takes each row in between, and returns where the next begins, or nothing at the end.
 */
export async function readWithKernel(
  rows: Rows,
  bytes: Uint8Array,
  start: number,
  readOne: (at: number) => number | undefined,
): Promise<number> {
  const { fields, delimiter } = rows.layout;
  const capacity = Math.ceil(CELLS_PER_CALL / fields.length);
  const outcome = await runWasm<CsvExports, number | { error: unknown }>('core', (core, heap) => {
    const text = heap.write(bytes);
    const types = heap.write(
      Uint8Array.from(fields.flatMap(({ type, filled }) => [CELL_TYPE_VALUES.indexOf(type), filled ? 1 : 0])),
    );
    const cellBytes = 8 * capacity * fields.length;
    const [cells, consumed] = [heap.allocate(cellBytes), heap.allocate(8)];
    for (let at = start; ;) {
      const marks = [delimiter.charCodeAt(0), rows.numbers.settledMark?.charCodeAt(0) ?? 0] as const;
      const size = bytes.length - at;
      const count = core.pl_csv_parse_rows(text + at, size, ...marks, types, fields.length, cells, capacity, consumed);
      try {
        if (count > 0) collect(rows, bytes.subarray(at), heap.bytes(cells, cellBytes), capacity, count);
        at += heap.doubles(consumed, 1)[0];
        const next = count === capacity ? at : readOne(at);
        if (next === undefined) return at;
        at = next;
      } catch (error) {
        // A fault of the file, which must not retire the module.
        return { error };
      }
    }
  });
  if (typeof outcome !== 'number') throw outcome.error;
  return outcome;
}
