// Files as the first release wrote them. They are never written again: every later release must read them.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bidsExport, neon } from '../../ts/index.js';
import { nativeFiles, writeFolder } from '../support/recordings.js';
import { scratchFolder } from '../support/scratch.js';
import { at, range, streamAt, T0, values } from '../support/tables.js';

const saved = (name) => `tests/fixtures/saved/${name}`;

test.each(['table.csv', 'table.tsv'])('%s keeps every digit, guarded text and missing values', async (name) => {
  for (const table of [await neon.openTable(saved(name)), await neon.openEvents(saved(name))]) {
    expect(table.columns).toEqual(['start timestamp [ns]', 'end timestamp [ns]', 'name', 'size [mm]']);
    expect(table.toRows().map((row) => Object.values(row))).toEqual([
      [1726564011084656665n, 1726564011084656666n, '=1+1', 0.30000000000000004],
      [1726564011089656665n, null, "'-quoted", NaN],
      [1726564011094656665n, 1726564011094656667n, 'say "é", twice\nover', -1e-7],
      [1726564011099656665n, 1726564011099656668n, '', Infinity],
    ]);
    expect(table.warnings).toEqual([]);
  }
});

test('a Cloud export has its tables, camera and videos', async () => {
  const recording = await neon.open(saved('cloud-export'));
  onTestFinished(() => recording.close());
  expect(recording).toMatchObject({ format: 'cloud', id: 'rec-1', wearer: 'Zoe', startTime: 1726564011084656665n });
  expect((await recording.gaze()).toRows()[2]).toEqual({
    'timestamp [ns]': 1726564011094656665n,
    'gaze x [px]': 810,
    'gaze y [px]': 600,
    worn: 1,
    'fixation id': NaN,
    'blink id': 1,
    'azimuth [deg]': 0.7161599454704085,
    'elevation [deg]': -0,
  });
  expect(values(await recording.imu(), 'gyro x [deg/s]')).toEqual([1, 10, 19]);
  expect((await recording.eyeStates()).toRows()[9]).toMatchObject({
    'pupil diameter left [mm]': 3,
    'pupil diameter right [mm]': 10,
  });
  expect((await recording.concatEvents()).toRows()).toMatchObject([
    { type: 'fixation', 'fixation x [px]': 1600, 'azimuth [deg]': 45, 'end y [px]': 4 },
    { type: 'message', 'message name': '=1+1' },
    { type: 'blink', 'duration [ms]': 10 },
    { type: 'saccade', 'peak velocity [px/s]': 80 },
    { type: 'message', 'message name': 'say "é", twice' },
    { type: 'message', 'message name': 'late' },
  ]);
  const [scene, eye] = [await recording.sceneVideo(), await recording.eyeVideo()];
  expect(scene.camera.cameraMatrix.flat()).toEqual([800, 0, 800, 0, 800, 600, 0, 0, 1]);
  expect([...scene.times]).toEqual([0, 0.033, 0.066, 0.099, 0.132, 20, 20.033, 20.066, 20.099, 20.132]);
  expect(eye.timestamps).toEqual(at(0, 5, 10, 15, 20));
});

test('a later export adds to a BIDS dataset, and keeps what it held', async () => {
  const folder = scratchFolder();
  cpSync(saved('bids-dataset'), folder, { recursive: true });
  const options = { only: 'motion', run: 2, metadata: { dataset: { License: 'CC0' } } } as const;
  await (await bidsExport(await neon.open(writeFolder(nativeFiles())), options)).save(folder);
  expect(readFileSync(join(folder, 'sub-01/sub-01_scans.tsv'), 'utf8').split('\n')).toEqual([
    'filename\tacq_time',
    'motion/sub-01_task-recording_tracksys-imu_run-1_motion.tsv\t2024-09-17T09:06:51.085656Z',
    'motion/sub-01_task-recording_tracksys-imu_run-2_motion.tsv\t2024-09-17T09:06:51.085656Z',
    '',
  ]);
  expect(JSON.parse(readFileSync(join(folder, 'dataset_description.json'), 'utf8'))).toMatchObject({
    Name: 'Saved',
    License: 'CC0',
  });
});

// Only other programs read this file, so what must hold is that the same epochs still give it.
test('an array of epochs is epochs × channels × times, in doubles', () => {
  const bytes = new Uint8Array(readFileSync(saved('epochs.npy')));
  expect(new TextDecoder().decode(bytes.subarray(10, 128)).trim()).toBe(
    "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2, 3), }",
  );
  const expected = [0, 1, 2, 0, 10, 20, 4, 5, NaN, 40, 50, NaN];
  expect([...new Float64Array(bytes.buffer, 128)]).toEqual(expected);

  const stream = streamAt(range(6, 10), { a: range(6), b: range(6, 10) });
  const epochs = neon.Epochs.fromTimes(stream, { ms: [10, 50] }, { origin: T0, before: { ms: 10 }, after: { ms: 20 } });
  const today = epochs.toArray().toNpy();
  expect([today.subarray(0, 128), [...new Float64Array(today.buffer, 128)]]).toEqual([
    bytes.subarray(0, 128),
    expected,
  ]);
});
