import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeImage } from '../../../ts/media/picture/image-file.js';
import { readPicture } from '../../../ts/media/picture/picture.js';
import { openTable } from '../../../ts/subpaths/neon.js';
import { physiolens } from '../../support/cli.js';
import { readFolder, writeFolder } from '../../support/recordings.js';
import { studyProject } from '../../support/study-project.js';
import { greyPicture } from '../../support/surface.js';

const textsIn = (folder) =>
  Object.entries(readFolder(folder)).map(([name, bytes]) => [name, Buffer.from(bytes).toString()]);

function project(changes = {}) {
  const folder = writeFolder({ ...studyProject(), ...changes });
  const at = (path) => join(folder, path);
  const words = ['study', at('project'), '--aois', at('areas.csv'), '--space', 'scene', '--plots', 'svg'];
  return { at, study: (out, ...more) => physiolens(...words, '--out', at(out), ...more) };
}

test('study writes its tables, plots and report, and can be run again', async () => {
  const { at, study } = project();
  const grouped = ['--event', 'show A', '--after', '1', '--group-by', 'condition'];
  expect(await study('out', ...grouped)).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(at('out')).join(' ')).toBe(
    'aois.csv groups.csv heatmaps quality.csv recordings recordings.csv report.html sequence.csv sequence.svg transitions.csv transitions.svg trials.csv',
  );
  expect(readdirSync(at('out/heatmaps')).join(' ')).toBe(
    'all.svg group-_b_test_b_.svg group-control.svg recording-ann.svg recording-bob.svg recording-cy.svg',
  );
  expect(await study('out', ...grouped)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/3 of them in an earlier run/),
  });
  const before = textsIn(at('out'));
  expect(await study('out')).toMatchObject({ status: 1, stderr: expect.stringMatching(/other settings/) });
  expect(textsIn(at('out'))).toEqual(before);
  expect((await study('out', '--overwrite')).status).toBe(0);
  expect(Object.keys(readFolder(at('out'))).filter((name) => /trials|group-/.test(name))).toEqual([]);
});

test('jobs and a join write what one run does', async () => {
  const { at, study } = project();
  expect((await study('none', '--list')).stdout).toBe('ann\nbob\ncy\n');
  await study('whole');
  await study('jobs', '--job', '1/2');
  expect(readdirSync(at('jobs'))).toEqual(['recordings']);
  await study('jobs', '--recording', 'bob');
  expect((await study('jobs', '--join')).status).toBe(0);
  expect(textsIn(at('jobs'))).toEqual(textsIn(at('whole')));
});

test.each([
  ['that fails', { 'project/bob/gaze.csv': 'nonsense' }],
  ['that does not open', { 'project/bob/info.json': '{' }],
])('a recording %s makes the status 1, and the others are written', async (_, changes) => {
  const { at, study } = project(changes);
  expect(await study('out')).toMatchObject({ status: 1, stderr: expect.stringMatching(/bob/) });
  expect(readFileSync(at('out/aois.csv'), 'utf8').match(/^\w+/gm)).toEqual(['recording', 'ann', 'ann', 'cy', 'cy']);
});

test('the flags for fixations, visits and conditions reach the tables', async () => {
  const { at, study } = project({ 'people.csv': 'recording,hand\nann,left\n' });
  const flags = ['--fixations', 'adaptive', '--min-duration-ms', '600', '--outside', '--sections', at('people.csv')];
  const { recordings } = JSON.parse((await study('out', ...flags, '--json')).stdout);
  expect(recordings[0]).toMatchObject({ hand: 'left', fixations: 'adaptive', 'fixation count': 2 });
  expect(readFileSync(at('out/transitions.csv'), 'utf8')).toContain('(outside)');
  await study('visits', '--visit-gap-ms', '50');
  expect(readFileSync(at('visits/sequence.csv'), 'utf8').match(/^ann/gm)).toHaveLength(8);
});

test('patterns mark the trials, and a picture goes behind the heatmaps', async () => {
  const picture = await encodeImage(
    readPicture(
      greyPicture(64, 48, () => 90),
      'picture',
    ),
    'png',
    {},
  );
  const { at, study } = project({ 'back.png': picture });
  await study('out', '--event-pattern', '^show', '--end-pattern', '^h', '--background', at('back.png'));
  expect([...(await openTable(at('out/trials.csv'))).numbers('duration [s]').slice(0, 2)]).toEqual([1.95, 1.45]);
  expect(readFileSync(at('out/heatmaps/all.svg'), 'utf8')).toContain('href="data:image/jpeg');
});

test.each([
  [['--job', '3/2'], /must be like 3\/10/],
  [['--job', '1/2', '--join'], /not both/],
  [['--step', '2'], /needs --layout or --picture/],
  [['--head-motion', 'imu'], /needs --fixations/],
  [['--end-event', 'hide'], /needs --event/],
])('%j is misuse', async (words, message) => {
  expect(await physiolens('study', 'x', '--out', 'y', ...words)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
