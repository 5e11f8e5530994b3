import { expect, test } from 'vitest';
import { bcea, dataLoss, dataQuality, gazePrecision, rmsS2s } from '../../../ts/subpaths/eye.js';
import { evenTimes, scanpath, spansOf, streamOf } from '../../support/eye-signals.js';
import { seededRandom } from '../../support/random.js';

const near = (value) => expect.closeTo(value, 9);

test('tells absent rows, blinks and invalid values apart', () => {
  const times = evenTimes(0, 10).filter((_, i) => i !== 50 && (i < 200 || i >= 400));
  const values = times.map((t) => (t > 4.999 && t < 5.099 ? NaN : 1));
  expect(dataLoss(times, values, { blinks: [[7, 7.2]] })).toEqual({
    samples: 1799,
    durationS: near(10),
    rateHz: near(200),
    effectiveRateHz: near(173.9),
    lostShare: near(261 / 2000),
    absentShare: near(201 / 2000),
    blinkShare: near(40 / 2000),
    invalidShare: near(20 / 2000),
    gaps: [
      [1, 2],
      [5, 5.1],
      [7, 7.2],
    ].map((span) => span.map(near)),
    longestGapS: near(1),
  });
});

test.each([
  ['two cameras in turn', [0.5, 9.5]],
  ["Pupil Invisible's clock", [4, 4, 4, 8]],
])('sees no loss in the uneven intervals of %s', (_, pattern) => {
  const times = [0];
  for (let i = 0; i < 2000; i++) times.push(times[i] + pattern[i % pattern.length] / 1000);
  expect(dataLoss(times, times)).toMatchObject({ lostShare: 0, rateHz: near(200), gaps: [], longestGapS: NaN });
});

test('RMS-S2S and BCEA have their closed forms', () => {
  expect(rmsS2s({ x: [0, 3, NaN, 50, 50], y: [0, 4, 0, 0, 1] })).toBeCloseTo(Math.sqrt((25 + 1) / 2), 12);
  expect([rmsS2s({ x: [1], y: [1] }), bcea({ x: [1, 2], y: [1, 2] })]).toEqual([NaN, NaN]);
  const { normal } = seededRandom(3);
  const x = Float64Array.from({ length: 40_000 }, () => 0.2 * normal());
  const y = x.map((value) => 0.3 * (0.6 * (value / 0.2) + 0.8 * normal()));
  // The estimate's standard error is 1/√n, or 0.5%.
  expect(bcea({ x, y }, { probability: 0.95 }) / (2 * Math.PI * Math.log(20) * 0.2 * 0.3 * 0.8)).toBeCloseTo(1, 1.5);
});

test('the median over windows sees the noise and not the saccades', () => {
  const { times, x, y } = scanpath({ count: 60, noiseDeg: 0.1 });
  const { rmsS2sDeg, bceaDeg2 } = gazePrecision(times, { x, y }, { windowMs: 100 });
  // A third of the windows hold a saccade, which makes the median the others' upper quartile.
  expect(Math.abs(rmsS2sDeg / 0.2 - 1)).toBeLessThan(0.12);
  expect(Math.abs(bceaDeg2 / (-2 * Math.PI * Math.log(0.32) * 0.01) - 1)).toBeLessThan(0.2);
});

test('reports a stream, and leaves unknown what it cannot know', async () => {
  const times = evenTimes(0, 2);
  const stream = streamOf(times, {
    'gaze x [px]': times.map((_, i) => 3 * (i % 2)),
    'gaze y [px]': times.map(() => 0),
    'pupil diameter [mm]': times.map((t) => (t < 0.5 ? 0 : 3)),
  });
  const bare = await dataQuality(stream);
  expect(bare.toRows()).toMatchObject([
    { signal: 'gaze', 'share lost': 0, 'share in blinks': NaN, 'RMS-S2S [deg]': NaN },
    { signal: 'pupil diameter [mm]', 'share lost': 0.25, 'gap count': 1 },
  ]);
  expect(bare.warnings).toMatchObject([{ code: 'NO_DEGREES' }]);
  const full = await dataQuality(stream, { unitsPerDegree: 15, blinks: spansOf([[1, 1.2]]) });
  expect(full.toRows()[0]).toMatchObject({ 'share in blinks': 0.1, 'RMS-S2S [deg]': near(0.2) });
});
