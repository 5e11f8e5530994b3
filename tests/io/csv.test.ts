import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatCsv, MISSING_INT64, readCsv } from '../../ts/io/csv/index.js';
import { bytesSource } from '../../ts/io/source.js';
import { expectError } from '../support/errors.js';

const read = (content, options?) => readCsv(bytesSource(Buffer.from(content), 'a.csv'), options);
const plain = ({ columns }) => Object.fromEntries([...columns].map(([name, values]) => [name, [...values]]));

const schema = {
  columns: [
    { name: 'timestamp [ns]', type: 'int64', required: true, filled: true },
    { name: 'gaze x [px]' },
    { name: 'name', type: 'text' },
  ],
};
const CLEAN = 'timestamp [ns],gaze x [px],name\n1726564011084656664,831.668,café €\n1726564011089665665,-0.5,b\n';
const EXPECTED = {
  'timestamp [ns]': [1726564011084656664n, 1726564011089665665n],
  'gaze x [px]': [831.668, -0.5],
  name: ['café €', 'b'],
};
const german = CLEAN.replaceAll(',', ';').replaceAll('.', ',');

describe('the same table, however it was saved', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16LE': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'UTF-16BE': Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16(),
      'UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le'),
      'Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'no last line break': CLEAN.trimEnd(),
      'semicolons and decimal commas': german,
      'a sep= line': `sep=;\n${german}`,
      tabs: CLEAN.replaceAll(',', '\t'),
      'tabs and decimal commas': german.replaceAll(';', '\t'),
      quotes: CLEAN.replace(/[^,\n]+/g, '"$&"'),
      'quoted decimal commas': german.replace(/[^;\n]+/g, '"$&"').replaceAll(';', ','),
      'spaces after commas': CLEAN.replaceAll(',', ' , '),
      'other headers': CLEAN.replace(/.*/, ' TIMESTAMP(ns),Gaze_X  [PX] ,Name'),
      'empty rows': `\n${CLEAN.replaceAll('\n', '\n\n,,\n')}`,
      'a title': `Gaze, of subject 1; name\n\n${CLEAN}`,
      'a padded title': `Gaze;;\n${german}`,
      'empty columns at the end': CLEAN.replaceAll('\n', ',,\n'),
      'every digit in scientific notation': CLEAN.replace(/1(\d{18})/g, '1.$1E+18'),
      'a true minus sign': CLEAN.replace('-', '−'),
    }),
  )('%s', async (_, content) => expect(plain(await read(content, schema))).toEqual(EXPECTED));
});

describe('files of numbers alone', () => {
  const options = { headerless: (count) => (count === 2 ? ['t', 'v'] : undefined) };
  test.each(['0,1.5\n0.5,2', '0;1,5\n0,5;2\n', 'Trace\n0\t1.5\n0.5\t2\n', '  0   1.5\n5e-1 2 \n'])(
    '%j',
    async (content) => {
      const data = await read(content, options);
      expect([plain(data), data.hasHeader]).toEqual([{ t: [0, 0.5], v: [1.5, 2] }, false]);
    },
  );
  test('a mistyped first row is not taken for a header', () =>
    expectError(read('0,1.5x\n1,2\n', { ...options, columns: [{ name: 'v' }] }), 'CORRUPT_FILE', /line 1.*"1.5x"/));
  test('another width needs a header', () =>
    expectError(read('1,2,3\n', options), 'INVALID_INPUT', /header.*3 columns/));
});

describe('refusals name the file, line and cause', () => {
  const rounded = Array.from({ length: 20 }, (_, i) => `${1726564011084650000n + BigInt(i) * 5010000n},1\n`).join('');
  test.each([
    ['timestamp [ns],x\n\n1.72656E+18,1\n', 'CORRUPT_FILE', /a.csv, line 3.*1.72656E\+18.*spreadsheet/],
    [`timestamp [ns],x\n${rounded}`, 'CORRUPT_FILE', /line 2.*15 significant digits/],
    ['timestamp [ns],x\n99999999999999999999,1\n', 'CORRUPT_FILE', /too large/],
    [`${CLEAN}3453128022174322329,831.168,Total\n`, 'CORRUPT_FILE', /line 4.*a total/],
    ['timestamp [ns],x\n,1\n', 'CORRUPT_FILE', /line 2.*has no value/],
    ['timestamp [ns],gaze x [px]\n1,abc\n', 'CORRUPT_FILE', /line 2.*"abc".*not a number/],
    ['timestamp [ns],x\n1,2,5\n', 'CORRUPT_FILE', /line 2.*3 cells.*2 columns/],
    ['timestamp [ns],x\n1\n2,3\n', 'CORRUPT_FILE', /line 2.*1 cells/],
    ['timestamp [ns];x\n1;2,5\n2;1.234\n', 'CORRUPT_FILE', /line 3.*line 2.*ambiguous/],
    ['timestamp [ns];x\n1;16.120.306.267\n', 'CORRUPT_FILE', /line 2.*decimal place is lost/],
    ['timestamp [ns]\tx\n1\t1,234\n', 'INVALID_INPUT', /line 2.*decimals or thousands/],
    ['timestamp [ns],name\n1,"a\n2,b\n', 'CORRUPT_FILE', /line 2.*quote/],
    ['timestamp [ns],Timestamp (ns)\n', 'INVALID_INPUT', /two columns/],
    ['time,x\n1,2\n', 'INVALID_INPUT', /no column "timestamp \[ns\]".*"time", "x"/],
    ['\n\n', 'INVALID_INPUT', /a.csv is empty/],
    ['PK\x03\x04\x14\0\0\0\x08\0', 'UNSUPPORTED_FORMAT', /not text/],
  ])('%j', (content, code, message) => expectError(read(content, schema), code, message));
});

test('a given decimal mark settles what the file leaves open', async () => {
  expect(plain(await read('a\tb\n1,234\t2\n', { decimal: ',' })).a).toEqual([1.234]);
  expect(plain(await read('a\tb\n1,234\t2\n', { decimal: '.' })).a).toEqual([1234]);
});

test.each(['17265', '1726564011094656664,3', '1726564011094656664,3,"ab'])(
  'a last row cut to %j is a warning',
  async (rest) => {
    const data = await read(CLEAN + rest, schema);
    expect(plain(data)).toEqual(EXPECTED);
    expect(data.warnings).toEqual([{ code: 'TRUNCATED_FILE', message: expect.stringMatching(/line 4/) }]);
  },
);

test('a timestamp that is cut off in the last column is left out', async () => {
  const data = await read('x,timestamp [ns]\n1,1726564011084656664\n2,17265640110', schema);
  expect([data.length, data.warnings[0].code]).toEqual([1, 'TRUNCATED_FILE']);
});

test('unknown columns keep their names and values, or are ignored', async () => {
  const content = `Late,Serial,Score,end [ns]\n${'1,007,2.5,\n'.repeat(200)}x,008,NA,5\n`;
  const { Late, Serial, Score, 'end [ns]': end } = plain(await read(content));
  expect([Late[0], Late[200], Serial[0], Score[0], Score[200]]).toEqual(['1', 'x', '007', 2.5, NaN]);
  expect([end[0], end[200]]).toEqual([MISSING_INT64, 5n]);
  expect([...(await read(content, { columns: [{ name: 'score' }], others: 'ignore' })).columns.keys()]).toEqual([
    'score',
  ]);
});

test('rows know their lines', async () => {
  const data = await read('Title\na,name\n1,"x\ny"\n\n2,z\n3,z\n', { columns: [{ name: 'a' }] });
  expect([0, 1, 2].map(data.lineOf)).toEqual([3, 6, 7]);
});

test('text that a spreadsheet would run is guarded', () => {
  const names = ['=1+1', '+a', '-a', '@a', '\t=a', ' =a', "'=a", "'a"];
  expect(
    formatCsv([
      ['name', names],
      ['n', names.map(() => -1)],
    ]),
  ).toBe(`name,n\n'=1+1,-1\n'+a,-1\n'-a,-1\n'@a,-1\n"'\t=a",-1\n' =a,-1\n''=a,-1\n'a,-1\n`);
});

test('whatever is written is read back unchanged', () => {
  const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.string({ unit: fc.constantFrom(...`='+-@",;\t\r\n #a1`) }));
  const row = fc.tuple(fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.double(), text);
  return fc.assert(
    fc.asyncProperty(fc.array(row), async (rows) => {
      const table = Object.fromEntries(schema.columns.map(({ name }, i) => [name, rows.map((cells) => cells[i])]));
      expect(plain(await read(formatCsv(Object.entries(table)), schema))).toEqual(table);
    }),
    { numRuns: 300 },
  );
});

test.each([
  { a: [1, NaN, 3], b: [1, NaN, 3] },
  { a: ['x', '', 'z'], b: [1, NaN, 3] },
  { a: ['x', '', ''], b: ['y', '', ''] },
  { a: ['x', '', 'z'] },
])('a row in which all is missing is written so that it comes back: %j', async (columns) => {
  expect(plain(await read(formatCsv(Object.entries(columns))))).toEqual(columns);
});

test("a text that is a known column's name does not make its row the header", async () => {
  const columns = [{ name: 'name', type: 'text' }];
  expect(plain(await read('aoi,signal\na,x\nname,y\n', { columns }))).toEqual({
    aoi: ['a', 'name'],
    signal: ['x', 'y'],
  });
  expect(plain(await read('key,value\nname,Zoe\ntrial,3\n', { columns }))).toEqual({
    key: ['name', 'trial'],
    value: ['Zoe', '3'],
  });
  // A required name, or that of a column of numbers above a number, does show a header.
  for (const known of [{ ...columns[0], required: true }, { name: 'force' }]) {
    const table = await read('Subject,Zoe\nname,force\na,1\n', { columns: [known] });
    expect(plain(table)).toEqual({ name: ['a'], force: [1] });
  }
  expect(plain(await read('Study 4\nname,signal\na,x\n', { columns }))).toEqual({ name: ['a'], signal: ['x'] });
});
