import { expect, test } from 'vitest';
import { determinant, inverse, project } from '../../ts/numeric/homography.js';
import { expectClose } from '../support/numbers.js';

const MATRIX = [2, 3, 5, 7, 11, 13, 17, 19, 23];

test('the determinant and the inverse', () => {
  expect(determinant(MATRIX)).toBe(-78);
  const [m, n] = [MATRIX, inverse(MATRIX)];
  const entry = (row, column) => [0, 1, 2].reduce((sum, k) => sum + m[3 * row + k] * n[3 * k + column], 0);
  const product = [0, 1, 2].flatMap((row) => [0, 1, 2].map((column) => entry(row, column)));
  expectClose(product, [1, 0, 0, 0, 1, 0, 0, 0, 1], 1e-13);
});

test('a point is projected in front of the horizon only', () => {
  expect(project(MATRIX, [2, 3])).toEqual([18 / 114, 60 / 114]);
  expect(project(MATRIX, [-2, 0])).toEqual([NaN, NaN]);
  expect(project([1, 0, 0, 0, 1, 0, 1, 0, 1], [-1, 2])).toEqual([NaN, NaN]);
});
