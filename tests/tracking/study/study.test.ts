import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { eye, neon, plot } from '../../../ts/index.js';
import { encodeImage } from '../../../ts/media/picture/image-file.js';
import { readPicture } from '../../../ts/media/picture/picture.js';
import { expectError } from '../../support/errors.js';
import { stamps } from '../../support/eye-signals.js';
import { below, writeFolder } from '../../support/recordings.js';
import { lookingRecording, studyProject } from '../../support/study-project.js';
import { greyPicture } from '../../support/surface.js';

const TRIALS = { start: /^show/, end: 'hide' };
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const cells = (table, ...names) => table.toRows().map((row) => names.map((name) => row[name]));
const csvOf = ({ tables }) => Object.values(tables).map((table) => table?.toCsv());

function project(changes = {}) {
  const folder = writeFolder({ ...studyProject(), ...changes });
  const at = (path) => join(folder, path);
  return {
    at,
    run: (options = {}) => eye.runStudy(at('project'), { aois: at('areas.csv'), space: 'scene', ...options }),
  };
}

test('there is a row for each recording, trial and area, with the columns of the sections', async () => {
  const study = await project().run({ trials: TRIALS, groupBy: 'Condition' });
  expect(study.warnings).toEqual([]);
  const { aois, trials, groups, quality, transitions } = study.tables;
  expect(cells(aois, 'recording', 'condition', 'age', 'trial', 'aoi', 'dwell time [ms]').slice(0, 6)).toEqual([
    ['ann', 'control', 31, 'show A', 'left', 1200],
    ['ann', 'control', 31, 'show A', 'right', 400],
    ['ann', 'control', 31, 'show B', 'left', 1200],
    ['ann', 'control', 31, 'show B', 'right', 0],
    ['bob', '<b>test</b>', 40, 'show A', 'left', 400],
    ['bob', '<b>test</b>', 40, 'show A', 'right', 1200],
  ]);
  expect([aois.length, transitions.length, quality.length]).toEqual([12, 12, 3]);
  expect(cells(trials, 'duration [s]', 'gaze samples', 'share of gaze usable').slice(0, 2)).toEqual([
    [1.95, 391, 371 / 391],
    [1.45, 291, 1],
  ]);
  // Ann's trials have 1200 ms on the left and Cy's 800.
  expect(cells(groups, 'group', 'aoi', 'recordings', 'mean dwell time [ms]', 'sd dwell time [ms]')[2]).toEqual([
    'control',
    'left',
    2,
    1000,
    expect.closeTo(200 * Math.SQRT2, 9),
  ]);
});

test('heatmaps leave out blinks, and each recording weighs the same in its group', async () => {
  const short = lookingRecording('id-c', 'RRRRRRRR');
  const gaze = short['gaze.csv'].split('\n').slice(0, 51).join('\n') + '\n';
  const study = await project({
    ...below('project/ann', lookingRecording('id-a', 'LLLLLLLL')),
    'project/cy/gaze.csv': gaze,
  }).run({ groupBy: 'condition' });
  expect(study.heatmaps.map(({ kind, name, counted, samples }) => [kind, name, counted, samples])).toEqual([
    ['all', 'all', 1610, 1650],
    ['group', '<b>test</b>', 780, 800],
    ['group', 'control', 830, 850],
    ['recording', 'ann', 780, 800],
    ['recording', 'bob', 780, 800],
    ['recording', 'cy', 50, 50],
  ]);
  const { values, columns } = study.heatmaps[2];
  expect([30, 90].map((column) => values[45 * columns + column])).toEqual([expect.closeTo(1, 9), expect.closeTo(1, 9)]);
  const draw = (options) => plot.studyHeatmap(study, { group: 'control', ...options });
  expect(await draw({})).toMatch(/>left<.*>right<.*control: 2 recordings, 830 of 850 samples/);
  expect(new Set([await draw({}), await draw({ smoothing: 0.05 }), await draw({ colorScheme: 'viridis' })]).size).toBe(
    3,
  );
  expect(await plot.studyHeatmap(study, { recording: 'cy' })).toContain('cy: 50 of 50 samples');
  await expectError(draw({ group: 'x' }), 'NOT_FOUND', /It has: <b>test<\/b>, control/);
});

test('a bad recording costs only its rows, and the report names it', async () => {
  const study = await project({ 'project/bob/events.csv': undefined, 'project/dee/info.json': '{' }).run({
    trials: TRIALS,
    groupBy: 'condition',
  });
  expect(cells(study.tables.recordings, 'recording', 'status')).toEqual([
    ['ann', 'done'],
    ['bob', 'failed'],
    ['cy', 'done'],
  ]);
  expect([study.tables.aois.length, study.tables.quality.length]).toEqual([8, 3]);
  expect(codes(study)).toEqual(['UNREADABLE_FILE', 'RECORDING_FAILED']);
  const html = await plot.studyReport(study, { title: 'A & B' });
  expect(html).toMatch(/<h1>A &#38; B<\/h1>\n<p>2 of 3 recordings analysed, with 4 trials/);
  expect(html).toMatch(/dee.*bob: It was left out.*has no events/);
  expect(html).toContain('&#60;b&#62;test');
  expect(html).not.toMatch(/<b>|<script|(src|href)="(?!data:|#)/);
  await expectError(plot.studyReport(), 'INVALID_INPUT', /needs what eye.runStudy gave/);
});

test('a zip, and an open dataset, give the same as the folder', async () => {
  const { at, run } = project();
  const zip = zipSync(
    Object.fromEntries(Object.entries(studyProject()).map(([path, text]) => [path, Buffer.from(text)])),
  );
  const options = { aois: await eye.readAois(at('areas.csv')), space: 'scene' };
  const expected = csvOf(await run());
  expect(csvOf(await eye.runStudy(zip, { ...options, results: at('kept') }))).toEqual(expected);
  expect(csvOf(await eye.runStudy(await neon.openDataset(at('project')), options))).toEqual(expected);
});

describe('kept results', () => {
  test('let a stopped run go on, and give the same tables', async () => {
    const { at, run } = project();
    const stop = new AbortController();
    const options = { trials: TRIALS, results: at('kept') };
    await expectError(
      run({ ...options, signal: stop.signal, onProgress: ({ done }) => done >= 2 && stop.abort() }),
      'CANCELLED',
      /cancelled/,
    );
    const resumed = await run(options);
    const whole = await run({ trials: TRIALS });
    expect([resumed.reused, csvOf(resumed), resumed.heatmaps]).toEqual([['ann', 'bob'], csvOf(whole), whole.heatmaps]);
  });

  test('are not taken for a recording that changed or failed, but are for other conditions', async () => {
    const { at, run } = project({ 'project/cy/gaze.csv': 'nonsense' });
    await run({ results: at('kept') });
    writeFileSync(at('project/ann/fixations.csv'), lookingRecording('id-a', 'LLLLLLLR')['fixations.csv']);
    writeFileSync(at('project/sections.csv'), 'recording id,hand\nid-a,left\nid-b,right\n');
    const again = await run({ results: at('kept') });
    expect([again.reused, codes(again)]).toEqual([['bob'], ['NOT_IN_SECTIONS', 'RECORDING_FAILED']]);
    expect(cells(again.tables.aois, 'hand', 'time to first fixation [ms]')[1]).toEqual(['left', 3500]);
  });

  test('of other settings, or damaged, are replaced only when asked', async () => {
    const { at, run } = project();
    const results = at('kept');
    await run({ results });
    await expectError(run({ results, visitGapMs: 50 }), 'ALREADY_EXISTS', /ann.json was made with other settings/);
    const split = await run({ results, visitGapMs: 50, overwrite: true });
    expect([split.reused, split.tables.aois.numbers('visit count')[0]]).toEqual([[], 7]);
    writeFileSync(at('kept/bob.json'), '{"format": "physiolens study res');
    await expectError(run({ results, visitGapMs: 50 }), 'CORRUPT_FILE', /bob.json is no result/);
    expect((await run({ results, visitGapMs: 50, overwrite: true })).reused).toEqual(['ann', 'cy']);
  });

  test('of separate jobs are joined, also after the project has moved', async () => {
    const { at, run } = project();
    const results = at('kept');
    await run({ results, job: [1, 2] });
    expect(readdirSync(results)).toEqual(['ann.json', 'cy.json']);
    expect((await run({ results, join: true })).tables.recordings.texts('status')).toEqual(['done', 'missing', 'done']);
    await run({ results, recording: 'id-b' });
    const expected = csvOf(await run());
    cpSync(at('project'), at('moved'), { recursive: true });
    rmSync(at('project'), { recursive: true });
    expect(
      csvOf(await eye.runStudy(at('moved'), { aois: at('areas.csv'), space: 'scene', results, join: true })),
    ).toEqual(expected);
  });
});

describe('a recording with several sections', () => {
  const [a, b, c, d] = stamps([0, 1.95, 2, 3.45]);
  const header =
    'section id,recording id,start event name,end event name,section start time [ns],section end time [ns],light\n';
  const timed = `${header}s2,id-a,show B,hide,${c},${d},dim\ns1,id-a,show A,hide,${a},${b},bright\n`;

  test.each([
    ['by their times', timed, {}],
    ['by their events, where the times are rounded', timed.replace(/\d{19}/g, '1.70E+18'), {}],
    ['with the trials that lie in them', timed, { trials: TRIALS }],
  ])('is measured %s', async (_, sections, options) => {
    const study = await project({ 'project/sections.csv': sections }).run({
      ...options,
      recording: 'ann',
      groupBy: 'light',
    });
    expect(cells(study.tables.aois, 'section id', 'light', 'aoi', 'dwell time [ms]')).toEqual([
      ['s1', 'bright', 'left', 1200],
      ['s1', 'bright', 'right', 400],
      ['s2', 'dim', 'left', 1200],
      ['s2', 'dim', 'right', 0],
    ]);
    expect(study.heatmaps.filter(({ kind }) => kind === 'group').map(({ name, samples }) => [name, samples])).toEqual([
      ['bright', 391],
      ['dim', 291],
    ]);
    expect(study.tables.quality.texts('light')).toEqual(['']);
  });
});

test('folders of one name are told apart, and a table of your own gives their conditions', async () => {
  const files = {
    ...below('day 1/000', lookingRecording('same', 'LLLLLLLL')),
    ...below('day 2/000', lookingRecording('same', 'RRRRRRRR')),
  };
  const sections = new Blob(['Folder;drug\nday 2/000;yes\nday 1/000;no\n']);
  const study = await eye.runStudy(writeFolder(files), { sections });
  expect(cells(study.tables.recordings, 'recording', 'drug')).toEqual([
    ['day 1/000', 'no'],
    ['day 2/000', 'yes'],
  ]);
  expect([codes(study), study.tables.aois, study.heatmaps.length]).toEqual([['REPEATED_RECORDING'], undefined, 3]);
});

test('fixations that come from different detectors are warned of, until all are detected', async () => {
  const { run } = project({ 'project/bob/fixations.csv': undefined });
  const mixed = await run();
  expect([mixed.tables.recordings.texts('fixations'), codes(mixed)]).toEqual([
    ['recorded', 'adaptive', 'recorded'],
    ['UNLIKE_RECORDINGS'],
  ]);
  const alike = await run({ fixations: {}, outside: true });
  expect([
    [...alike.tables.recordings.numbers('fixation count')],
    codes(alike),
    alike.tables.transitions.length,
  ]).toEqual([[3, 3, 6], [], 18]);
  expect((await run({ fixations: 'recorded' })).tables.recordings.texts('status')[1]).toBe('failed');
});

test("a Marker Mapper's folder is a project, with its reference image as the background", async () => {
  const [start, end] = stamps([0, 0.3]);
  const rows = (line) => [0.2, 0.7].map((x, i) => `s${i},r${i},${line(x)}\n`).join('');
  const picture = await encodeImage(
    readPicture(
      greyPicture(64, 32, () => 90),
      'picture',
    ),
    'jpeg',
    {},
  );
  const folder = writeFolder({
    'enrichment_info.txt': 'marker-mapper export',
    'reference_image.jpeg': picture,
    'sections.csv': `section id,recording id,recording name,section start time [ns],section end time [ns],start event name,end event name\n${rows((x) => `at ${x},${start - 1_000_000n},${end},a,b`)}`,
    'gaze.csv': `section id,recording id,timestamp [ns],gaze detected on surface,gaze position on surface x [normalized],gaze position on surface y [normalized]\n${rows((x) => `${start},true,${x},0.5`)}`,
    'fixations.csv': `section id,recording id,fixation id,start timestamp [ns],end timestamp [ns],fixation x [normalized],fixation y [normalized]\n${rows((x) => `1,${start},${end},${x},0.5`)}`,
  });
  const aois = [{ name: 'left', x: 0, y: 0, width: 0.5, height: 1 }];
  const study = await eye.runStudy(folder, { aois });
  expect(cells(study.tables.aois, 'recording', 'dwell time [ms]', 'time to first fixation [ms]')).toEqual([
    ['at 0.2', 300, 1],
    ['at 0.7', 0, NaN],
  ]);
  expect(await plot.studyHeatmap(study)).toMatch(/<image (?=[^>]*width="864")(?=[^>]*height="432")/);
  const wide = await encodeImage(
    readPicture(
      greyPicture(96, 32, () => 90),
      'picture',
    ),
    'png',
    {},
  );
  expect((await eye.runStudy(folder, { aois, background: wide })).background.width).toBe(96);
});

test('a trial without an end is left out, and one may end where the next begins', () => {
  const events = new neon.Events({ 'timestamp [ns]': stamps([0, 1, 2, 3]), name: ['go', 'go', 'stop', 'go'] });
  const lengths = (options) =>
    [...eye.cutTrials(events, events, options)].map(({ beforeNs, afterNs }) => Number(beforeNs + afterNs) / 1e9);
  expect(lengths({ start: 'go', end: 'stop', beforeS: 0.5 })).toEqual([1.5]);
  expect(codes(eye.cutTrials(events, events, { start: 'go', end: 'stop' }))).toEqual(['TRIALS_WITHOUT_END']);
  expect(lengths({ start: 'go', end: 'go' })).toEqual([1, 2]);
  expect(lengths({ start: 'stop', afterS: 7 })).toEqual([7]);
});

test.each([
  [{ groupBy: 'condtion' }, 'NOT_FOUND', /Did you mean "condition"/],
  [{ trials: { start: 'a' } }, 'INVALID_INPUT', /one of end/],
  [{ job: [0, 2] }, 'INVALID_INPUT', /a number from 1/],
  [{ join: true }, 'INVALID_INPUT', /needs the folder of results/],
  [{ mapping: { step: 2 } }, 'INVALID_INPUT', /need a layout or a picture/],
  [{ fixations: { method: 'idt', headMotion: 'imu' } }, 'INVALID_INPUT', /not an option of the method/],
  [{ open: { decimal: ';' } }, 'INVALID_INPUT', /open.decimal/],
  [{ recording: 'zed' }, 'NOT_FOUND', /no recording "zed"/],
])('%j is refused before any work', (options, code, message) => expectError(project().run(options), code, message));
