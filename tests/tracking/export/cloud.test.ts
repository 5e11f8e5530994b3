import { expect, test } from 'vitest';
import { cloudExport, neon } from '../../../ts/index.js';
import { expectError } from '../../support/errors.js';
import { allColumns, nativeFiles, readFolder, writeFolder } from '../../support/recordings.js';

const native = () => neon.open(writeFolder(nativeFiles()));

test("the files have Pupil Cloud's names and columns, and no formula", async () => {
  const folder = writeFolder({});
  await (await cloudExport(await native(), { metadata: { site: 'B' } })).save(folder);
  const files = readFolder(folder);
  expect(Object.keys(files).join(' ')).toBe(
    '3d_eye_states.csv blinks.csv events.csv fixations.csv gaze.csv imu.csv info.json saccades.csv scene_camera.json world_timestamps.csv',
  );
  expect(String(files['blinks.csv'])).toMatch(
    /^section id,recording id,blink id,start timestamp \[ns\],end timestamp \[ns\],duration \[ms\]\nrec-1,rec-1,1,/,
  );
  expect(String(files['events.csv'])).toMatch(/^recording id,timestamp \[ns\],name,type\nrec-1,\d+,'=1\+1,recording\n/);
  expect(JSON.parse(files['info.json'])).toMatchObject({ site: 'B', wearer_name: 'Zoe' });
});

test('its zip opens as the same recording', async () => {
  const recording = await native();
  const again = await neon.open(await (await cloudExport(recording)).toZip());
  expect([again.format, again.startTime, await allColumns(again)]).toEqual([
    'cloud',
    recording.startTime,
    await allColumns(recording),
  ]);
});

test('one file in the way stops all of them', async () => {
  const [files, folder] = [await cloudExport(await native()), writeFolder({ 'saccades.csv': 'mine' })];
  await expectError(files.save(folder), 'ALREADY_EXISTS', /saccades.csv/);
  expect(readFolder(folder)).toEqual({ 'saccades.csv': Buffer.from('mine') });
  expect(await files.save(folder, { overwrite: true })).toHaveLength(10);
});

test('a cancelled export leaves no file', async () => {
  const [folder, controller] = [writeFolder({}), new AbortController()];
  const onProgress = ({ done }) => done === 3 && controller.abort();
  await expectError(
    (await cloudExport(await native())).save(folder, { signal: controller.signal, onProgress }),
    'CANCELLED',
    /cancelled/,
  );
  expect(readFolder(folder)).toEqual({});
});

test('it never goes into the recording itself', async () => {
  const recording = await native();
  await expectError(
    (await cloudExport(recording)).save(`${recording.name}/.`, { overwrite: true }),
    'INVALID_INPUT',
    /the recording itself/,
  );
});
