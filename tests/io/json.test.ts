import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatJson, jsonMember, parseJson, readJson } from '../../ts/io/json.js';
import { bytesSource } from '../../ts/io/source.js';
import { expectError } from '../support/errors.js';

const TEXT = '{"start_time": 1726564009276000001, "name": "Zoë", "offset": [1.5, -2]}';
const VALUE = { start_time: 1726564009276000001n, name: 'Zoë', offset: [1.5, -2] };

test.each(
  Object.entries({
    clean: TEXT,
    'a point after a whole number': TEXT.replace('001,', '001.0,'),
    'a byte-order mark': `\ufeff${TEXT}\r\n`,
    'UTF-16': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
    'Windows-1252': Buffer.from(TEXT, 'latin1'),
    'comments and trailing commas': `// note\n${TEXT.replace(']}', ',], /* end */ }')}`,
  }),
)('reads %s', async (_, content) => {
  expect((await readJson(bytesSource(Buffer.from(content), 'a.json'))).value).toEqual(VALUE);
});

test('agrees with JSON.parse', () => {
  const value = fc.jsonValue().filter((one) => !/\d{16}/.test(JSON.stringify(one)));
  fc.assert(
    fc.property(value, (one) => {
      const text = JSON.stringify(one);
      expect(JSON.stringify(parseJson(text, 'a.json'))).toBe(JSON.stringify(JSON.parse(text)));
    }),
  );
});

test.each([
  ['{\n"a": 1,\n"a": 2}', /a.json, line 3: "a" is given twice/],
  ['{\n"a": 1,5}', /line 2: expected a name/],
  ['{"a": [1', /the end of the file/],
  ['{“a”: 1}', /straight double quotes/],
  ['['.repeat(1000), /nested too deeply/],
])('refuses %#', (text, message) => expectError(() => parseJson(text, 'a.json'), 'CORRUPT_FILE', message));

test('writes every digit of an integer', () =>
  expect(formatJson(VALUE)).toContain('"start_time": 1726564009276000001,'));

test('finds a member in another spelling', () =>
  expect(jsonMember({ 'Start Time': 3 }, 'begin', 'start_time')).toBe(3));
