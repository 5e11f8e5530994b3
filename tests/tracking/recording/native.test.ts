import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { neon } from '../../../ts/index.js';
import { expectError } from '../../support/errors.js';
import { expectClose } from '../../support/numbers.js';
import { floats, GAZE_MS, infoJson, interval, nativeFiles, times, writeFolder } from '../../support/recordings.js';
import { at, codes, range, T0, values } from '../../support/tables.js';

const open = (changes = {}) => neon.open(writeFolder({ ...nativeFiles(), ...changes }));

test('describes itself without loading anything', async () => {
  const recording = await open({ 'imu.dtype': 'damaged' });
  expect(recording).toMatchObject({
    format: 'native',
    device: 'Neon',
    id: 'rec-1',
    wearer: 'Zoe',
    startTime: T0,
    warnings: [],
  });
  expect(recording.startDate.toISOString()).toBe('2024-09-17T09:06:51.084Z');
  expect(recording.contents).toEqual([
    'gaze',
    'imu',
    'eyeStates',
    'blinks',
    'fixations',
    'saccades',
    'events',
    'camera',
    'sceneFrames',
  ]);
  await expectError(recording.eyeVideo(), 'NOT_FOUND', /has no eyeVideo. It has: gaze, imu/);
});

test('a table is loaded once, and a cancelled load does not spoil the next', async () => {
  const recording = await open();
  const controller = new AbortController();
  const [cancelled, waiting] = [recording.gaze({ signal: controller.signal }), recording.gaze()];
  controller.abort();
  await expectError(cancelled, 'CANCELLED', /cancelled/);
  expect(await waiting).toBe(await recording.gaze());
});

test("gaze has all parts, with Cloud's derived columns", async () => {
  const gaze = await (await open()).gaze();
  expect(gaze.timestamps).toEqual(at(...GAZE_MS.flat()));
  expect(gaze.columns).toEqual([
    'timestamp [ns]',
    'gaze x [px]',
    'gaze y [px]',
    'worn',
    'fixation id',
    'blink id',
    'azimuth [deg]',
    'elevation [deg]',
  ]);
  expect(values(gaze, 'worn').slice(0, 2)).toEqual([0, 1]);
  expect(values(gaze, 'fixation id').slice(0, 3)).toEqual([1, 1, NaN]);
  expect(values(gaze, 'blink id').slice(1, 5)).toEqual([NaN, 1, 1, NaN]);
  expect(gaze.numbers('azimuth [deg]')[5]).toBeCloseTo((Math.atan(25 / 800) * 180) / Math.PI, 9);
  expect([gaze.warnings, gaze.metadata, gaze.nominalRateHz]).toEqual([[], { recordingId: 'rec-1' }, 200]);
  expect(
    gaze
      .interpolate()
      .numbers('gaze x [px]')
      .filter((x) => x > 0),
  ).toHaveLength(10);
});

test('parts join in numeric order, and may be empty or lost', async () => {
  const part = (n, ...ms) => ({
    [`gaze ps${n}.raw`]: floats(ms.flatMap(() => [n, 0])),
    [`gaze ps${n}.time`]: times(...ms),
  });
  const gaze = await (await open({ ...part(3), ...part(10, 50_000), ...part(9, 40_000) })).gaze();
  expect([values(gaze, 'gaze x [px]').slice(10), codes(gaze)]).toEqual([[9, 10], ['PART_MISSING']]);
});

test('monocular gaze is added where it is in pixels', async () => {
  const gaze = await (
    await open({ 'gaze_left ps1.raw': floats(range(12, 10)), 'gaze_right ps1.raw': floats(range(12, 0.05)) })
  ).gaze();
  expect(values(gaze, 'gaze mono left y [px]').slice(4, 7)).toEqual([90, 110, NaN]);
  expect(gaze.has('gaze mono right x [px]')).toBe(false);
});

test('gaze at 200 Hz is preferred, and takes worn by time where it has none', async () => {
  const gaze = await (
    await open({ 'gaze_200hz.raw': floats(1, 2, 3, 4, 5, 6), 'gaze_200hz.time': times(1, 4, 9000) })
  ).gaze();
  expect([values(gaze, 'gaze x [px]'), values(gaze, 'worn')]).toEqual([
    [1, 3, 5],
    [0, 1, NaN],
  ]);
});

test('a .dtype file decides the layout, and unknown fields are kept', async () => {
  const record = Buffer.concat([Buffer.from([7]), Buffer.from(Float64Array.of(0.1).buffer).reverse(), floats(5)]);
  const changes = {
    'gaze.dtype': "[('new', 'uint8'), ('y', '>f8'),\r\n ('x', '<f4')]",
    'gaze_200hz.raw': record,
    'gaze_200hz.time': times(0),
  };
  expect((await (await open(changes)).gaze()).toRows()[0]).toMatchObject({
    'gaze x [px]': 5,
    'gaze y [px]': 0.1,
    new: 7,
  });
  await expectError(
    (await open({ 'gaze.dtype': "[('x', 'f4')] + exit()" })).gaze(),
    'CORRUPT_FILE',
    /gaze.dtype is not a list/,
  );
});

test('eye states without a .dtype have 14 or 20 fields', async () => {
  expect((await (await open()).eyeStates()).toRows()[9]).toMatchObject({
    'pupil diameter right [mm]': 10,
    'optical axis right z': 16,
  });
  const later = await open({ 'eye_state_200hz.raw': floats(range(40)), 'eye_state_200hz.time': times(0, 5) });
  expect(values(await later.eyeStates(), 'eyelid aperture right [mm]')).toEqual([19, 39]);
});

test('the IMU gets Euler angles, and the old form leaves out zeros', async () => {
  expectClose((await (await open()).imu()).numbers('yaw [deg]'), [90, 90, 90], 1e-12);
  const message = Buffer.concat([
    Buffer.from([8, 0xff, 1, 0x12, 5, 0x15]),
    floats(2),
    Buffer.from([0x22, 5, 0x0d]),
    floats(1),
  ]);
  const raw = Buffer.concat([Buffer.from([message.length, 0]), message, Buffer.from([9, 0, 8])]);
  const imu = await (
    await open({
      'imu ps1.raw': undefined,
      'imu ps1.time': undefined,
      'extimu ps1.raw': raw,
      'extimu ps1.time': times(3),
    })
  ).imu();
  expect(imu.toRows()).toMatchObject([
    { 'acceleration x [g]': 0, 'acceleration y [g]': 2, 'gyro x [deg/s]': NaN, 'quaternion w': 1, 'yaw [deg]': 0 },
  ]);
  expect(codes(imu)).toEqual(['TRUNCATED_FILE']);
});

test.each([
  ['2.9.31-prod', 1600],
  ['2.10.0', 1600],
  ['2.9.4-prod', 1610],
])('app %s puts the fixation at %i', async (version, x) => {
  const recording = await open({ 'info.json': infoJson({ app_version: version }) });
  expect((await recording.fixations()).toRows()).toMatchObject([
    { 'fixation id': 1, 'duration [ms]': 10, 'fixation x [px]': x, 'start x [px]': 1 },
  ]);
  expect((await recording.saccades()).toRows()).toMatchObject([
    { 'saccade id': 1, 'amplitude [px]': 50, 'peak velocity [px/s]': 80 },
  ]);
});

test('messages are put in order, whatever the encoding', async () => {
  const expected = ['=1+1', 'say "é", twice', 'late'];
  for (const text of [nativeFiles()['event.txt'], Buffer.from('\ufefflate\r\n\r\n=1+1\r\nsay "é", twice', 'utf16le')]) {
    const events = await (await open({ 'event.txt': text })).events();
    expect([values(events, 'name'), [...events.ids], events.warnings]).toEqual([expected, [1, 2, 3], []]);
  }
});

describe('damage', () => {
  test('a cut-off record is a warning', async () => {
    const recording = await open({
      'gaze ps2.raw': floats(1, 2, 3),
      'blinks ps1.raw': interval(3, 10, 20).subarray(0, 9),
    });
    const gaze = await recording.gaze();
    expect([gaze.length, codes(gaze)]).toEqual([7, expect.arrayContaining(['TRUNCATED_FILE'])]);
    expect([(await recording.blinks()).length, codes(await recording.blinks())]).toEqual([0, ['TRUNCATED_FILE']]);
  });

  test('too few worn records cost no gaze', async () => {
    const gaze = await (await open({ 'worn ps1.raw': Buffer.from([255]) })).gaze();
    expect([values(gaze, 'worn').slice(0, 7), codes(gaze)]).toEqual([
      [1, NaN, NaN, NaN, NaN, NaN, 1],
      ['COUNT_MISMATCH'],
    ]);
  });

  test('a damaged calibration is refused, and the gaze says what it used instead', async () => {
    const recording = await open({ 'calibration.bin': nativeFiles()['calibration.bin'].fill(1, 90, 91) });
    await expectError(recording.camera(), 'CORRUPT_FILE', /calibration.bin fails its checksum/);
    expect(codes(await recording.gaze())).toEqual(['UNREADABLE_FILE', 'UNCALIBRATED_ANGLES']);
  });

  test('a stream without timestamps is an error', async () => {
    await expectError(
      (await open({ 'gaze ps1.time': undefined, 'gaze ps2.time': undefined })).gaze(),
      'NOT_FOUND',
      /gaze ps1.time/,
    );
  });
});

test('streams and events join, and gaze goes to frames', async () => {
  const recording = await open();
  const joined = await recording.concatStreams(['gaze', 'imu', '3d_eye_states']);
  expect([
    joined.length,
    joined.nominalRateHz,
    joined.numbers('gaze x [px]')[0],
    joined.numbers('gyro x [deg/s]')[0],
  ]).toEqual([2, 110, 801, 1]);
  expect(values(await recording.concatEvents(['blink', 'events']), 'type')).toEqual([
    'message',
    'blink',
    'message',
    'message',
  ]);
  const synced = await recording.syncGazeToVideo();
  expect([values(synced, 'gaze x [px]'), values(synced, 'frame index')]).toEqual([
    [805, 820],
    [0, 1],
  ]);
  await expectError(recording.concatStreams(['gase']), 'INVALID_INPUT', /Did you mean "gaze"/);
});

test('single files open too', async () => {
  const files = nativeFiles();
  const folder = writeFolder(files);
  expect((await neon.openStream(join(folder, 'gaze ps2.raw'))).timestamps).toEqual(at(...GAZE_MS[1]));
  expect((await neon.openEvents(join(folder, 'fixations ps1.raw'), { type: 'saccades' })).type).toBe('saccades');
  expect((await neon.openEvents(['event.time', 'event.txt'].map((name) => new File([files[name]], name)))).length).toBe(
    3,
  );
  await expectError(
    neon.openEvents(join(folder, 'fixations ps1.raw')),
    'INVALID_INPUT',
    /Choose with the option "type"/,
  );
  await expectError(neon.openStream(join(folder, 'event.txt')), 'INVALID_INPUT', /Use neon.openEvents/);
  await expectError(neon.openStream(new File([files['gaze ps1.raw']], 'gaze ps1.raw')), 'NOT_FOUND', /gaze ps1.time/);
});

test('more records than timestamps are a count mismatch', async () => {
  const gaze = await (await open({ 'gaze ps2.raw': floats(range(10)) })).gaze();
  expect([gaze.length, codes(gaze)]).toEqual([10, ['COUNT_MISMATCH']]);
});
