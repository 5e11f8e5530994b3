import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { neon } from '../../../ts/index.js';
import { physiolens } from '../../support/cli.js';
import { expectError } from '../../support/errors.js';
import { below, cloudFiles, infoJson, nativeFiles, VIDEO, writeFolder } from '../../support/recordings.js';
import { codes, T0, values } from '../../support/tables.js';

const project = (sections = 'recording id\nbbbbbbbb-2\naaaaaaaa-1\n') =>
  writeFolder({
    ...below('Anna-aaaaaaaa', cloudFiles('aaaaaaaa-1')),
    ...below('Ben-bbbbbbbb', cloudFiles('bbbbbbbb-2')),
    'sections.csv': sections,
  });

describe('choosing a recording', () => {
  test.each([1, '1', 'aaaaaaaa-1', 'aaaaaaaa', 'Anna-aaaaaaaa', 'Anna-aaaaaaaa/', 'anna'])(
    'by %j',
    async (recording) => {
      expect((await neon.open(project(), { recording })).id).toBe('aaaaaaaa-1');
    },
  );

  test('without a choice, or with a wrong one, they are listed', async () => {
    const list = /0 {2}Ben-bbbbbbbb \(bbbbbbbb-2\)\n {2}1 {2}Anna/;
    await expectError(neon.open(project()), 'INVALID_INPUT', list);
    await expectError(neon.open(project(), { recording: 'Cleo' }), 'NOT_FOUND', list);
    await expectError(neon.openDataset(project(), { clock: 0 }), 'INVALID_INPUT', /--recording/);
  });

  test('a name that two have is refused, and more of the path tells them apart', async () => {
    const folder = writeFolder({ ...below('monday/000', cloudFiles('a')), ...below('tuesday/000', cloudFiles('b')) });
    await expectError(neon.open(folder, { recording: '000' }), 'INVALID_INPUT', /2 recordings called/);
    expect((await neon.open(folder, { recording: 'tuesday/000' })).id).toBe('b');
  });

  test('on the command line', async () => {
    const listed = await physiolens('fixations', project());
    expect([listed.status, listed.stderr]).toEqual([1, expect.stringMatching(/--recording[^]*Ben-bbbbbbbb/)]);
    expect(JSON.parse((await physiolens('info', project(), '--recording', 'anna', '--json')).stdout).id).toBe(
      'aaaaaaaa-1',
    );
  });
});

test('rounded times in sections.csv cost only their column', async () => {
  const sections = `recording id,section start time [ns],section end time [ns],group\naaaaaaaa-1,1.70E+18,${T0},x\n`;
  const folder = project(sections);
  const dataset = await neon.openDataset(folder);
  const row = { 'section start time [ns]': null, 'section end time [ns]': T0, group: 'x' };
  expect([dataset.length, codes(dataset)]).toEqual([2, ['PRECISION_LOST']]);
  expect(dataset.sections.toRows()).toMatchObject([row]);
  expect((await neon.openTable(join(folder, 'sections.csv'))).toRows()).toMatchObject([row]);
});

describe('the option columns', () => {
  // A cell that cannot be read shows whether its column was parsed.
  const gaze = `recording id,timestamp [ns],gaze x [px],gaze y [px],worn\nr,${T0},1,2,perhaps\n`;
  const kept = ['timestamp [ns]', 'gaze x [px]'];

  test('leaves the others unread', async () => {
    const recording = await neon.open(writeFolder({ ...cloudFiles(), 'gaze.csv': gaze }));
    const some = await recording.gaze({ columns: 'gaze x [px]' });
    expect([some.columns, some.metadata.recordingId]).toEqual([kept, 'r']);
    await expectError(recording.gaze(), 'CORRUPT_FILE', /perhaps/);
    expect((await neon.openStream(new Blob([gaze]), { columns: ['gaze x [px]'] })).columns).toEqual(kept);
    expect((await neon.openTable(new Blob([gaze]), { columns: kept })).columns).toEqual(kept);
    await expectError(recording.gaze({ columns: 'pupil' }), 'NOT_FOUND', /no column "pupil".*worn/);
  });

  test('works for a native recording and its events too', async () => {
    const recording = await neon.open(writeFolder(nativeFiles()));
    expect((await recording.gaze({ columns: 'gaze x [px]' })).columns).toEqual(kept);
    expect((await recording.blinks({ columns: 'blink id' })).columns).toEqual(['start timestamp [ns]', 'blink id']);
  });
});

test('a file whose encoding or decimal mark is a guess says so, and the flags settle doubts', async () => {
  const table = await neon.openTable(new Blob([Buffer.from('größe;b\n1.234;2\n', 'latin1')]));
  expect([codes(table), values(table, 'größe')]).toEqual([['ENCODING_GUESSED', 'DECIMAL_MARK_GUESSED'], [1.234]]);
  const folder = writeFolder({
    ...cloudFiles(),
    'gaze.csv': `timestamp [ns]\tgaze x [px]\tgaze y [px]\n${T0}\t1,234\t2\n`,
    'a.mp4': VIDEO,
    'b.mp4': '',
  });
  const status = async (...flags) => (await physiolens('info', folder, ...flags)).status;
  expect([await status('--decimal', 'comma'), await status('--scene-video', 'a.mp4')]).toEqual([1, 1]);
  expect(await status('--decimal', 'comma', '--scene-video', 'a.mp4')).toBe(0);
});

test("without the app's version, native fixations say that their offset is in doubt", async () => {
  const recording = await neon.open(
    writeFolder({ ...nativeFiles(), 'info.json': infoJson({ app_version: undefined }) }),
  );
  expect(codes(await recording.fixations())).toEqual(['OFFSET_UNKNOWN']);
});
