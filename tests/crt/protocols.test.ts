// Presses as clinics make them and sensors record them.
import { expect, test } from 'vitest';
import { crt } from '../../ts/index.js';
import { expectError } from '../support/errors.js';
import { seededRandom } from '../support/random.js';

const STABLE = { method: 'stable' };
const codes = ({ warnings }) => warnings.map(({ code }) => code);

function traceOf(seconds, level) {
  const { normal } = seededRandom(7);
  const times = Array.from({ length: 30 * seconds }, (_, i) => i / 30);
  return [times, times.map((t) => level(t) + 0.1 * normal())];
}

/** Skin at 150, a finger at 100, and a blanch of 15. */
const pressed = (presses) => (t) => {
  const [from, to, tau] = presses.findLast(([start]) => t >= start) ?? [Infinity, -Infinity, 1];
  return t >= from && t < to ? 100 : 150 + 15 * Math.exp((to - t) / tau);
};

/** Under glass the skin pales within half a second, and sags by `sag` levels a second until the release. */
const underGlass = (release, sag) => (t) => {
  const held = Math.min(Math.max(t - 1, 0) / 0.5, 1) * (15 - sag * (Math.min(t, release) - 1));
  return 150 + held * Math.min(1, Math.exp((release - t) / 1.5));
};

test.each([
  [6, 0],
  [6, 0.3],
  [11, 0.25],
])('the window starts at the release from under glass at %s s, with a sag of %s', async (release, sag) => {
  expect(await crt.fit(...traceOf(release + 11, underGlass(release, sag)), STABLE)).toMatchObject({
    pCRT: expect.closeTo(1.5, 1),
    fromTime: expect.closeTo(release, 0),
    pressDuration: expect.closeTo(release - 1, 0),
    recoveryTime: expect.closeTo(1.5 * Math.LN10, 0),
    warnings: [],
  });
});

test("pyCRT's window stays on the plateau, with a warning", async () => {
  const result = await crt.fit(...traceOf(14, underGlass(3, 0.2)), { exclusionCriteria: Infinity });
  expect(result.fromTime).toBeLessThan(2.2);
  expect(codes(result)).toContain('STARTS_BEFORE_RELEASE');
});

test.each([
  ['at once', underGlass(1.5, 0)],
  ['for a while', underGlass(6, 0)],
])('a signal that drops %s and rises back needs invert', async (_name, level) => {
  const trace = traceOf(16, (t) => 300 - level(t));
  for (const method of ['pycrt', 'stable'])
    await expectError(crt.fit(...trace, { method }), 'FIT_REJECTED', /--invert/);
  expect((await crt.fit(...trace, { invert: true, exclusionMethod: 'best fit' })).pCRT).toBeCloseTo(1.5, 1);
  const result = await crt.fit(...trace, { ...STABLE, invert: true });
  expect(result).toMatchObject({ pCRT: expect.closeTo(1.5, 1), invert: true, warnings: [] });
  expect([...result.intensities.g]).toEqual(trace[1]);
  expect(await crt.load(await crt.toArchive(result))).toEqual(result);
});

test('a press has its duration, and the time until the skin is 90% back', async () => {
  const result = await crt.fit(...traceOf(18, pressed([[3, 8, 1.5]])), STABLE);
  expect(Math.abs(result.pressDuration - 5)).toBeLessThan(0.25);
  expect(result.recoveryTime).toBeCloseTo(1.5 * Math.LN10, 0.5);
  const stuck = await crt.fit(...traceOf(18, (t) => pressed([[3, 8, 1.5]])(t) + (t > 5 ? 4 : 0)), STABLE);
  expect(stuck.recoveryTime).toBeNull();
});

test('repeated presses have their median and spread, and one result says that there are several', async () => {
  const taus = [1.3, 1.5, 1.7, 1.4, 1.6];
  const trace = traceOf(61, pressed(taus.map((tau, i) => [1 + 12 * i, 3 + 12 * i, tau])));
  expect(crt.summarize(await crt.fitPresses(...trace, STABLE))).toMatchObject({
    presses: 5,
    // The five have a standard deviation of 0.158 s.
    pCRT: { count: 5, median: expect.closeTo(1.5, 1), min: expect.closeTo(1.3, 1), spread: expect.closeTo(0.105, 1.5) },
    recoveryTime: { median: expect.closeTo(1.5 * Math.LN10, 0) },
  });
  expect(codes(await crt.fit(...trace, { exclusionCriteria: Infinity }))).toContain('SEVERAL_PRESSES');
});

test('the first press counts where the trace begins under the finger', () => {
  const presses = crt.findPresses(
    ...traceOf(
      23,
      pressed([
        [-1, 1, 1.5],
        [11, 13, 1.5],
      ]),
    ),
  );
  expect(presses).toMatchObject([
    { pressTime: null, releaseTime: expect.closeTo(1, 0) },
    { releaseTime: expect.closeTo(13, 0) },
  ]);
});

test('a curve with a second hump is irregular, and one with no press has none', async () => {
  const humped = traceOf(10, (t) => 150 + 15 * Math.exp(-t / 1.5) + 9 * Math.exp(-((t - 5) ** 2)));
  expect(codes(await crt.fit(...humped, { ...STABLE, sliceMethod: 'by time' }))).toContain('IRREGULAR_CURVE');
  const faint = await crt
    .fit(...traceOf(10, (t) => 150 + 0.2 * Math.exp(-t / 1.5)), STABLE)
    .catch((error) => error.details);
  expect(codes(faint)).toContain('NO_PRESS_FOUND');
});
