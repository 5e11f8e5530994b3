import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { crt, PhysiolensError } from '../../ts/index.js';
import { expectError } from '../support/errors.js';
import { seededRandom } from '../support/random.js';
import { refill } from '../support/refill.js';

const { times, values } = refill();
const { normal } = seededRandom(2);
const other = refill({ tau: 0.7, seed: 5 }).values;

test('a known time constant is recovered, with all that pyCRT keeps', async () => {
  const result = await crt.fit(times, values, { exclusionMethod: 'best fit' });
  expect(Math.abs(result.pCRT - 1.5)).toBeLessThan(2 * result.uncertainty);
  expect(result).toMatchObject({
    fromTime: 2,
    toTime: times.at(-1),
    channel: 'g',
    warnings: [],
    window: { start: 60, end: 359 },
  });
  expect(result.uncertainty).toBeCloseTo(
    (2 * result.fits.pCRT.standardDeviations[1]) / result.fits.pCRT.parameters[1] ** 2,
    12,
  );
  expect([Math.min(...result.window.intensities), result.window.intensities[0], result.window.times[0]]).toEqual([
    0, 1, 0,
  ]);
  expect(result.fits.polynomial.parameters).toHaveLength(7);
  expect(result.candidates.filter(({ chosen }) => chosen)).toMatchObject([
    { pCRT: result.pCRT, criticalTime: result.criticalTime },
  ]);
  expect(structuredClone(result)).toEqual(result);
  expect(crt.format({ pCRT: 1.679, relativeUncertainty: 0.03267 })).toBe('1.68±3.27%');
});

test('every form of intensities gives the same, and rows are blue, green, red', async () => {
  const { pCRT } = await crt.fit(Float64Array.from(times), Float64Array.from(other));
  expect((await crt.fit(times, { r: other, g: values, b: values }, { channel: 'r' })).pCRT).toBe(pCRT);
  expect(
    (
      await crt.fit(
        times,
        values.map((v, i) => [other[i], v, v]),
        { channel: 'B' },
      )
    ).pCRT,
  ).toBe(pCRT);
  expect(pCRT).toBeCloseTo(0.7, 1);
});

test('the building blocks give the same as the whole', async () => {
  const { window, fits, candidates } = await crt.fit(times, values, {
    initialGuesses: { polynomial: [0, 0, 0, 0, 0] },
  });
  const exponential = await crt.fitExponential(window.times, window.intensities);
  const fromAfar = await crt.fitExponential(window.times, window.intensities, { initialGuess: [1, -5, 0] });
  expect(fromAfar.parameters[1]).toBeCloseTo(exponential.parameters[1], 5);
  const polynomial = await crt.fitPolynomial(window.times, window.intensities, { degree: 4 });
  expect({ exponential, polynomial }).toMatchObject({
    exponential: { ...fits.exponential, stop: 'converged' },
    polynomial: fits.polynomial,
  });
  const peaks = await crt.findDivergencePeaks(window.times, { exponential, polynomial });
  expect(peaks.map((i) => window.times[i]).sort((a, b) => a - b)).toEqual(
    candidates.map(({ criticalTime }) => criticalTime),
  );
  const strict = await crt.fit(times, values, { exclusionMethod: 'strict', exclusionCriteria: Infinity });
  expect(window.times[(await crt.findDivergencePeaks(window.times, window.intensities))[0]]).toBe(strict.criticalTime);
  expect((await crt.fitExponential([0, 1, 2, 3], [1, 2, 3, 4])).stop).toBe('zero amplitude');
  await expectError(crt.fitPolynomial([1, 1, 1, 1], [1, 2, 3, 4], { degree: 1 }), 'INVALID_INPUT', /too few different/);
});

test('fits made beforehand are used as they are', async () => {
  // Their difference, t·(6 − t) / 100, peaks at 3 s.
  const funcParamsTuples = {
    exponential: [
      [0, -1, 0],
      [0, 0, 0],
    ],
    polynomial: [
      [0, 0.06, -0.01],
      [0, 0, 0],
    ],
  };
  const result = await crt.fit(times, values, { funcParamsTuples });
  expect(result.candidates).toMatchObject([{ criticalTime: 3 }]);
  expect(result.fits.polynomial.parameters).toEqual([0, 0.06, -0.01]);

  const given = await crt.fit(times, values, {
    criticalTime: 4,
    funcParamsTuples: {
      pCRT: [
        [1, -0.25, 0],
        [0, 0.025, 0],
      ],
    },
  });
  expect(given).toMatchObject({
    pCRT: 4,
    relativeUncertainty: 0.2,
    criticalTime: 4,
    warnings: [{ code: 'ENDS_TOO_SOON' }, { code: 'HIGH_UNCERTAINTY' }],
  });
});

test.each([
  [{ sliceMethod: 'from max', fromTime: 5 }, /no effect/],
  [{ criticalTime: [4, 50] }, /not tried: 50/],
])('an option without effect is a warning: %j', async (options, message) => {
  expect((await crt.fit(times, values, options)).warnings).toEqual([
    { code: 'OPTION_IGNORED', message: expect.stringMatching(message) },
  ]);
});

describe('bad input', () => {
  const each = (shape) => times.map(shape);
  test.each([
    ['unequal lengths', times, values.slice(1), {}, 'INVALID_INPUT', /equal length.*360 and 359/],
    ['NaN', times, values.with(7, NaN), {}, 'INVALID_INPUT', /intens\[7\].*NaN/],
    ['an infinite time', times.with(359, Infinity), values, {}, 'INVALID_INPUT', /times\[359\]/],
    ['strings', times.map(String), values, {}, 'INVALID_INPUT', /times\[0\].*"0"/],
    ['unsorted times', times.with(9, 0), values, {}, 'INVALID_INPUT', /sorted.*times\[9\]/],
    ['times that stand still', each(() => 1), values, {}, 'INVALID_INPUT', /must increase/],
    ['nothing', [], [], {}, 'INVALID_INPUT', /Too few samples/],
    ['six samples', times.slice(60, 66), values.slice(60, 66), {}, 'INVALID_INPUT', /Too few samples/],
    ['milliseconds', each((t) => 1000 * t), values, {}, 'INVALID_INPUT', /milliseconds/],
    ['frame numbers', each((_, i) => i), values, {}, 'INVALID_INPUT', /frame numbers/],
    ['channels as rows', times, [values, values, values], {}, 'INVALID_INPUT', /pass \{ r, g, b \}/],
    ['a missing channel', times, { g: values }, {}, 'INVALID_INPUT', /intens.r/],
    ['a flat curve', times, each(() => 7), {}, 'FIT_REJECTED', /flat/],
    ['flat noise', times, each(() => normal()), {}, 'FIT_REJECTED', /flat/],
    ['a rising line', times, times, {}, 'FIT_REJECTED', /rising/],
    ['a rise to a noisy level', times, each((t) => 0.01 * normal() - Math.exp(-t / 2)), {}, 'FIT_REJECTED', /rising/],
    ['a rising window', times, times, { fromTime: 1, sliceMethod: 'by time' }, 'FIT_REJECTED', /rising/],
    ['a falling line', times, each((t) => -t), { criticalTime: 5 }, 'FIT_REJECTED', /No exponential decay/],
    ['too strict a limit', times, values, { exclusionCriteria: 1e-6 }, 'FIT_REJECTED', /too uncertain.*allows 0.0001%/],
    ['a range outside', times, values, { fromTime: 50 }, 'INVALID_INPUT', /runs from 0 s to 11.967 s/],
    ['a range backwards', times, values, { fromTime: 5, toTime: 3 }, 'INVALID_INPUT', /must be before/],
    ['a late critical time', times, values, { criticalTime: 11 }, 'INVALID_INPUT', /counts from the window's start/],
    ['a mistyped option', times, values, { exclusion_metod: 1 }, 'INVALID_INPUT', /Did you mean "exclusionMethod"/],
    ['a mistyped value', times, values, { sliceMethod: 'max' }, 'INVALID_INPUT', /one of "from local max"/],
    ['a guess out of bounds', times, values, { initialGuesses: { pCRT: [1, 1, 0] } }, 'INVALID_INPUT', /b ≤ 0/],
  ])('%s is named, and the next fit works', async (_name, t, y, options, code, message) => {
    await expectError(crt.fit(t, y, options), code, message);
    expect((await crt.fit(times, values)).pCRT).toBeCloseTo(1.5, 0);
  });

  test('a rejection carries the trace and the candidates', async () => {
    const { details } = await expectError(crt.fit(times, values, { exclusionCriteria: 1e-6 }), 'FIT_REJECTED', /./);
    expect([...details.intensities.g]).toEqual(values);
    expect(details.candidates.length).toBeGreaterThan(2);
    expect(details.candidates.some(({ chosen }) => chosen)).toBe(false);
  });

  test('any numbers give a finite result or a PhysiolensError', async () => {
    const number = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.nat(3),
      fc.double({ min: 0, max: 1, noNaN: true }),
    );
    const step = fc.constantFrom(0, 1e-300, 1e-9, 0.03, 0.03, 0.03, 0.5);
    const property = fc.asyncProperty(
      fc.array(fc.tuple(step, number), { minLength: 8, maxLength: 40 }),
      async (samples) => {
        let now = 0;
        const [t, y] = [samples.map(([dt]) => (now += dt)), samples.map(([, value]) => value).sort((a, b) => b - a)];
        const outcome = await crt.fit(t, y, { exclusionCriteria: Infinity }).catch((error) => error);
        if (outcome instanceof PhysiolensError) expect(outcome.code).not.toBe('INTERNAL');
        else expect([outcome.pCRT, outcome.uncertainty].every((value) => value >= 0 && value < Infinity)).toBe(true);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
