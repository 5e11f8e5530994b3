import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openEvents, openTable } from '../../../ts/subpaths/neon.js';
import { physiolens } from '../../support/cli.js';
import { eyeRecording } from '../../support/eye-recording.js';
import { below, writeFolder } from '../../support/recordings.js';

const FILES = eyeRecording();
function study() {
  const folder = writeFolder({
    ...below('all/a', FILES),
    ...below('all/b', FILES),
    'pooled.csv':
      'recording id,fixation id,start timestamp [ns],end timestamp [ns],fixation x [px],fixation y [px]\na,1,3000000,4000000,1,1\nb,1,9000000,9500000,1,1\n',
    'starts.csv': 'recording id,section start time [ns]\na,1000000\nb,4000000\n',
    'areas.csv': 'name,x,y,width,height\nall,0,0,1600,1600\n',
  });
  return (path) => join(folder, path);
}
const json = async (...words) => JSON.parse((await physiolens(...words, '--json')).stdout);

test('pupil writes the cleaned diameters and the reflex, and keeps earlier results', async () => {
  const at = study();
  const words = ['pupil', at('all/a'), '--event', 'Flash onset', '--out', at('out')];
  expect((await physiolens(...words)).stdout).toMatch(/redilation time constant \[s\] +1\.2\n/);
  expect((await openTable(at('out/light-reflexes.csv'))).numbers('amplitude [mm]')[0]).toBeCloseTo(1.5, 2);
  expect((await openTable(at('out/pupils.csv'))).length).toBe(2000);
  expect(await physiolens(...words)).toMatchObject({ status: 1, stderr: expect.stringMatching(/already exists/) });
  const { rows } = await json(
    'pupil',
    at('all/a/3d_eye_states.csv'),
    '--events',
    at('all/a/events.csv'),
    '--low-pass-hz',
    'inf',
  );
  expect(rows).toMatchObject([{ status: 'complete', 'time to peak [s]': 0.95 }]);
});

test('fixations writes what aoi reads', async () => {
  const at = study();
  expect((await physiolens('fixations', at('all/a'), '--out', at('found.csv'))).stdout).toMatch(/^40 fixations/);
  expect((await openEvents(at('found.csv'))).type).toBe('fixations');
  const areas = ['--aois', at('areas.csv'), '--space', 'scene'];
  expect((await json('aoi', at('found.csv'), ...areas)).rows).toMatchObject([
    { 'fixation count': 40, 'time to first fixation [ms]': 0 },
  ]);
  expect((await json('aoi', at('all/a'), ...areas)).rows).toMatchObject([{ 'time to first fixation [ms]': 1000 }]);
  expect((await json('aoi', at('all/a'), ...areas, '--event-pattern', '^Flash', '--after', '1')).rows).toMatchObject([
    { 'epoch description': 'Flash onset', 'visit count': 1 },
  ]);
  expect(
    (await json('fixations', at('all/a/gaze.csv'), '--method', 'idt', '--units-per-degree', '15')).rows,
  ).toHaveLength(40);
});

test('pupil plots the diameters and the responses', async () => {
  const at = study();
  const words = ['pupil', at('all/a'), '--event', 'Flash onset', '--out', at('out'), '--plots', 'svg'];
  await physiolens(...words, '--plot-size', '85mm', '--title', 'Mine');
  expect(readdirSync(at('out')).filter((name) => name.endsWith('.svg'))).toEqual([
    'light-reflexes-left.svg',
    'pupils.svg',
  ]);
  expect(readFileSync(at('out/pupils.svg'), 'utf8')).toMatch(/width="85mm".*>Flash onset<.*>Mine</);
});

test('fixations takes the adaptive method and its settings, and warns without a method', async () => {
  const at = study();
  const adaptive = (...words) => json('fixations', at('all/a'), '--method', 'adaptive', ...words);
  expect(await adaptive()).toMatchObject({ rows: { length: 40 }, warnings: [] });
  expect((await adaptive('--end-at-blinks')).rows.filter((row) => row['share in blinks'] > 0)).toEqual([]);
  expect((await adaptive('--head-motion', 'imu')).error.message).toMatch(/has no imu/);
  expect((await json('fixations', at('all/a'))).warnings).toMatchObject([{ code: 'FIXATION_METHOD' }]);
});

test('aoi writes the sequence and the transitions, and counts time from sections', async () => {
  const at = study();
  const words = ['aoi', at('all/a'), '--aois', at('areas.csv'), '--space', 'scene'];
  await physiolens(...words, '--sequence', at('order'), '--outside', '--plots', 'svg');
  expect(readdirSync(at('order'))).toEqual(['sequence.csv', 'sequence.svg', 'transitions.csv', 'transitions.svg']);
  expect((await openTable(at('order/transitions.csv'))).texts('to aoi')).toEqual(['(outside)', 'all']);
  const { rows } = await json('aoi', at('pooled.csv'), ...words.slice(2), '--sections', at('starts.csv'));
  expect(rows).toMatchObject([
    { 'recording id': 'a', 'time to first fixation [ms]': 2 },
    { 'recording id': 'b', 'time to first fixation [ms]': 5 },
  ]);
});

test("a recording's own fixations are never replaced", async () => {
  const at = study();
  const result = await physiolens('fixations', at('all/a'), '--out', at('all/a/fixations.csv'), '--overwrite');
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/within the recording/) });
  expect(readFileSync(at('all/a/fixations.csv'), 'utf8')).toBe(FILES['fixations.csv']);
});

test('quality gives rows for each recording, and goes on after one that fails', async () => {
  const at = study();
  const { status, stderr } = await physiolens('quality', at('all'), at('areas.csv'), '--out', at('quality.csv'));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/areas.csv was left out/)]);
  const table = await openTable(at('quality.csv'));
  expect(table.texts('recording')).toEqual(['a', 'a', 'b', 'b'].map((name) => at(`all/${name}`)));
  expect([...table.numbers('gap count')]).toEqual([1, 1, 1, 1]);
});

test.each([
  [['pupil', 'x', '--after', '3'], /need --event/],
  [['pupil', 'x', '--low-pass-hz', '0'], /above 0/],
  [['fixations', 'x', '--max-dispersion', '2'], /not an option of the method/],
  [['aoi', 'x', '--aois', 'y', '--event', 'go'], /--after is required/],
  [['fixations', 'x', '--head-motion', 'imu'], /is for the method adaptive/],
  [['pupil', 'x', '--plots', 'svg'], /needs --out/],
  [['quality'], /at least one/],
])('%j is misuse', async (words, message) => {
  expect(await physiolens(...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
