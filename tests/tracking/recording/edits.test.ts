import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { formatEdits, open, openDataset, openTable, readEdits } from '../../../ts/subpaths/neon.js';
import { physiolens } from '../../support/cli.js';
import { expectError } from '../../support/errors.js';
import { stamps } from '../../support/eye-signals.js';
import { coreFiles } from '../../support/pupil-core.js';
import { below, readFolder, writeFolder } from '../../support/recordings.js';
import { lookingRecording, studyProject } from '../../support/study-project.js';

const looking = (more = {}) => writeFolder({ ...lookingRecording('id-a', 'LLLRLLLL'), ...more });
const edited = async (edits, folder = looking()) => (await open(folder)).withEdits(edits);

test('a part cuts every table, and what lasts beyond its ends', async () => {
  const recording = await edited({ fromS: 0.45, toS: 1.1 });
  expect([recording.startTime, recording.durationS]).toEqual([stamps([0.45])[0], expect.closeTo(0.65, 9)]);
  expect((await recording.gaze()).length).toBe(131);
  expect([...(await recording.fixations()).durationsMs]).toEqual([400, 100]);
  expect([...(await recording.blinks()).durationsMs]).toEqual([50]);
  expect((await recording.events()).length).toBe(0);
});

test('an event keeps its other columns when it is moved, and events that are alike are told apart', async () => {
  const [at] = stamps([1]);
  const folder = looking({ 'events.csv': `timestamp [ns],name,type\n${at},a,first\n${at},a,second\n` });
  const was = { name: 'a', timeS: 1 };
  const events = [
    { was, timeS: 3 },
    { was, name: 'b' },
    { name: 'c', timeS: 2 },
  ];
  const rows = (await (await edited({ events }, folder)).events()).toRows();
  expect(rows.map(({ name, type, edited }) => [name, type, edited])).toEqual([
    ['b', 'second', 1],
    ['c', '', 1],
    ['a', 'first', 1],
  ]);
  const absent = await edited({ events: [{ was: { name: 'a', timeS: 1.01 }, remove: true }] }, folder);
  await expectError(() => absent.events(), 'NOT_FOUND', /event "a" at 1.01 s/);
});

test('an offset moves pixels, angles and normalised positions alike', async () => {
  const matrix = [
    [400, 0, 400],
    [0, 400, 600],
    [0, 0, 1],
  ];
  const camera = JSON.stringify({ camera_matrix: matrix, distortion_coefficients: [[0, 0, 0, 0, 0, 0, 0, 0]] });
  const plain = await open(looking({ 'scene_camera.json': camera }));
  const moved = plain.withEdits({ gazeOffsetPx: [400, 0] });
  const [[before], [after]] = [(await plain.gaze()).toRows(), (await moved.gaze()).toRows()];
  // From the optical axis, one focal length is 45°.
  expect(after['azimuth [deg]'] - before['azimuth [deg]']).toBeCloseTo(45, 6);
  expect([after['gaze x [px]'], (await moved.fixations()).numbers('fixation x [px]')[0]]).toEqual([800, 800]);

  const core = await open(writeFolder(coreFiles()));
  const [own, shifted] = [await core.gaze(), await core.withEdits({ gazeOffsetPx: [64, 36] }).gaze()];
  const [width, height] = own.metadata.sceneSize;
  const change = (name) => shifted.numbers(name)[0] - own.numbers(name)[0];
  expect(['gaze y [px]', 'gaze x [norm]', 'gaze y [norm]'].map(change)).toEqual(
    [36, 64 / width, -36 / height].map((value) => expect.closeTo(value, 9)),
  );
});

test('angles that cannot follow an offset are left out, and gaze on a surface is refused', async () => {
  const gaze = await (await edited({ gazeOffsetPx: [1, 1] })).gaze();
  expect([gaze.has('azimuth [deg]'), gaze.warnings.map(({ code }) => code)]).toEqual([false, ['ANGLES_LEFT_OUT']]);
  const mapped = `timestamp [ns],gaze x [px],gaze y [px],gaze x [surface coord]\n${stamps([0])[0]},1,2,3\n`;
  const recording = await edited({ gazeOffsetPx: [1, 1] }, looking({ 'gaze.csv': mapped }));
  await expectError(() => recording.gaze(), 'INVALID_INPUT', /on a surface already/);
});

test('edits go by id, by name among copies, and say when they fit nothing', async () => {
  const [a, b] = ['id-a', 'id-b'].map((id) => lookingRecording(id, 'LLLLLLLL'));
  const folder = writeFolder({ ...below('one', a), ...below('copy', a), ...below('renamed', b) });
  const cut = (more) => ({ toS: 1, ...more });
  const recordings = [cut({ id: 'id-a', name: 'one' }), cut({ id: 'id-b', name: 'old' }), cut({ id: 'gone' })];
  const dataset = await openDataset(folder, { edits: { recordings } });
  expect(dataset.recordings.map(({ edits }) => edits?.name)).toEqual([undefined, 'one', 'old']);
  expect(dataset.warnings).toMatchObject([{ code: 'RECORDING_MISSING', message: expect.stringContaining('gone') }]);
  for (const [entry, message] of [
    [cut({ id: 'gone' }), /none is for what was opened/],
    [cut({ id: 'id-a' }), /fit 2 recordings/],
    [cut({}), /needs an "id" or a "name"/],
    [cut({ id: 'id-b', fromS: 2 }), /must end after it begins/],
    [{ id: 'id-b', gazeOffset: [1, 1] }, /Did you mean "gazeOffsetPx"/],
    [{ id: 'id-b', events: [{ name: 'x' }] }, /needs "name" and "timeS"/],
  ])
    await expectError(() => openDataset(folder, { edits: { recordings: [entry] } }), 'INVALID_INPUT', message);
});

test('a file of another kind or a later version is refused', async () => {
  const text = formatEdits({ recordings: [] });
  await expectError(() => readEdits(Buffer.from(text.replace(': 1', ': 2'))), 'UNSUPPORTED_FORMAT', /formatVersion 2/);
  await expectError(() => readEdits(Buffer.from('[]')), 'UNSUPPORTED_FORMAT', /lacks "format"/);
});

test('--edits changes a study and no recording, and other edits are not served from kept results', async () => {
  const folder = writeFolder(studyProject());
  const [project, areas, edits, out] = ['project', 'areas.csv', 'edits.json', 'out'].map((name) => join(folder, name));
  const before = readFolder(project);
  async function leftCounts(toS) {
    writeFileSync(edits, formatEdits({ recordings: [{ id: 'id-a', toS }] }));
    const flags = ['--aois', areas, '--space', 'scene', '--plots', 'svg', '--edits', edits, '--overwrite'];
    expect(await physiolens('study', project, ...flags, '--out', out)).toMatchObject({ status: 0 });
    const rows = (await openTable(join(out, 'aois.csv'))).toRows();
    return rows.filter(({ aoi }) => aoi === 'left').map((row) => row['fixation count']);
  }
  expect(await leftCounts(0.95)).toEqual([2, 1, 4]);
  expect(await leftCounts(1.45)).toEqual([3, 1, 4]);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain(
    'ann is analysed with only the part from 0 s to 1.45 s.',
  );
  expect(readFolder(project)).toEqual(before);
  const single = await physiolens('fixations', join(project, 'ann/gaze.csv'), '--edits', edits);
  expect(single.stderr).toMatch(/--edits needs a recording/);
});

test('several zips open as one dataset', async () => {
  const zips = ['b', 'a'].map((id) => {
    const files = Object.entries(lookingRecording(id, 'LLLLLLLL')).map(([name, text]) => [name, Buffer.from(text)]);
    return new File([zipSync(Object.fromEntries(files))], `${id}.zip`);
  });
  const { recordings } = await openDataset(zips);
  expect(recordings.map(({ id }) => id)).toEqual(['a', 'b']);
  expect((await recordings[1].gaze()).length).toBeGreaterThan(700);
});
