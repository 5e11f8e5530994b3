import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { install, runCommands, runScripts } from '../support/manual.js';
import { scratchFolder } from '../support/scratch.js';

const emptyProject = () => install(scratchFolder());

// Sample 300 of an epoch from −0.5 s at 200 Hz is 1 s after the flash, and 0.75 s into the sample's reflex. Its pupil also
// ripples by 0.01 mm.
const CONSTRICTION = expect.closeTo(-2.6 * (1 - Math.exp(-((0.75 / 0.45) ** 2))) * Math.exp(-0.75 / 1.3), 1);

test('the examples of the recordings run as written', () => {
  const report = `{
    columns: pupils.columns,
    frame: frame.index,
    lengths: [gaze, gazeByFrame, dataset, fromCsv, fixations, layout].map(({ length }) => length),
    warnings: gaze.warnings,
  }`;
  expect(runScripts('docs/recordings.md', emptyProject(), { report })).toEqual({
    columns: ['timestamp [ns]', 'pupil diameter left [mm]'],
    frame: 30,
    lengths: [1600, 120, 1, 1600, 10, 4],
    warnings: [],
  });
});

test('the examples of streams and events run as written', () => {
  const report = `{
    lengths: [copy, part, afterFlash, fixations, both, all].map(({ length }) => length),
    exact: copy.timestamps.every((time, row) => time === gaze.timestamps[row]),
    step: Number(slower.timestamps[1] - slower.timestamps[0]),
    filled: filled.numbers('interpolated').reduce((sum, flag) => sum + flag),
    id: marked.numbers('fixation id')[500],
  }`;
  expect(runScripts('docs/streams.md', emptyProject(), { report })).toEqual({
    lengths: [1600, 801, 1200, 5, 1600, 8],
    exact: true,
    step: 16_666_666,
    // A blink of 150 ms with buffers of 50 and 100 ms covers 61 samples at 200 Hz, with both ends.
    filled: 61,
    id: 4,
  });
});

test('the examples of epochs run as written', () => {
  const folder = emptyProject();
  const report = `[array.shape, array.trace(0)[300], [...trials].map(({ data }) => data.length)]`;
  expect(runScripts('docs/epochs.md', folder, { report })).toEqual([[1, 1, 700], CONSTRICTION, [201, 341]]);
  expect(readFileSync(join(folder, 'flashes.npy'), 'latin1')).toContain("'shape': (1, 1, 700)");
  expect(readFileSync(join(folder, 'flashes.svg'), 'utf8')).toContain('± 1 standard error');
});

test('the examples of exporting run as written', () => {
  const physio = 'study/sub-07/beh/sub-07_task-reading_recording-eye1_physio.tsv.gz';
  const [scripts, commands] = [emptyProject(), emptyProject()];
  const read = (folder, path) => readFileSync(join(folder, path));
  expect(runScripts('docs/exporting.md', scripts, { report: 'await zip.slice(0, 2).text()' })).toBe('PK');
  runCommands('docs/exporting.md', commands);
  expect(read(commands, physio).equals(read(scripts, physio))).toBe(true);
  expect(read(commands, 'converted/scene.mp4').equals(read(commands, 'demo/scene.mp4'))).toBe(true);
});

test("the port of PyNeon's tutorial runs as written", () => {
  expect(runScripts('docs/from-pyneon.md', emptyProject(), { report: 'grandAverage.toRows()[300]' })).toMatchObject({
    'epoch time [s]': 1,
    mean: CONSTRICTION,
    count: 1,
  });
});
