import { describe, expect, test } from 'vitest';
import { eye, neon } from '../../../ts/index.js';
import { expectError } from '../../support/errors.js';
import { eyeRecording } from '../../support/eye-recording.js';
import { evenTimes, scanpath, spansOf, streamOf } from '../../support/eye-signals.js';
import { writeFolder } from '../../support/recordings.js';

const codes = ({ warnings }) => warnings.map(({ code }) => code);
const DEGREE = Math.PI / 180;
const times = evenTimes(0, 2);
const level = times.map(() => 0);
const still = (x) => ({ x, y: level });
/** Gaze that steps by so many degrees at 1 s. */
const stepOf = (degrees, durationS) => still(times.map((t) => degrees * Math.min(Math.max((t - 1) / durationS, 0), 1)));

/** Gaze as a device reports it, with the middle of its picture and its pixels in a degree. */
const deviceGaze = ([middle, perDegree], azimuth, elevation = level, columns = {}) =>
  streamOf(times, {
    'gaze x [px]': azimuth.map((degrees) => middle + perDegree * degrees),
    'gaze y [px]': elevation.map((degrees) => 570 - perDegree * degrees),
    'azimuth [deg]': azimuth,
    'elevation [deg]': elevation,
    ...columns,
  });
const [NEON, INVISIBLE] = [
  [800, 15.45],
  [544, 13.33],
];
const imuOf = (x, y, z) => streamOf(times, { 'gyro x [deg/s]': x, 'gyro y [deg/s]': y, 'gyro z [deg/s]': z });

test.each([60, 200, 500])('finds the fixations of a noisy scanpath at %d Hz, to within 25 ms', (rateHz) => {
  const { times, x, y, fixations } = scanpath({ rateHz, noiseDeg: 0.2 });
  const found = eye.adaptive(times, { x, y });
  expect(found).toHaveLength(fixations.length);
  found.forEach(({ startS, endS }, i) => {
    expect(Math.max(Math.abs(startS - fixations[i].startS), Math.abs(endS - fixations[i].endS))).toBeLessThan(0.025);
  });
});

test.each([
  ['a drift of 72°/s is steady for Neon', still(times.map((t) => 72 * t)), {}, 1],
  ['and not for Pupil Invisible', still(times.map((t) => 72 * t)), { preset: 'invisible' }, 0],
  ['nor below a lower threshold', still(times.map((t) => 72 * t)), { maxSpeedDegPerS: 70 }, 0],
  ['a short, small step parts nothing', stepOf(2.4, 0.01), {}, 1],
  ['unless it is over mergeDeg', stepOf(2.4, 0.01), { mergeDeg: 0.5 }, 2],
  ['or over mergeMs', stepOf(2.4, 0.01), { mergeMs: 0 }, 2],
  ['a saccade parts two', stepOf(6, 0.03), {}, 2],
  ['which minDurationMs drops', stepOf(6, 0.03), { minDurationMs: 1100 }, 0],
  ['a blink parts nothing', still(level), { blinks: [[1, 1.2]] }, 1],
  ['unless asked', still(level), { blinks: [[1, 1.2]], endAtBlinks: true }, 2],
  ['a long gap does', still(times.map((t) => (t > 1 && t < 1.1 ? NaN : 0))), {}, 2],
  ['unless it is within maxGapMs', still(times.map((t) => (t > 1 && t < 1.1 ? NaN : 0))), { maxGapMs: 150 }, 1],
])('%s', (_, gaze, options, count) => {
  expect(eye.adaptive(times, gaze, options)).toHaveLength(count);
});

test('the threshold rises with the speed of the head', () => {
  // 120°/s are left after the scene's 100, and Neon's threshold is then 77.7 + 0.8 × 100.
  const options = { sceneVelocity: still(times.map(() => 100)) };
  const gaze = still(times.map((t) => 220 * t));
  expect(eye.adaptive(times, gaze, options)).toHaveLength(1);
  expect(eye.adaptive(times, gaze, { ...options, headGain: 0.3 })).toHaveLength(0);
});

describe('while the head shakes at up to 190°/s and the eye holds one point', () => {
  const angle = times.map((t) => 15 * Math.sin(4 * Math.PI * t));
  const rate = times.map((t) => 60 * Math.PI * Math.cos(4 * Math.PI * t));
  const by = (factor, values = rate) => values.map((value) => factor * value);
  const count = (gaze, options = {}) =>
    eye.detectFixations(gaze, { method: 'adaptive', headGain: 0, ...options }).length;

  // A turn to the left, or a nod down, moves the point to the right or up. Neon's camera looks 12° below its IMU.
  test.each([
    ['Neon turns', deviceGaze(NEON, angle), [0, Math.sin(12 * DEGREE), Math.cos(12 * DEGREE)]],
    ['Neon nods', deviceGaze(NEON, level, angle), [-1, 0, 0]],
    ['Pupil Invisible turns', deviceGaze(INVISIBLE, angle), [0, -1, 0]],
    ['Pupil Invisible nods', deviceGaze(INVISIBLE, level, angle), [-1, 0, 0]],
  ])('%s, and its IMU makes that one fixation', (_, gaze, axis) => {
    const headMotion = imuOf(...axis.map((part) => by(part)));
    expect(count(gaze, { minDurationMs: 500 })).toBe(0);
    for (const space of ['scene', 'angles'])
      expect(count(gaze, { headMotion, space, minDurationMs: 1900, maxSpeedDegPerS: 15 })).toBe(1);
  });

  test("the scene's flow does too", () => {
    const headMotion = streamOf(times, { 'scene flow x [px/s]': level, 'scene flow y [px/s]': by(-15.45) });
    for (const space of ['scene', 'angles'])
      expect(count(deviceGaze(NEON, level, angle), { headMotion, space, minDurationMs: 1900 })).toBe(1);
  });

  test('motion that is missing is said to be, and other streams are refused', async () => {
    const gaze = deviceGaze(NEON, level);
    const headMotion = imuOf(level, level, level);
    expect(codes(eye.detectFixations(gaze, { method: 'adaptive', headMotion }))).toEqual([]);
    expect(codes(eye.detectFixations(gaze, { method: 'adaptive', headMotion: headMotion.slice(0, 200) }))).toEqual([
      'HEAD_MOTION_GAPS',
    ]);
    await expectError(() => count(gaze, { headMotion: gaze }), 'INVALID_INPUT', /recording.imu/);
    await expectError(
      () => eye.detectFixations(gaze, { headMotion }),
      'INVALID_INPUT',
      /not an option of the method "ivt"/,
    );
  });
});

test("the preset is the device's own", () => {
  const presetOf = (gaze, options = {}) =>
    eye.detectFixations(gaze, { method: 'adaptive', ...options }).metadata.fixationDetection.preset;
  expect([NEON, INVISIBLE].map((device) => presetOf(deviceGaze(device, level)))).toEqual(['neon', 'invisible']);
  expect(presetOf(deviceGaze(NEON, level), { preset: 'invisible' })).toBe('invisible');
  expect(presetOf(deviceGaze(NEON, level).select(['gaze x [px]', 'gaze y [px]']), { preset: 'neon' })).toBe('neon');
});

test('a fixation takes no position from a blink, and says how much of it lies in one', () => {
  const gaze = deviceGaze(NEON, stepOf(1, 0.1).x);
  const [half] = eye.detectFixations(gaze, { method: 'adaptive', blinks: spansOf([[1, 2]]) }).toRows();
  expect(half).toMatchObject({ 'fixation x [px]': 800, 'share in blinks': 0.5 });
  const [whole] = eye.detectFixations(gaze, { method: 'adaptive', blinks: spansOf([[0, 2]]) }).toRows();
  expect(whole).toMatchObject({ 'fixation x [px]': NaN, 'share in blinks': 1 });
});

test('the default method warns of a head-worn tracker, and of no other', () => {
  const gaze = deviceGaze(NEON, level);
  expect(codes(eye.detectFixations(gaze))).toEqual(['FIXATION_METHOD']);
  expect(codes(eye.detectFixations(gaze, { method: 'ivt' }))).toEqual([]);
  expect(codes(eye.detectFixations(gaze.select(['azimuth [deg]', 'elevation [deg]'])))).toEqual([]);
});

test('slow gaze and bridged gaps are warned of', () => {
  const gaze = deviceGaze(NEON, level);
  const detect = (keep) => codes(eye.detectFixations(gaze.filter(keep), { method: 'adaptive' }));
  expect(detect((row) => row % 10 === 0)).toEqual(['LOW_SAMPLE_RATE']);
  expect(detect((row) => row < 100 || row > 108)).toEqual(['GAPS_IN_FIXATIONS']);
});

test("findFixations is adaptive, and takes a recording's blinks", async () => {
  const recording = await neon.open(writeFolder(eyeRecording()));
  const found = await eye.findFixations(recording);
  expect([found.length, found.metadata.fixationDetection.method]).toEqual([40, 'adaptive']);
  expect(found.numbers('share in blinks').filter((share) => share > 0.1)).toHaveLength(1);
  expect((await eye.findFixations(recording, { gaze: (await recording.gaze()).slice(0, 30) })).length).toBe(1);
  await expectError(eye.findFixations(recording, { headMotion: 'imu' }), 'NOT_FOUND', /has no imu/);
  await expectError(eye.findFixations(recording, { headMotion: 'video' }), 'NOT_FOUND', /has no sceneVideo/);
  await expectError(eye.findFixations(), 'INVALID_INPUT', /needs a recording/);
});

describe('gazeInWorld', () => {
  /** The head turned about the vertical by an angle that grows by 90°/s, sampled at 20 Hz. */
  const slow = evenTimes(0, 1.05, 20);
  const imu = streamOf(slow, {
    'quaternion w': slow.map((t) => Math.cos(45 * t * DEGREE)),
    'quaternion x': slow.map(() => 0),
    'quaternion y': slow.map(() => 0),
    'quaternion z': slow.map((t) => Math.sin(45 * t * DEGREE)),
  });

  test('a level head looks 12° down, and its turn to the left is positive', () => {
    const world = eye.gazeInWorld(deviceGaze(NEON, level), imu);
    const [first, between] = [world.toRows()[0], world.toRows()[65]];
    expect(first['world elevation [deg]']).toBeCloseTo(-12, 9);
    expect([first['world gaze y'], first['world gaze z']]).toEqual([
      expect.closeTo(0.978, 3),
      expect.closeTo(-0.208, 3),
    ]);
    expect(between['world azimuth [deg]']).toBeCloseTo(90 * 0.325, 6);
    expect(world.numbers('world azimuth [deg]').filter(Number.isNaN)).toHaveLength(199);
    expect(codes(world)).toEqual(['HEAD_MOTION_GAPS']);
  });

  test('gaze to the right is towards the east', () => {
    const [row] = eye
      .gazeInWorld(
        deviceGaze(
          NEON,
          level.map(() => 90),
        ),
        imu,
      )
      .toRows();
    expect([row['world azimuth [deg]'], row['world gaze x']]).toEqual([expect.closeTo(-90, 9), expect.closeTo(1, 9)]);
  });

  test('nothing is made up across a gap, or without quaternions', async () => {
    const gaze = deviceGaze(NEON, level);
    expect(eye.gazeInWorld(gaze, imu, { maxGapMs: 40 }).numbers('world gaze x')[65]).toBeNaN();
    await expectError(() => eye.gazeInWorld(gaze, imuOf(level, level, level)), 'NOT_FOUND', /no quaternions/);
    await expectError(() => eye.gazeInWorld(gaze), 'INVALID_INPUT', /needs a stream/);
  });
});
