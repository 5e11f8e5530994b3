import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromIPC } from '@uwdata/flechette';
import { expect, test } from 'vitest';
import { MISSING_INT64, Stream, Table } from '../../ts/table/index.js';
import { expectError } from '../support/errors.js';
import { scratchFolder } from '../support/scratch.js';
import { streamAt, T0, values } from '../support/tables.js';

const table = () =>
  new Table({ 'at [ns]': [T0, null], x: [0.1, null], name: ['=a', 'b,"c"'] }, { metadata: { run: 2 } });

test('columns get one of three types, with missing values', () => {
  expect(table().column('at [ns]')).toEqual(BigInt64Array.of(T0, MISSING_INT64));
  expect(table().column('x')).toEqual(Float64Array.of(0.1, NaN));
  expect(table().toRows()).toEqual([
    { 'at [ns]': T0, x: 0.1, name: '=a' },
    { 'at [ns]': null, x: NaN, name: 'b,"c"' },
  ]);
});

test("a later change to the caller's array does not reach the table", () => {
  const x = Float64Array.of(1);
  const made = new Table({ x });
  x[0] = 2;
  expect(values(made, 'x')).toEqual([1]);
});

test('new tables keep class, metadata and kinds', () => {
  const stream = streamAt(
    [0, 1, 2],
    { a: [1, 2, 3], code: Int32Array.of(4, 5, 6) },
    { metadata: { run: 2 }, nominalRateHz: 50 },
  );
  const derived = stream
    .withColumns({ b: [7, 8, 9] })
    .filter((row) => row > 0)
    .slice(1)
    .drop('a')
    .select(['b', 'code']);
  expect(derived).toBeInstanceOf(Stream);
  expect(derived.toRows()).toEqual([{ 'timestamp [ns]': T0 + 2_000_000n, b: 9, code: 6 }]);
  expect([derived.metadata, derived.nominalRateHz, derived.kindOf('code')]).toEqual([{ run: 2 }, 50, 'label']);
  expect(stream.columns).toEqual(['timestamp [ns]', 'a', 'code']);
});

test('plain data crosses a worker boundary', () => {
  const { columns, options } = structuredClone(streamAt([0], { a: Uint8Array.of(1) }, { nominalRateHz: 50 }).toData());
  const back = new Stream(columns, options);
  expect([back.firstTimestamp, back.nominalRateHz, back.kindOf('a')]).toEqual([T0, 50, 'label']);
});

test('CSV has every digit and no formula', () => {
  expect(table().toCsv()).toBe(`at [ns],x,name\n${T0},0.1,'=a\n,,"b,""c"""\n`);
  expect(table().toCsv({ guardFormulas: false })).toContain(',=a');
});

test.each([2, 1, 0])('Arrow holds %i rows, with nulls', async (rows) => {
  const arrow = tableFromIPC(await table().slice(0, rows).toArrow(), { useBigInt: true });
  const expected = [
    { 'at [ns]': T0, x: 0.1, name: '=a' },
    { 'at [ns]': null, x: null, name: 'b,"c"' },
  ];
  expect(arrow.toArray()).toEqual(expected.slice(0, rows));
  expect(arrow.names).toEqual(['at [ns]', 'x', 'name']);
});

test('saving keeps an existing file unless told otherwise', async () => {
  const path = join(scratchFolder(), 'a.tsv');
  await table().save(path);
  await expectError(table().slice(1).save(path), 'ALREADY_EXISTS', /a.tsv/);
  expect(readFileSync(path, 'utf8')).toContain(`${T0}\t0.1\t'=a\n`);
  await table().select('x').save(path, { overwrite: true });
  expect(readFileSync(path, 'utf8')).toBe('x\n0.1\nNaN\n');
});

test.each([
  [() => new Table({ a: [1], b: [1, 2] }), 'INVALID_INPUT', /"b" has 2 values/],
  [() => new Table({ a: [1, 'x'] }), 'INVALID_INPUT', /row 1 is "x"/],
  [() => new Table({ 'a [ns]': [1.7e18] }), 'INVALID_INPUT', /lost its last digits/],
  [() => new Table([{ a: 1 }]), 'INVALID_INPUT', /object of arrays/],
  [() => new Table(null), 'INVALID_INPUT', /object of arrays/],
  [() => table().column('Name'), 'NOT_FOUND', /Did you mean "name"/],
  [() => table().numbers('name'), 'INVALID_INPUT', /holds text/],
  [() => table().save('a.xlsx'), 'INVALID_INPUT', /must end in .csv/],
])('refuses %s', (work, code, message) => expectError(work, code, message));
