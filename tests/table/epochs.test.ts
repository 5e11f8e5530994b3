import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Epochs, Events } from '../../ts/table/index.js';
import { expectError } from '../support/errors.js';
import { expectClose } from '../support/numbers.js';
import { numpy, testWithNumPy } from '../support/outside-tools.js';
import { scratchFolder } from '../support/scratch.js';
import { angleAboutZ, at, blinksAt, codes, range, streamAt, T0, turnsAboutZ, values } from '../support/tables.js';

const ms = range(101, 10);
const ramp = streamAt(ms, { y: ms, z: ms.map((t) => -2 * t), 'blink id': ms }, { nominalRateHz: 100 });
const window = { before: { ms: 20 }, after: { s: 0.03 }, origin: T0 };
const around = (times, source = ramp, options = {}) =>
  Epochs.fromTimes(source, { ms: times }, { ...window, ...options });

test.each([{ s: [0.1, 0.5] }, { ms: [100, 500] }, { us: [1e5, 5e5] }, { ns: [100_000_000n, 5e8] }])(
  'times in any unit (%#)',
  (times) => {
    const epochs = Epochs.fromTimes(ramp, times, window);
    expect([...epochs].map(({ timestamp }) => timestamp)).toEqual([...at(100, 500)]);
    expect(values(epochs.at(1).data, 'y')).toEqual([480, 490, 500, 510, 520, 530]);
    expect(values(epochs.at(1).data, 'epoch time [s]')).toEqual([-0.02, -0.01, 0, 0.01, 0.02, 0.03]);
    expect(epochs.warnings).toEqual([]);
  },
);

test('events give times and descriptions, and can be the source', () => {
  const messages = new Events({ 'timestamp [ns]': at(100, 200, 300), name: ['go', 'stop', 'go'] });
  const epochs = Epochs.fromEvents(blinksAt([90, 95], [140, 400], [500, 510]), messages, {
    name: 'go',
    before: { ms: 50 },
    after: { ms: 50 },
  });
  expect([...epochs].map(({ description, data }) => [description, [...data.ids]])).toEqual([
    ['go', [1, 2]],
    ['go', []],
  ]);
  expect(codes(epochs)).toEqual(['EMPTY_EPOCHS']);
});

test('overlapping epochs each have their rows, and the last one annotates the source', () => {
  const epochs = around([20, 50], ramp, { description: ['a', 'b'] });
  const annotated = epochs.annotatedSource().slice(0, 10);
  expect(values(annotated, 'epoch index')).toEqual([0, 0, 0, 1, 1, 1, 1, 1, 1, NaN]);
  expect(values(annotated, 'epoch description').join('')).toBe('aaabbbbbb');
  expect(values(epochs.toTable(), 'y')).toEqual([0, 10, 20, 30, 40, 50, 30, 40, 50, 60, 70, 80]);
  expect(codes(epochs)).toEqual(['OVERLAPPING_EPOCHS']);
});

describe('toArray', () => {
  test('samples exactly relative to time zero, without labels', () => {
    const array = around([103, 500]).toArray();
    expect([array.shape, array.columns, [...array.times]]).toEqual([
      [2, 2, 5],
      ['y', 'z'],
      [-0.02, -0.01, 0, 0.01, 0.02],
    ]);
    expectClose(array.trace(0, 'y'), [83, 93, 103, 113, 123], 1e-12);
    expectClose(array.data.subarray(15), [-960, -980, -1000, -1020, -1040], 0);
  });

  test('pads short, cut and empty epochs with NaN', () => {
    const array = around([100, 10, 5000], ramp, { before: { ms: [10, 20, 20] } }).toArray({ columns: 'y' });
    expectClose(array.data, [NaN, 90, 100, 110, 120, NaN, 0, 10, 20, 30, NaN, NaN, NaN, NaN, NaN], 0);
    expect(codes(array)).toContain('MISSING_VALUES');
  });

  test('has as many times as the rate fits into the length', () => {
    expect(around([0], ramp, { before: { s: 0.5 }, after: { s: 3 } }).toArray({ rateHz: 110 }).shape[2]).toBe(385);
    expect(around([]).toArray().shape).toEqual([0, 2, 0]);
  });

  testWithNumPy('saves as .npy', async () => {
    const path = join(scratchFolder(), 'epochs.npy');
    await around([100, 500]).toArray().save(path);
    expect(numpy('a = np.load(sys.argv[1]); print(json.dumps([a.shape, a[1, 0, 2], a[0, 1, 4]]))', path)).toEqual([
      [2, 2, 5],
      500,
      -240,
    ]);
  });
});

test('the average ignores missing values', () => {
  expect(around([100, 300, 5000]).average('y').toRows()[2]).toEqual({
    'epoch time [s]': 0,
    mean: 200,
    sd: Math.sqrt(20000),
    sem: 100,
    count: 2,
  });
  const yaw = streamAt(ms, { 'yaw [deg]': ms.map((t) => (t < 200 ? 170 : -150)) });
  expect(around([100, 300], yaw).average('yaw [deg]').numbers('mean')[0]).toBeCloseTo(-170, 10);
});

describe('baselineCorrection', () => {
  const holed = ramp.withColumns({ y: ms.map((t) => (t === 80 ? NaN : t + (t > 100 ? 7 : 0))) });

  test('subtracts the mean up to time zero, ignoring NaN, and leaves labels', () => {
    const corrected = around([100], holed).baselineCorrection();
    expect(values(corrected.at(0).data, 'y')).toEqual([NaN, -5, 5, 22, 32, 42]);
    expect(values(corrected.at(0).data, 'blink id')[0]).toBe(80);
    expect([...corrected.toArray().trace(0, 'z')]).toEqual([20, 0, -20, -40, -60]);
  });

  test('or a regression line', () => {
    expectClose(
      around([100], holed).baselineCorrection({ method: 'linear' }).at(0).data.numbers('y'),
      [NaN, 0, 0, 7, 7, 7],
      1e-11,
    );
  });

  test('a baseline without values gives NaN and a warning', () => {
    const corrected = around([100, 500], holed).baselineCorrection({ fromS: -5, toS: -0.02, columns: 'y' });
    expect([values(corrected.at(0).data, 'y')[3], values(corrected.at(1).data, 'y')[3]]).toEqual([NaN, 30]);
    expect(corrected.warnings).toEqual([
      { code: 'EMPTY_BASELINE', message: expect.stringMatching(/1 of 2.*: 0\./) },
      { code: 'BASELINE_CLIPPED', message: expect.stringMatching(/fromS \(-5\)/) },
    ]);
  });

  test.each([
    ['mean', [-5, 0, 5, 10, 15, 20]],
    ['linear', [0, 0, 0, 0, 0, 0]],
  ])('%s works on the circle and the sphere', (method, expected) => {
    const turning = streamAt(range(6, 10), {
      'yaw [deg]': [172, 177, -178, -173, -168, -163],
      ...turnsAboutZ([40, 45, 50, 55, 60, 65], [1, -1, 1, 1, -1, 1]),
    });
    const { data } = around([20], turning).baselineCorrection({ method }).at(0);
    expectClose(data.numbers('yaw [deg]'), expected, 1e-10);
    expectClose(angleAboutZ(data), expected, 1e-10);
  });
});

test.each([
  [() => around([1], ramp, { before: 0.5 }), /before must be a time with its unit/],
  [() => around([1], ramp, { after: undefined }), /after must name one unit/],
  [() => around([1, 2], ramp, { after: { ms: [1] } }), /after has 1 values for 2 epochs/],
  [() => around([1], ramp, { before: { s: -1 } }), /ends before it starts/],
  [() => Epochs.fromTimes(ramp, { ns: [1.7e18] }, window), /lost its last digits/],
  [() => around([1], blinksAt([0, 1])).toArray(), /not of events/],
  [() => around([1]).baselineCorrection({ columns: 'blink id' }), /holds labels/],
])('refuses %s', (work, message) => expectError(work, 'INVALID_INPUT', message));
