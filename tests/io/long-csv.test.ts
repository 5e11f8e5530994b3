// Files long enough to go through the core module and to span several chunks.
import { expect, test } from 'vitest';
import { readCsv } from '../../ts/io/csv/index.js';
import { blobSource, bytesSource } from '../../ts/io/source.js';
import { expectError } from '../support/errors.js';
import { seededRandom } from '../support/random.js';

const { uniform } = seededRandom(5);
const digits = (count) => Array.from({ length: count }, () => Math.floor(10 * uniform())).join('');
/** Ties, the ends of the range, and more digits than a double has. */
const HARD = [
  '9007199254740993',
  '2.2250738585072011e-308',
  '4.9e-324',
  '1.7976931348623157e308',
  '1e23',
  '-0',
  '1e999',
  '0.500000000000000055511151231257827021181583404541015625',
];
const cells = Array.from({ length: 12_000 }, (_, row) => [
  String(1726564011084656665n + 5_000_001n * BigInt(row)),
  row % 50 === 7 ? HARD[((row - 7) / 50) % HARD.length] : `${row % 2 ? '-' : ''}${row % 997}.${digits(1 + (row % 22))}`,
  row % 3 ? '' : String(row),
  row % 1000 === 999 ? 'é€😀' : `text ${row >> 8}`,
]);
const columns = [
  { name: 't', type: 'int64', filled: true },
  { name: 'x' },
  { name: 'id' },
  { name: 'name', type: 'text' },
];
const CLEAN = `t,x,id,name\n${cells.map((row) => `${row.join()}\n`).join('')}`;
const read = (content, options = {}) => readCsv(bytesSource(Buffer.from(content), 'a.csv'), { columns, ...options });

// JavaScript's own conversion is correctly rounded.
const EXPECTED = {
  t: cells.map((row) => BigInt(row[0])),
  x: cells.map((row) => Number(row[1])),
  id: cells.map((row) => Number(row[2] || NaN)),
  name: cells.map((row) => row[3]),
};

function expectAll(data) {
  expect([data.length, data.warnings]).toEqual([cells.length, []]);
  for (const [name, values] of Object.entries(EXPECTED)) {
    expect(values.findIndex((value, row) => !Object.is(value, data.columns.get(name)[row]))).toBe(-1);
  }
}

test.each(
  Object.entries({
    clean: CLEAN,
    'CRLF and a byte-order mark': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
    CR: CLEAN.replaceAll('\n', '\r'),
    'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    'semicolons and decimal commas': CLEAN.replaceAll(',', ';').replaceAll('.', ','),
    'quoted decimal commas': CLEAN.replace(/[^,\n]+/g, (cell) => `"${cell.replace('.', ',')}"`),
    'tabs, spaces and NaN': CLEAN.replaceAll(',,', ',NaN,').replaceAll(',', ' \t '),
    'empty rows': CLEAN.replaceAll('\n', '\n,,,\n\n'),
    'no last line break': CLEAN.trimEnd(),
  }),
)('every number is correctly rounded with %s', async (_, content) => expectAll(await read(content)));

test('a source that makes one wait gives the same', async () => {
  expectAll(
    await readCsv(blobSource(new Blob([CLEAN.replaceAll('\n', `${' '.repeat(200)}\r\n`)]), 'a.csv'), { columns }),
  );
});

test.each(['\n', '\r\n'])('an error far down names its line, and the next file reads well', async (ending) => {
  const damaged = CLEAN.replace(cells[11_000][0], '1.72656E+18').replaceAll('\n', ending);
  await expectError(read(damaged), 'CORRUPT_FILE', /a.csv, line 11002: .*spreadsheet/);
  expectAll(await read(CLEAN));
});

test('a late change of decimal mark is noticed', () =>
  expectError(read(`${CLEAN.replaceAll(',', ';')}1;2,5;3;a\n`), 'CORRUPT_FILE', /line 12002.*ambiguous/));

test('progress counts bytes, and reading can be cancelled', async () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = (progress) => seen.push(progress) && controller.abort();
  await expectError(read(CLEAN, { signal: controller.signal, onProgress }), 'CANCELLED', /cancelled/);
  expect(seen).toEqual([{ done: expect.any(Number), total: Buffer.byteLength(CLEAN) }]);
});

test('a row of over 16 MiB is refused, however large the pieces in which it is read', async () => {
  const file = new Blob([`a,b\n1,2\n3,${'x'.repeat(2 ** 24 + 10)}\n`]);
  await expectError(readCsv(blobSource(file, 'long.csv')), 'CORRUPT_FILE', /longer than 16 MiB/);
});
