// This file is as version 1 of the format was first written, for Ann of tests/support/study-project.ts. Never write it again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseResult } from '../../ts/tracking/study/result-file.js';
import { expectError } from '../support/errors.js';

const text = readFileSync('tests/fixtures/saved/study/ann.json', 'utf8');

test("a recording's kept results open with their tables and their heatmap", () => {
  const { tables, counts, warnings } = parseResult(text, 'ann.json').result;
  expect(Object.keys(tables)).toEqual(['summary', 'quality', 'trials', 'aois', 'transitions', 'sequence']);
  expect(tables.aois.toRows()[3]).toMatchObject({
    trial: 'show B',
    'trial start [ns]': 1_700_000_002_000_000_000n,
    aoi: 'right',
    'dwell time [ms]': 0,
    'time to first fixation [ms]': NaN,
  });
  const { values, counted, samples } = counts.get('');
  expect([values.reduce((sum, count) => sum + count), counted, samples, warnings]).toEqual([662, 662, 682, []]);
});

test('those of a later version are refused', () =>
  expectError(
    () => parseResult(text.replace('"formatVersion":1', '"formatVersion":2'), 'ann.json'),
    'UNSUPPORTED_FORMAT',
    /a later physiolens/,
  ));
