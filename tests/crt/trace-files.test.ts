import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { crt } from '../../ts/index.js';
import { expectError } from '../support/errors.js';
import { refill } from '../support/refill.js';

const { times, values } = refill();
const STABLE = { method: 'stable' };
const expected = await crt.fit(times, values, STABLE);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const table = (header, row) => Buffer.from(header + times.map((t, i) => row(t, values[i], i)).join('\n'));
const clock = (seconds) => new Date(Date.UTC(2024, 4, 1, 23, 59, 55) + Math.round(1000 * seconds)).toISOString();

test('a trace reads back exactly', async () => {
  const intens = { r: values.map((v) => v + 40), g: values, b: values.map((v) => v - 30) };
  const result = await crt.fit(times, intens);
  expect((await crt.fromCsv(Buffer.from(crt.toCsv(result)))).intensities).toEqual(result.intensities);
});

test.each([
  ['colours in any order', table('Red, green ,BLUE,Time (s)\n', (t, v) => [1, v, 2, t])],
  ['one column of any name', table('t,haemoglobin\n', (t, v) => [t, v])],
  ['milliseconds that say so', table('time [ms],G\n', (t, v) => [1000 * t, v])],
  ["a logger's row of units", table('Probe 2\ntime,R,G,B\n(ms),-,-,-\n', (t, v) => [1000 * t, 1, v, 2])],
  ['a row of units that repeats the header', table('time [s];level\ns;a.u.\n', (t, v) => `${t};${v}`)],
  ['minutes', table('Zeit (min),G\n', (t, v) => [t / 60, v])],
  ['microseconds', table('time_us,G\n', (t, v) => [Math.round(1e6 * t), v])],
  ["a spreadsheet's decimal commas", table('\ufeffForearm\n\ntime;G\n', (t, v) => `${t};${v}`.replaceAll('.', ','))],
  ['the row numbers of pandas', table(',time,level\n', (t, v, i) => [i, t, v])],
  ["ImageJ's Multi Measure", table(' ,Area1,Mean1,Min1,Max1\n', (t, v, i) => [i + 1, 99, v, 0, 255]), { fps: 30 }],
  ["ImageJ's results", table(' ,Label,Mean,X,Y,Slice\n', (t, v, i) => [i + 1, 'a.tif', v, 5, 6, i + 1]), { fps: 30 }],
  ["ImageJ's profile in slices", table('X,Y\n', (t, v, i) => [i + 1, v]), { fps: 30 }],
  ["ImageJ's profile in seconds", table('[sec],Mean\n', (t, v) => [t, v])],
  ['frame numbers', table('frame,R,G,B\n', (t, v, i) => [i + 100, 1, v, 2]), { fps: 30 }],
  ['frames beside the times of slow motion', table('frame,time,G\n', (t, v, i) => [i, 4 * t, v]), { fps: 30 }],
  ['no times at all', table('', (t, v) => v), { fps: 30 }],
  ["an Arduino's clock", table('millis,ir\n', (t, v) => [Math.round(1000 * t), v])],
  ['Unix seconds', table('timestamp,green\n', (t, v) => [(1.7e9 + t).toFixed(4), v])],
  ['Unix milliseconds', table('time,green\n', (t, v) => [1.7e12 + Math.round(1000 * t), v])],
  ['Unix nanoseconds', table('timestamp,G\n', (t, v) => [1_700_000_000_123_456_789n + BigInt(Math.round(1e9 * t)), v])],
  ['dates and times, through midnight', table('timestamp,G\n', (t, v) => [clock(t), v])],
  ['times of day', table('when,G\n', (t, v) => [clock(t).slice(11, -1), v])],
  ['a unit that is given', table('time,intensity\n', (t, v) => [1000 * t, v]), { timeUnit: 'ms' }],
  ['a column that is named', table('time [s],red,ir\n', (t, v) => [t, 5, 400 * v]), { column: 'IR' }],
  ['columns that are numbered', table('', (t, v) => [7, v, t]), { column: 2, timeColumn: '3' }],
  ['a time column that is named', table('a,b,G\n', (t, v) => [7, t, v]), { timeColumn: 'b', column: 'G' }],
])('a table may have %s', async (_name, bytes, options = {}) => {
  const result = await crt.fromCsv(bytes, { ...STABLE, ...options });
  // Whole milliseconds move the times by up to half of one.
  expect(result).toMatchObject({
    pCRT: expect.closeTo(expected.pCRT, 3),
    fromTime: expect.closeTo(2, 2),
    warnings: [],
  });
});

test.each([
  [
    'ROWS_SKIPPED',
    /1 of 360 rows.*empty cell \(line 202\)/,
    table('time,B,G,R\n', (t, v, i) => [t, 1, i === 200 ? '' : v, 2]),
  ],
  [
    'ROWS_SKIPPED',
    /3 of 360 rows.*time 0.*359, 360, 361/,
    table('time [ms],G\n', (t, v, i) => [i > 356 ? 0 : 1000 * t, v]),
  ],
  ['COLUMNS_ASSUMED', /time, blue, green, red/, table('', (t, v) => `${t} 1 ${v} 2`)],
  ['REPEATED_TIMES', /1 samples/, table('time,G\n', (t, v, i) => [i === 300 ? times[299] : t, v])],
  ['OPTION_IGNORED', /fps has no effect/, table('time [s],G\n', (t, v) => [t, v]), { fps: 60 }],
])('%s says what was done: %s', async (code, message, bytes, options = {}) => {
  expect(await crt.fromCsv(bytes, { ...STABLE, ...options })).toMatchObject({
    pCRT: expect.closeTo(expected.pCRT, 2),
    warnings: [{ code, message: expect.stringMatching(message) }],
  });
});

test('seconds keep their own clock, and fromS counts from the first row', async () => {
  const bytes = table('time,G\n', (t, v) => [1.7e9 + t, v]);
  const result = await crt.fromCsv(bytes, { sliceMethod: 'by time', fromS: 2.99, toS: 9.01, criticalTime: 5 });
  expect([result.fromTime, result.toTime]).toEqual([1.7e9 + 3, 1.7e9 + 9]);
  await expectError(crt.fromCsv(bytes, { fromS: 3, toTime: 9 }), 'INVALID_INPUT', /not as both/);
});

test.each([
  ['many gaps', table('time,G\n', (t, v, i) => [t, i % 5 === 4 ? '' : v]), /line 6.*"G".*72 of the 360/],
  ['a step back', table('time,G\n', (t, v) => [t === 1 ? 0 : t, v]), /time on line 32/],
  ['no time', table('a,Green\n', (t, v) => [t, v]), /no column of times.*a, Green.*--time-column.*--fps/],
  ['frames and no rate', table('Frame #,G\n', (t, v, i) => [i, v]), /"Frame #".*--fps/],
  ['milliseconds that do not say so', table('Time,G\n', (t, v) => [1000 * t, v]), /"Time".*--time-unit/],
  ['another channel only', table('time,red,ir\n', (t, v) => [t, v, v]), /channel G.*time, red, ir.*--column/],
  ['two ROIs', table('time,Mean1,Mean2\n', (t, v) => [t, v, v]), /2 columns.*Mean1, Mean2.*--column/],
  ['no such column', table('time,ir\n', (t, v) => [t, v]), /no column "uv".*time, ir/, { column: 'uv' }],
])('a table with %s is refused', async (_name, bytes, message, options) => {
  await expectError(crt.fromCsv(bytes, options), 'INVALID_INPUT', message);
});

describe('a workbook', () => {
  const sheet = (rows) =>
    `<x:worksheet><x:sheetData>${rows.map((cells, i) => `<x:row r="${i + 3}">${cells}</x:row>`).join('')}</x:sheetData></x:worksheet>`;
  const number = (column, value, style = 0) =>
    `<x:c r="${column}9" s="${style}"><x:f>A1</x:f><x:v>${value}</x:v></x:c>`;
  const header = '<x:c r="B1" t="s"><x:v>0</x:v></x:c><x:c r="D1" t="inlineStr"><x:is><x:t>G</x:t></x:is></x:c>';
  const data = (time = (t) => number('B', t), level = (v) => number('D', v)) =>
    sheet([header, ...times.map((t, i) => time(t) + '<x:c r="C9" s="0"/>' + level(values[i], i))]);

  function workbook(sheets) {
    const names = Object.keys(sheets);
    const parts = {
      'xl/workbook.xml': `<workbook><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
      'xl/_rels/workbook.xml.rels': names
        .map((_, i) => `<Relationship Target="worksheets/${i}.xml" Id="r${i}"/>`)
        .join(''),
      'xl/sharedStrings.xml': '<sst><si><r><t>Ti</t></r><r><t xml:space="preserve">m&#101; </t></r></si></sst>',
      'xl/styles.xml':
        '<numFmts><numFmt numFmtId="164" formatCode="hh:mm:ss.000"/></numFmts><cellXfs><xf numFmtId="2"/><xf numFmtId="164"></xf></cellXfs>',
      ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/${i}.xml`, sheets[name]])),
    };
    return zipSync(Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, Buffer.from(text)])));
  }

  test('gives what its CSV gives, from the one sheet with a table', async () => {
    const result = await crt.fromCsv(workbook({ Notes: sheet([number('A', 7)]), Data: data() }), STABLE);
    expect(result).toEqual(expected);
  });

  test('may hold times of day, and cells with errors', async () => {
    const level = (v, i) => (i === 200 ? '<x:c r="D9" t="e"><x:v>#DIV/0!</x:v></x:c>' : number('D', v));
    const result = await crt.fromCsv(
      workbook({ Data: data((t) => number('B', 45000.5 + t / 86400, 1), level) }),
      STABLE,
    );
    expect([result.pCRT, codes(result)]).toEqual([expect.closeTo(expected.pCRT, 2), ['ROWS_SKIPPED']]);
    expect(result.warnings[0].message).toContain('line 204');
  });

  test('with two tables needs the sheet', async () => {
    const bytes = workbook({ Left: data(), 'R &amp; L': data((t) => number('B', 2 * t)) });
    await expectError(crt.fromCsv(bytes), 'INVALID_INPUT', /2 sheets.*--sheet.*"Left", "R & L"/);
    const trace = await crt.readTrace(bytes, { sheet: 'r & l' });
    expect(trace.times[30]).toBe(2);
  });

  test('is no other zip', async () => {
    await expectError(crt.fromCsv(zipSync({ 'content.xml': Buffer.from('<a/>') })), 'UNSUPPORTED_FORMAT', /\.xlsx/);
  });
});
