import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { crt } from '../../ts/index.js';
import { expectError } from '../support/errors.js';
import { figure } from '../support/figure.js';
import { seededRandom } from '../support/random.js';
import { dataPath, describeWithData } from '../support/real-data.js';
import { refill } from '../support/refill.js';

const times = Array.from({ length: 450 }, (_, i) => i / 30);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A decay of amplitude 1 under stationary AR(1) noise of 2.5%. */
function simulate(tau, correlation, { normal }) {
  let noise = normal();
  return times.map(
    (t) => Math.exp(-t / tau) + 0.025 * (noise = correlation * noise + Math.sqrt(1 - correlation ** 2) * normal()),
  );
}

async function study(options, tau, correlation) {
  const random = seededRandom(1000 * tau + 10 * correlation);
  const results = [];
  for (let run = 0; run < 600; run++)
    results.push(await crt.fit(times, simulate(tau, correlation, random), options).catch(() => null));
  const answered = results.filter(Boolean);
  const coverage = answered.filter(({ interval: [low, high] }) => low <= tau && tau <= high).length / answered.length;
  const figures = { answered: answered.length, bias: median(answered.map(({ pCRT }) => pCRT / tau - 1)), coverage };
  figure(`${options.method ?? 'pycrt'}, τ ${tau}, correlation ${correlation}`, figures);
  return figures;
}

const CASES = [0.6, 1.5, 3].flatMap((tau) => [0, 0.9].map((correlation) => [tau, correlation]));

test.each(CASES)(
  'stable is unbiased and its interval honest, at τ = %f s and correlation %f',
  async (tau, correlation) => {
    const { answered, bias, coverage } = await study({ method: 'stable' }, tau, correlation);
    expect(answered).toBe(600);
    expect(Math.abs(bias)).toBeLessThan(0.03);
    expect(coverage).toBeGreaterThanOrEqual(0.9);
    expect(coverage).toBeLessThanOrEqual(0.985);
  },
);

test.each(CASES)(
  "pyCRT's method gets an honest interval too, at τ = %f s and correlation %f",
  async (tau, correlation) => {
    const { coverage } = await study({}, tau, correlation);
    expect(coverage).toBeGreaterThanOrEqual(0.9);
    expect(coverage).toBeLessThanOrEqual(0.985);
  },
);

test('stable does not jump when another sample becomes the brightest', async () => {
  const rounded = times.map((t) => (t < 1 ? 0 : Math.exp(-Math.max(0, t - 1.4) / 1.5)));
  const [early, late] = await Promise.all(
    [31, 41].map((i) => crt.fit(times, rounded.with(i, 1 + 1e-9), { method: 'stable' })),
  );
  // Starting at those two samples outright gives time constants 10% apart.
  expect(early.pCRT).toBeCloseTo(late.pCRT, 3);
});

test('stable keeps to a given window, is saved whole, and takes none of the options of the candidates', async () => {
  const { times, values } = refill();
  const result = await crt.fit(times, values, { method: 'stable', fromTime: 3, toTime: 9, sliceMethod: 'by time' });
  expect(result).toMatchObject({ method: 'stable', fromTime: 3, toTime: 9, pCRT: expect.closeTo(1.5, 1) });
  const automatic = await crt.fit(times, values, { method: 'stable' });
  expect(await crt.load(await crt.toArchive(automatic))).toEqual(automatic);
  await expectError(
    crt.fit(times, values, { method: 'stable', criticalTime: 3 }),
    'INVALID_INPUT',
    /criticalTime belongs/,
  );
  await expectError(
    crt.fit(times, values, { method: 'stable', exclusionCriteria: 1e-6 }),
    'FIT_REJECTED',
    /too uncertain/,
  );
  await expectError(crt.fit(times, times, { method: 'stable' }), 'FIT_REJECTED', /rising/);
});

test.each(['pycrt', 'stable'])('the other measures have their closed forms, with the method %s', async (method) => {
  const result = await crt.fit(
    times,
    times.map((t) => 3 + Math.exp(-t / 1.2)),
    { method },
  );
  expect(result.wholeWindowTimeConstant).toBeCloseTo(1.2, 6);
  // Smoothing over 0.2 s lifts an exponential by a few thousandths.
  expect(result.crt9010).toBeCloseTo(1.2 * Math.log(9), 2);
  expect(result.crt10010).toBeCloseTo(1.2 * Math.log(10), 2);
  expect(result.interval).toEqual([expect.closeTo(1.2, 3), expect.closeTo(1.2, 3)]);
});

describeWithData('stable on real recordings', () => {
  const sources = {
    traces: (path) => crt.fromCsv(path, { method: 'stable' }),
    videos: (path) => crt.fromVideo(path, { method: 'stable', roi: 'all' }),
  };
  test.each(Object.keys(sources))('answers all 40 %s, and five nearby ROIs agree', async (folder) => {
    const names = readdirSync(dataPath('crt', folder)).sort();
    expect(names).toHaveLength(40);
    const spreads = [];
    while (names.length > 0) {
      const values = [];
      for (const name of names.splice(0, 5)) values.push((await sources[folder](dataPath('crt', folder, name))).pCRT);
      const mean = values.reduce((a, b) => a + b) / 5;
      spreads.push(Math.hypot(...values.map((value) => value - mean)) / 2 / mean);
    }
    figure(`spread over ROIs, ${folder}`, { mean: spreads.reduce((a, b) => a + b) / 8, max: Math.max(...spreads) });
    expect(spreads.reduce((a, b) => a + b) / 8).toBeLessThanOrEqual(0.07);
    expect(Math.max(...spreads)).toBeLessThanOrEqual(0.16);
  });
});
