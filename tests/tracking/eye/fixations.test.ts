import { describe, expect, test } from 'vitest';
import { detectFixations, idt, ivt } from '../../../ts/subpaths/eye.js';
import { CameraModel } from '../../../ts/subpaths/neon.js';
import { expectError } from '../../support/errors.js';
import { evenTimes, scanpath, spansOf, stamps, streamOf } from '../../support/eye-signals.js';
import { expectClose } from '../../support/numbers.js';

const times = evenTimes(0, 1);
const still = { x: times.map(() => 1), y: times.map(() => 2) };
const without = (from, to) => ({ ...still, x: still.x.map((x, i) => (i >= from && i < to ? NaN : x)) });
const spans = (found) => found.map(({ startS, endS }) => [startS, endS].map((s) => Math.round(s * 1000)));

describe.each([
  ['I-VT', ivt],
  ['I-DT', idt],
])('%s', (_, detect) => {
  test.each([60, 200, 1000])('recovers a scanpath at %d Hz', (rateHz) => {
    const { times, x, y, fixations } = scanpath({ rateHz });
    const found = detect(times, { x, y });
    // An edge is uncertain by a sample and half the window of the speed; a position by the noise and the saccade's first samples.
    for (const [key, tolerance] of Object.entries({
      startS: 0.01 + 1 / rateHz,
      endS: 0.01 + 1 / rateHz,
      x: 0.08,
      y: 0.08,
    }))
      expectClose(
        found.map((one) => one[key]),
        fixations.map((one) => one[key]),
        tolerance,
      );
  });

  test('goes on across a short gap and says so, but across no long one and no blink', () => {
    expect(detect(times, without(100, 108))).toMatchObject([
      { startS: 0, endS: 1, x: 1, y: 2, missingS: expect.closeTo(0.04, 9) },
    ]);
    expect(spans(detect(times, without(100, 120)))).toEqual([
      [0, 500],
      [600, 1000],
    ]);
    expect(spans(detect(times, still, { blinks: [[0.5, 0.52]] }))).toEqual([
      [0, 500],
      [520, 1000],
    ]);
    expect(
      spans(
        detect(
          times.map((t) => (t < 0.5 ? t : t + 20)),
          still,
        ),
      ),
    ).toEqual([
      [0, 500],
      [20_500, 21_000],
    ]);
  });

  test('finds none in nothing, and keeps one of just the least duration', () => {
    expect(detect([], { x: [], y: [] })).toEqual([]);
    expect(detect(times, without(0, 200))).toEqual([]);
    expect([150, 151].map((minDurationMs) => detect(times, without(30, 200), { minDurationMs }).length)).toEqual([
      1, 0,
    ]);
  });
});

test('I-VT takes speed along the great circle', () => {
  // At an elevation of 60°, 100° of azimuth a second are 50°.
  const moving = { azimuth: times.map((t) => 100 * t), elevation: times.map(() => 60) };
  expect([51, 49].map((maxSpeedDegPerS) => ivt(times, moving, { maxSpeedDegPerS }).length)).toEqual([1, 0]);
});

test('I-VT merges across a twitch, unless told not to', () => {
  const twitch = { ...still, x: still.x.map((x, i) => (i >= 100 && i < 103 ? x + 3 : x)) };
  expect([ivt(times, twitch).length, ivt(times, twitch, { mergeMs: 0 }).length]).toEqual([1, 2]);
});

test('I-DT adds width and height', () => {
  const step = { x: times.map((t) => (t < 0.5 ? 0 : 0.6)), y: times.map((t) => (t < 0.5 ? 0 : 0.6)) };
  expect([1.21, 1.19].map((maxDispersionDeg) => idt(times, step, { maxDispersionDeg }).length)).toEqual([1, 2]);
});

describe('in a stream', () => {
  const path = scanpath({ count: 8 });
  const scaled = (unit, perX, perY = perX) => ({
    [`gaze x [${unit}]`]: path.x.map((x) => 800 + perX * x),
    [`gaze y [${unit}]`]: path.y.map((y) => 600 + perY * y),
  });

  test.each([
    ['px', 15],
    ['surface coord', 40],
    ['norm', [0.01, 0.02]],
  ])('works in %s, given its scale', (unit, unitsPerDegree) => {
    const [perX, perY] = [unitsPerDegree].flat();
    const found = detectFixations(streamOf(path.times, scaled(unit, perX, perY)), { unitsPerDegree });
    expectClose(
      found.numbers(`fixation x [${unit}]`),
      path.fixations.map(({ x }) => 800 + perX * x),
      0.05 * perX,
    );
    expect([found.type, found.warnings.filter(({ code }) => code !== 'FIXATION_METHOD')]).toEqual(['fixations', []]);
  });

  test('takes pixels through the camera, and asks for a scale without one', async () => {
    const camera = await CameraModel.create({
      cameraMatrix: [860, 0, 800, 0, 860, 600, 0, 0, 1],
      distortionCoefficients: [0, 0, 0, 0, 0],
    });
    const found = detectFixations(streamOf(path.times, scaled('px', 15), { camera }));
    expectClose(
      found.numbers('azimuth [deg]'),
      path.fixations.map(({ x }) => (Math.atan((15 * x) / 860) * 180) / Math.PI),
      0.05,
    );
    await expectError(
      () => detectFixations(streamOf(path.times, scaled('px', 15))),
      'NOT_FOUND',
      /give unitsPerDegree/,
    );
  });

  const angles = { 'azimuth [deg]': still.x, 'elevation [deg]': still.y };
  const during = (inside, outside) => times.map((_, i) => (i >= 100 && i < 120 ? inside : outside));
  test.each([
    ['blink id', { 'blink id': during(1, NaN) }, {}],
    ['blinks', {}, { blinks: spansOf([[0.5, 0.6]]) }],
    ['worn', { worn: during(0, 1) }, {}],
    ['confidence', { confidence: during(0.5, 0.9) }, {}],
    ['interpolated', { interpolated: during(1, 0) }, {}],
  ])('heeds %s', (_, columns, options) => {
    const found = detectFixations(streamOf(times, { ...angles, ...columns }), options);
    expect([found.timestamps, found.endTimestamps]).toEqual([stamps([0, 0.6]), stamps([0.5, 1])]);
  });

  test("warns of gaze that is too noisy, and refuses the other method's option", async () => {
    const { times, x, y } = scanpath({ noiseDeg: 1 });
    const noisy = streamOf(times, { 'azimuth [deg]': x, 'elevation [deg]': y });
    expect(detectFixations(noisy, { method: 'idt' }).warnings).toMatchObject([{ code: 'FEW_FIXATIONS' }]);
    await expectError(
      () => detectFixations(noisy, { maxDispersionDeg: 2 }),
      'INVALID_INPUT',
      /not an option of the method "ivt"/,
    );
  });
});
