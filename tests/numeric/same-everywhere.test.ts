import { expect, test } from 'vitest';
import { exp, log } from '../../ts/numeric/same-everywhere.js';
import { seededRandom } from '../support/random.js';

test.each([
  ['exp', exp, Math.exp, (x) => x],
  ['log', log, Math.log, Math.exp],
])("%s is the engine's own, but for the last bits", (_, ours, theirs, argumentOf) => {
  const { normal } = seededRandom(1);
  const errors = [1e-9, 0.1, 1, 10, 100].flatMap((scale) =>
    Array.from({ length: 4000 }, () => argumentOf(scale * normal())).map((x) => Math.abs(ours(x) / theirs(x) - 1)),
  );
  // Three units of the last place are ours, and one is the engine's.
  expect(Math.max(...errors)).toBeLessThan(4 * Number.EPSILON);
});

test('the ends of their ranges are as usual', () => {
  expect([0, -Infinity, Infinity, NaN, 1000].map(exp)).toEqual([1, 0, Infinity, NaN, Infinity]);
  expect([1, 0, Infinity, NaN, -1].map(log)).toEqual([0, -Infinity, Infinity, NaN, NaN]);
});
