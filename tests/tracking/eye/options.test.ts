// What each limit of the measures does, on signals for which the answer can be counted.
import { describe, expect, test } from 'vitest';
import * as eye from '../../../ts/subpaths/eye.js';
import { evenTimes, reflexModel, streamOf } from '../../support/eye-signals.js';
import { expectClose } from '../../support/numbers.js';

const times = evenTimes(0, 10);
const rows = (from, to, inside, outside) => times.map((_, i) => (i >= from && i < to ? inside : outside));
const near = (value) => expect.closeTo(value, 9);

describe('cleaning', () => {
  const wave = (size) => times.map((t) => 4 + size * Math.sin(2 * Math.PI * 1.5 * t));

  test('halves a wave at lowPassHz, and leaves it whole at Infinity', () => {
    const cleaned = (lowPassHz) => eye.cleanPupilTrace(times, wave(0.1), { lowPassHz }).diameters;
    expectClose(cleaned(1.5).slice(800, 1200), wave(0.05).slice(800, 1200), 1e-6);
    expectClose(cleaned(Infinity), wave(0.1), 1e-12);
    const stream = eye.cleanPupils(streamOf(times, { 'pupil diameter [mm]': wave(0.1) }), { lowPassHz: 1.5 });
    expectClose(stream.numbers('pupil diameter [mm]'), cleaned(1.5), 1e-9);
  });

  test('drops paddingMs on each side of a blink, and of a gap', () => {
    const { dropped } = eye.cleanPupilTrace(times, rows(400, 440, NaN, 4), { blinks: [[5, 5.1]], paddingMs: 20 });
    expect(dropped).toEqual({ missing: 40, blink: 20 + 8, range: 0, speed: 0, gapEdge: 8 });
  });

  test('fills a gap of up to maxGapMs between the samples that are kept', () => {
    const filled = (maxGapMs) => eye.cleanPupilTrace(times, rows(400, 409, NaN, 4), { maxGapMs }).diameters[404];
    expect([filled(50), filled(49)]).toEqual([near(4), NaN]);
  });

  test('keeps the ends of the range', () => {
    const dropped = (range) => eye.cleanPupilTrace(times, rows(0, 500, 3, 5), { range }).dropped.range;
    expect([dropped([3, 5]), dropped([3.1, 5]), dropped([3, 4.9])]).toEqual([0, 500, 1500]);
  });

  test('drops a step that is over madMultiplier deviations faster than the median', () => {
    // Each sample's faster step is 10, 10, 20, 20, 30 or 30 mm/s in turn: a median of 20, and a deviation of 10.
    const steps = [10, 0, -20, 0, 30, 0, -10, 0, 20, 0, -30, 0];
    let size = 4;
    const raw = times.map((_, i) => (size += (i === 1000 ? 100 : steps[i % steps.length]) / 200));
    const dropped = (madMultiplier) => eye.cleanPupilTrace(times, raw, { madMultiplier }).dropped.speed;
    expect([7.9, 8.1, Infinity].map(dropped)).toEqual([2, 0, 0]);
  });
});

describe('the light reflex', () => {
  const around = evenTimes(-1, 7);
  const { at } = reflexModel();

  test('takes its baseline from the last baselineS', async () => {
    const stepped = around.map((t) => (t < -0.5 ? 5.2 : at(t)));
    expect((await eye.lightReflex(around, stepped)).baseline).toBeCloseTo(5.1, 9);
    expect((await eye.lightReflex(around, stepped, { baselineS: 0.5 })).baseline).toBeCloseTo(5, 9);
  });

  test.each([
    [29.9, 'complete'],
    [30.1, 'no response'],
  ])('of 30 percent, with a minConstrictionPercent of %d, is %s', async (minConstrictionPercent, status) => {
    expect((await eye.lightReflex(around, around.map(at), { minConstrictionPercent })).status).toBe(status);
  });

  test.each([
    [105, 'complete'],
    [104, 'gap'],
  ])('with 105 ms between two samples at its onset, and a maxGapMs of %d, is %s', async (maxGapMs, status) => {
    const sizes = around.map((t, i) => (i >= 240 && i < 260 ? NaN : at(t)));
    expect((await eye.lightReflex(around, sizes, { maxGapMs })).status).toBe(status);
  });
});

test('a loss is a gap from minGapMs on', async () => {
  const values = rows(400, 406, NaN, 4);
  expect([30, 31].map((minGapMs) => eye.dataLoss(times, values, { minGapMs }).gaps)).toEqual([[[2, 2.03]], []]);
  const quality = await eye.dataQuality(streamOf(times, { 'pupil diameter [mm]': values }), { minGapMs: 30 });
  expect(quality.toRows()).toMatchObject([{ 'gap count': 1, 'longest gap [s]': near(0.03) }]);
});

test.each([
  [undefined, 0],
  [0.7, 0],
  [0.71, 200],
])('with a minConfidence of %s, %d samples of confidence 0.7 are missing', async (minConfidence, count) => {
  const stream = streamOf(times, {
    'azimuth [deg]': times.map(() => 1),
    'elevation [deg]': times.map(() => 2),
    'pupil diameter [mm]': times.map(() => 4),
    confidence: rows(400, 600, 0.7, 1),
  });
  const options = { minConfidence };
  expect(eye.cleanPupils(stream, options).metadata.pupilCleaning['pupil diameter [mm]'].missing).toBe(count);
  expect([...(await eye.dataQuality(stream, options)).numbers('share invalid')]).toEqual([count / 2000, count / 2000]);
  for (const method of ['adaptive', 'ivt', 'idt']) {
    const { durationsMs } = eye.detectFixations(stream, { ...options, method });
    expect(durationsMs.reduce((sum, ms) => sum + ms)).toBe(10_000 - 5 * count);
  }
});
