import { expect, test } from 'vitest';
import { eye, neon, plot } from '../../../ts/index.js';
import { expectError } from '../../support/errors.js';
import { spansOf, ZERO } from '../../support/eye-signals.js';

const AREAS = [
  { name: 'page', x: 0, y: 0, width: 10, height: 10 },
  { name: 'photo', x: 0, y: 0, width: 2, height: 10 },
  { name: 'a<b', x: 20, y: 0, width: 10, height: 10 },
];
/** A fixation of 400 ms every half second. */
const fixationsAt = (...xs) =>
  spansOf(
    xs.map((_, i) => [i / 2, i / 2 + 0.4]),
    { 'fixation x [surface coord]': xs, 'fixation y [surface coord]': xs.map(() => 5) },
  );
const fixations = fixationsAt(5, 6, 1, 15, 25, NaN, 25, 5, 1);
const moves = (table) =>
  table
    .toRows()
    .filter((row) => row['transition count'] > 0)
    .map((row) => Object.values(row).join(' '));

test('the sequence has each visit, in the smallest area that holds it', () => {
  const sequence = eye.aoiSequence(fixations, AREAS, { origin: ZERO - 1_000_000_000n });
  expect(sequence.texts('aoi')).toEqual(['page', 'photo', '(outside)', 'a<b', '(outside)', 'a<b', 'page', 'photo']);
  expect(sequence.toRows()[0]).toMatchObject({
    'start [ms]': 1000,
    'end [ms]': 1900,
    'duration [ms]': 900,
    'fixation count': 2,
  });
  expect(eye.aoiSequence(fixations, AREAS, { maxGapMs: 50 }).length).toBe(9);
});

test('transitions pass over what is outside, unless it is to count', () => {
  const transitions = eye.aoiTransitions(fixations, AREAS);
  expect([transitions.length, moves(transitions)]).toEqual([6, ['page photo 2 1', 'photo a<b 1 1', 'a<b page 1 1']]);
  expect(moves(eye.aoiTransitions(fixations, AREAS, { outside: true }))).toEqual([
    'page photo 2 1',
    'photo (outside) 1 1',
    'a<b page 1 0.5',
    'a<b (outside) 1 0.5',
    '(outside) a<b 2 1',
  ]);
  expect(eye.aoiTransitions(fixationsAt(NaN), AREAS).numbers('transition count').every(Number.isNaN)).toBe(true);
});

test('each epoch has its own, and the plots show them', async () => {
  const epochs = neon.Epochs.fromTimes(
    fixations,
    { s: [0.2, 3] },
    { origin: ZERO, before: { s: 0 }, after: { s: 1.1 } },
  );
  const sequence = eye.aoiSequence(epochs, AREAS);
  expect(sequence.toRows().map((row) => [row['epoch index'], row.aoi, row['start [ms]'], row['end [ms]']])).toEqual([
    [0, 'page', 0, 700],
    [0, 'photo', 800, 1100],
    [1, 'a<b', 0, 400],
    [1, 'page', 500, 900],
    [1, 'photo', 1000, 1100],
  ]);
  const scarf = await plot.aoiSequence(sequence, { aois: AREAS.toReversed() });
  const bars = [...scarf.matchAll(/<g [^>]*aria-label="bar"[^>]*>(.*?)<\/g>/g)];
  expect(bars.map(([, content]) => content.match(/<rect/g).length)).toEqual([1, 2, 2]);
  expect(scarf).toContain('>a&#60;b<');
  const matrix = await plot.aoiTransitions(eye.aoiTransitions(epochs, AREAS));
  expect(matrix).toContain('summed over 2');
  expect([...matrix.matchAll(/>(\d)<\/text>/g)].map(([, count]) => count).sort()).toEqual([
    '0',
    '0',
    '0',
    '0',
    '1',
    '2',
  ]);
  await expectError(plot.aoiSequence(fixations), 'INVALID_INPUT', /table of eye.aoiSequence/);
  await expectError(plot.aoiTransitions(), 'INVALID_INPUT', /table of eye.aoiTransitions/);
});

test.each([
  ['sums', 'Total,5,0,10,20', ['left', 'right'], ['TOTAL_ROW']],
  ['no shape', 'Summe:,,,10,', ['left', 'right'], ['TOTAL_ROW']],
  ['a field of a bill', 'Total,2,7,3,1', ['left', 'right', 'Total'], []],
])('a last row called "Total" that is %s', async (_, line, names, codes) => {
  const { aois, warnings } = await eye.readAois(
    new Blob([`name,x,y,width,height\nleft,0,0,5,10\nright,5,0,5,10\n${line}\n`]),
  );
  expect([aois.map(({ name }) => name), warnings.map(({ code }) => code)]).toEqual([names, codes]);
});
