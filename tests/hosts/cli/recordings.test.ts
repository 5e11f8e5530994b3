import { join } from 'node:path';
import { expect, test } from 'vitest';
import { physiolens } from '../../support/cli.js';
import { below, cloudFiles, nativeFiles, readFolder, VIDEO, writeFolder } from '../../support/recordings.js';
import { T0 } from '../../support/tables.js';

test('info describes a recording for people and for programs', async () => {
  const folder = writeFolder(nativeFiles());
  expect((await physiolens('info', folder)).stdout).toMatch(
    /Neon, native 2.5[^]*gaze +10 rows, 20.0\d s.*median 200.0 Hz/,
  );
  const { status, stdout } = await physiolens('info', folder, '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    { kind: 'recording', startTime: String(T0), contents: { imu: { rows: 3 } } },
  ]);
});

test('info goes on after a damaged stream, and fails', async () => {
  const { status, stdout, stderr } = await physiolens(
    'info',
    writeFolder({ ...cloudFiles(), 'gaze.csv': 'a,b\n1,2\n' }),
  );
  expect([status, stdout, stderr]).toEqual([
    1,
    expect.stringMatching(/gaze +cannot be read\n +events +1 row/),
    expect.stringMatching(/gaze.csv, line 1/),
  ]);
});

test('info describes a video', async () => {
  const { stdout } = await physiolens('info', join(writeFolder({ 'a.mp4': VIDEO }), 'a.mp4'), '--json');
  expect(JSON.parse(stdout)).toMatchObject({ kind: 'video', codec: 'mpeg4', frameCount: expect.any(Number) });
});

test('export writes once, with labels and metadata', async () => {
  const [folder, out] = [
    writeFolder({ ...nativeFiles(), 'extra.json': '\ufeff{"dataset": {"Name": "Study"}}' }),
    writeFolder({}),
  ];
  const words = [
    'export',
    folder,
    '--format',
    'bids',
    '--out',
    out,
    '--subject',
    '07',
    '--metadata',
    join(folder, 'extra.json'),
  ];
  expect((await physiolens(...words)).status).toBe(0);
  expect(JSON.parse(readFolder(out)['dataset_description.json']).Name).toBe('Study');
  expect(await physiolens(...words)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/sub-07.*already exists/),
  });
  expect((await physiolens(...words, '--overwrite')).status).toBe(0);
});

test('export takes the further labels, one modality, and no video', async () => {
  const folder = writeFolder(nativeFiles());
  const [bids, cloud] = [writeFolder({}), writeFolder({})];
  const labels = ['--session', 'a', '--acquisition', 'b', '--run', '3'];
  await physiolens('export', folder, '--format', 'bids', '--out', bids, '--only', 'motion', ...labels);
  expect(Object.keys(readFolder(bids)).filter((path) => /(motion|physio)\.tsv/.test(path))).toEqual([
    'sub-01/ses-a/motion/sub-01_ses-a_task-recording_tracksys-imu_acq-b_run-3_motion.tsv',
  ]);
  const filmed = writeFolder({
    ...cloudFiles(),
    'scene.mp4': VIDEO,
    'world_timestamps.csv': `timestamp [ns]\n${T0}\n`,
  });
  await physiolens('export', filmed, '--format', 'cloud', '--out', cloud, '--no-video');
  const written = Object.keys(readFolder(cloud));
  expect([written.includes('gaze.csv'), written.includes('scene.mp4')]).toEqual([true, false]);
});

test("a project's recordings become folders, or subjects and runs", async () => {
  const project = writeFolder({
    ...below('a', cloudFiles('a')),
    ...below('b', cloudFiles('b')),
    ...below('c', nativeFiles()),
  });
  const out = writeFolder({});
  const { stdout } = await physiolens('export', project, '--format', 'bids', '--out', join(out, 'bids'), '--json');
  expect(JSON.parse(stdout).recordings.map(({ subject, run }) => [subject, run])).toEqual([
    ['01', 1],
    ['01', 2],
    ['02', undefined],
  ]);
  await physiolens('export', project, '--format', 'cloud', '--out', join(out, 'cloud'));
  expect(
    JSON.parse((await physiolens('info', join(out, 'cloud'), '--json')).stdout).recordings.map(({ id }) => id),
  ).toEqual(['a', 'b', 'rec-1']);
});

test.each([
  ['info', /Name one recording/],
  ['export x --out y', /--format is required/],
  ['export x --format bids --out y --subject a_b', /letters and digits/],
  ['export x --format cloud --out y --task t', /--task is for --format bids/],
])('%s is misuse', async (line, message) => {
  expect(await physiolens(...line.split(' '))).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
