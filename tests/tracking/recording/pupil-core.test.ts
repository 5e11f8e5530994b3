import { encode } from '@msgpack/msgpack';
import { expect, test } from 'vitest';
import { eye, neon, plot } from '../../../ts/index.js';
import { expectError } from '../../support/errors.js';
import { expectClose } from '../../support/numbers.js';
import { numpy, testWithNumPy } from '../../support/outside-tools.js';
import { writeFolder } from '../../support/recordings.js';
import { codes, range, values } from '../../support/tables.js';

const pldata = (...data) => Buffer.concat(data.map((datum) => encode(['topic', encode(datum)])));
const pupil = (timestamp, id, mm?) => ({
  timestamp,
  id,
  confidence: 0.5 + id / 4,
  norm_pos: [0.1, 0.2],
  diameter: 30,
  ...(mm && { diameter_3d: mm }),
});
const camera = (width, height) => ({
  camera_matrix: [
    [width / 2, 0, width / 2],
    [0, width / 2, height / 2],
    [0, 0, 1],
  ],
  dist_coefs: [[0], [0], [0], [0]],
  resolution: [width, height],
  cam_type: 'fisheye',
});

const FILES = {
  'info.player.json': '{"start_time_system_s": 1600000000.5, "start_time_synced_s": 100, "recording_uuid": "u"}',
  'world.intrinsics': encode({ version: 1, '(1280, 720)': camera(1280, 720) }),
  'gaze.pldata': pldata(
    { timestamp: 100.25, confidence: 0.9, norm_pos: [1, 0.5] },
    { timestamp: 100.125, confidence: 1, norm_pos: [0.5, 0.75] },
  ),
  'pupil.pldata': pldata(
    pupil(100, 0),
    pupil(100, 0, 2),
    pupil(100.125, 1, 6),
    pupil(100.25, 0, 4),
    pupil(100.375, 1, 8),
  ),
  'annotation.pldata': pldata({ timestamp: 101, label: 'go' }),
};
const open = (changes = {}, options?) => neon.open(writeFolder({ ...FILES, ...changes }), options);

test('gaze is in order, on the Unix clock, with y turned over', async () => {
  const recording = await open();
  const gaze = await recording.gaze();
  expect([recording.format, recording.startTime]).toEqual(['pupil-core', 1600000000500000000n]);
  expect(gaze.toRows()[0]).toMatchObject({
    'timestamp [ns]': 1600000000625000000n,
    'gaze x [px]': 640,
    'gaze y [px]': 180,
    confidence: 1,
    'gaze y [norm]': 0.75,
  });
  expectClose(gaze.numbers('azimuth [deg]'), [0, 180 / Math.PI], 1e-9);
  expect([gaze.warnings, values(await recording.events(), 'name')]).toEqual([[], ['go']]);
});

test('the two eyes are never mixed, and a picture with a 2D and a 3D datum counts once', async () => {
  const states = await (await open()).eyeStates();
  expect([values(states, 'eye id'), values(states, 'pupil diameter right [mm]')]).toEqual([
    [0, 1, 0, 1],
    [2, NaN, 4, NaN],
  ]);
  const even = states.interpolate();
  expect([values(even, 'pupil diameter right [mm]'), values(even, 'pupil diameter left [mm]')]).toEqual([
    [2, 3, 4, NaN],
    [NaN, 6, 7, 8],
  ]);
});

test('a resolution is never guessed', async () => {
  const changes = { 'world.intrinsics': encode({ '(1280, 720)': camera(1280, 720), '(640, 480)': camera(640, 480) }) };
  const gaze = await (await open(changes)).gaze();
  expect([gaze.has('gaze x [px]'), codes(gaze)]).toEqual([false, ['UNREADABLE_FILE', 'RESOLUTION_UNKNOWN']]);
  expect(values(await (await open(changes, { resolution: [640, 480] })).gaze(), 'gaze x [px]')).toEqual([320, 640]);
});

test('a cut-off record is a warning, and a damaged one an error', async () => {
  const gaze = await (await open({ 'gaze.pldata': FILES['gaze.pldata'].subarray(0, -3) })).gaze();
  expect([gaze.length, codes(gaze)]).toEqual([1, ['TRUNCATED_FILE']]);
  await expectError(
    (await open({ 'gaze.pldata': FILES['gaze.pldata'].subarray(1) })).gaze(),
    'CORRUPT_FILE',
    /byte 0 of .*gaze.pldata/,
  );
});

testWithNumPy('the early format, with gaze assigned to the nearest frame', async () => {
  const folder = writeFolder({
    'info.csv': 'Recording Name\t2014_01_21\nDuration Time\t00:01:05\nWorld Camera Resolution\t1280x720\n',
    pupil_positions: 'a pickle',
  });
  numpy(
    `import os; os.chdir(sys.argv[1])
np.save('world_timestamps', [10, 11, 12.])
np.save('gaze_positions', [[t, 1, .25, .25] for t in (9, 10.5, 10.75, 11.75, 13)])
np.save('pupil_positions', np.asfortranarray([[10, .8, 0, .6, .4, 60, 99], [11, .7, 0, .5, .3, 61, 99]]))`,
    folder,
  );
  const recording = await neon.open(folder);
  const gaze = await recording.gaze();
  expect(values(gaze, 'frame index')).toEqual([0, 0, 1, 2, 2]);
  expect(gaze.toRows()[1]).toMatchObject({ 'timestamp [ns]': 10_500_000_000n, 'gaze x [px]': 320, 'gaze y [px]': 540 });
  expect((await recording.eyeStates()).toRows()[1]).toMatchObject({
    confidence: 0.7,
    'pupil right y [norm]': 0.3,
    'pupil diameter right [px]': 61,
  });
  expect([recording.durationS, recording.startTime, codes(recording)]).toEqual([65, 10_000_000_000n, ['DEVICE_CLOCK']]);

  numpy("np.save(sys.argv[1] + '/gaze_positions', np.array([{}]))", folder);
  await expectError((await neon.open(folder)).gaze(), 'UNSUPPORTED_FORMAT', /pickled/);
});

test.each([
  ['one eye', { 'pupil.pldata': pldata(pupil(100, 0, 2), pupil(100.25, 0, 4)) }],
  ['two eyes', {}],
])("gaze and the states of %s join, in either order, with the gaze's confidence", async (_, changes) => {
  const recording = await open(changes);
  for (const names of ['all', ['eyeStates', 'gaze']] as const) {
    const joined = await recording.concatStreams(names, { rateHz: 8 });
    expect(joined.toRows()).toMatchObject([
      { confidence: 1, 'confidence right': 0.5, 'pupil diameter right [mm]': 3 },
      { confidence: 0.9, 'confidence right': 0.5, 'pupil diameter right [mm]': 4 },
    ]);
    expect(joined.metadata.interleaved).not.toBe(true);
  }
});

test("filling a blink does not make one eye's rows count as the other's losses", async () => {
  const data = range(400).map((row) => ({ ...pupil(100 + row / 200, row % 2, 4), confidence: 1 }));
  const states = await (await open({ 'pupil.pldata': pldata(...data) })).eyeStates();
  const blink = new neon.Events({
    'start timestamp [ns]': [states.timestamps[200]],
    'end timestamp [ns]': [states.timestamps[219]],
  });
  const quality = await eye.dataQuality(states.interpolateEvents(blink, { bufferMs: 0 }));
  expect(values(quality, 'share lost')).toEqual([10 / 200, 10 / 200]);
});

test('without a camera, the distribution is drawn in the picture for which the pixels were computed', async () => {
  const recording = await open({ 'world.intrinsics': undefined }, { resolution: [1920, 1080] });
  expect(await plot.distribution(recording)).toBe(await plot.distribution(recording, { sceneSize: [1920, 1080] }));
});
