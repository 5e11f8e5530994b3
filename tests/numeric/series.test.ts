import { describe, expect, test } from 'vitest';
import { linesThrough } from '../../ts/numeric/lines.js';
import { lowPass } from '../../ts/numeric/low-pass.js';
import { splineThrough } from '../../ts/numeric/spline.js';
import { median, nanMean, standardDeviation } from '../../ts/numeric/statistics.js';
import { expectClose } from '../support/numbers.js';

const of = (...values) => Float64Array.from(values);

test('statistics ignore NaN, and are NaN of nothing', () => {
  expect([median(of(30, NaN, 4, 100)), median(of(30, 4, 100, 6)), median(of(NaN))]).toEqual([30, 18, NaN]);
  expect([nanMean(of(1, NaN, 2, 6)), nanMean(of(1, 2, 6, 50), 1, 3), nanMean(of())]).toEqual([3, 4, NaN]);
  expect(standardDeviation(of(2, NaN, 5, 11))).toBeCloseTo(Math.sqrt((16 + 1 + 25) / 2), 12);
});

test('the median is that of the sorted values, in any order and with ties, and leaves them as they are', () => {
  const orders = [
    (i) => i,
    (i) => -i,
    (i) => (37 * i) % 11,
    (i, n) => Math.min(i, n - i),
    (i) => Math.sin(i * i),
    () => 2,
  ];
  for (const at of orders) {
    for (const n of [1, 2, 3, 4, 5, 10, 11, 1000, 5001]) {
      const values = new Float64Array(n).map((_, i) => at(i, n));
      const [before, sorted] = [values.slice(), values.toSorted()];
      expect([median(values), values]).toEqual([(sorted[(n - 1) >> 1] + sorted[n >> 1]) / 2, before]);
    }
  }
});

test('lines run through the points, and are level beyond them', () => {
  expect([...linesThrough(of(1, 3, 7), of(10, 20, 0), of(0, 1, 1.5, 3, 6, 7, 9))]).toEqual([10, 10, 12.5, 20, 5, 0, 0]);
  expect([...linesThrough(of(1, 2, 3), of(NaN, 20, NaN), of(2))]).toEqual([20]);
});

describe('a spline', () => {
  const x = of(0, 0.7, 1.5, 1.9, 3, 4.2, 5);
  const points = of(0, 0.3, 1.5, 1.7, 2.6, 4.1, 4.9, 5);

  test.each([
    [2, [1, -0.9139609112, 0.5, 1.8181828827, 3.2101186991, -1.1487891567, 3.0046137885, 4]],
    [3, [1, -0.9703918971, 0.5, 1.8288095425, 3.3938810856, -1.0783567829, 2.8633480013, 4]],
  ])("of degree %i is SciPy's make_interp_spline, and leaves its input alone", (degree, expected) => {
    const y = of(1, -2, 0.5, 3, 2, -1, 4);
    expectClose(splineThrough(x, degree, points)(y), expected, 1e-9);
    expect(y).toEqual(of(1, -2, 0.5, 3, 2, -1, 4));
  });

  test('through too few samples is a parabola, or a line', () => {
    expectClose(splineThrough(of(0, 1, 3), 3, of(0.5, 2))(of(0, 1, 9)), [0.25, 4], 1e-12);
    expectClose(splineThrough(of(1, 3), 3, of(1.5))(of(2, 10)), [4], 1e-12);
  });
});

describe('the low-pass filter', () => {
  const RATE = 100;
  const times = Float64Array.from({ length: 6 * RATE + 1 }, (_, i) => 5 + i / RATE);
  const filtered = (values, cutoffHz, at = times) => lowPass(times, values, at, 1 / RATE, cutoffHz);

  // Forward and back, the gain is the square of Butterworth's, at frequencies that the bilinear transform has warped.
  test.each([2, 4, 5, 7])('has the gain of the fourth order at %i Hz, with no delay', (hz) => {
    const wave = times.map((time) => 3 + Math.sin(2 * Math.PI * hz * time + 1));
    const gain = 1 / (1 + (Math.tan((Math.PI * hz) / RATE) / Math.tan((Math.PI * 4) / RATE)) ** 8);
    const middle = (values) => values.subarray(2 * RATE, 4 * RATE);
    expectClose(middle(filtered(wave, 4)), middle(wave.map((value) => 3 + gain * (value - 3))), 1e-6);
  });

  test('keeps a slope up to both ends, at any times', () => {
    const line = (time) => 40 - 2 * time;
    const at = of(5, 5.004, 5.3, 10.9, 11);
    // What is left of the filter's start after three periods.
    expectClose(filtered(times.map(line), 4, at), at.map(line), 1e-3);
  });

  test('filters a run that is shorter than its margin', () => {
    const short = times.subarray(0, 21);
    const jitter = short.map((_, i) => 5 + (i % 20 === 0 ? 0 : (-1) ** i));
    expectClose(
      lowPass(short, jitter, short, 1 / RATE, 4),
      short.map(() => 5),
      0.05,
    );
  });

  test('changes nothing at half the rate or above, or with two samples', () => {
    const jitter = times.map((_, i) => i % 3);
    expect(filtered(jitter, 50)).toEqual(jitter);
    expect(lowPass(of(0, 1), of(3, 7), of(0, 0.5, 1), 1, 0.1)).toEqual(of(3, 5, 7));
  });
});
