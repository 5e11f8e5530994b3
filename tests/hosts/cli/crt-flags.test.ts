import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crt } from '../../../ts/index.js';
import { physiolens } from '../../support/cli.js';
import { refill } from '../../support/refill.js';
import { scratchFolder } from '../../support/scratch.js';

const CLIP = 'examples/refill.mp4';
const { times, values } = refill();

function fileOf(header, row) {
  const path = join(scratchFolder(), 'trace.csv');
  writeFileSync(path, [header, ...times.map((t, i) => row(t, values[i], i))].join('\n'));
  return path;
}
const resultOf = async (path, flags) =>
  JSON.parse((await physiolens('crt', path, ...flags.split(' '), '--json')).stdout);

test.each([
  ['--column ir --time-column clock2 --time-unit ms', 'clock2,red,ir', (t, v) => [1000 * t, 3, v]],
  ['--fps 30', 'frame,G', (t, v, i) => [i, v]],
  ['--invert', 'time,G', (t, v) => [t, 255 - v]],
])('%s reads a table', async (flags, header, row) => {
  expect((await resultOf(fileOf(header, row), `${flags} --method stable`)).pCRT).toBeCloseTo(1.5, 1);
});

test('the flags of the window and the guesses reach the fit', async () => {
  const path = fileOf('time,G', (t, v) => [t, v]);
  const guesses = '--exponential-guess 1,-2,0 --pcrt-guess 1,-1,0 --polynomial-guess 0,0,0,0';
  const { fromTime, fits } = await resultOf(
    path,
    `--slice-method by-time --from-time 2.5 --exclusion-criteria inf ${guesses}`,
  );
  expect([fromTime, fits.polynomial.parameters.length]).toEqual([2.5, 4]);
  expect((await physiolens('crt', path, '--exponential-guess', '1,2,0')).stderr).toMatch(/exponential must be.*b ≤ 0/);
  expect((await physiolens('crt', path, '--pcrt-guess', '1,2,0')).stderr).toMatch(/pCRT must be.*b ≤ 0/);
});

test('the flags of scale and colour reach the frames', async () => {
  const { intensities } = await resultOf(
    CLIP,
    '--roi 32,22,16,16 --rescale-factor 0.5 --color-matrix bt709 --color-range full',
  );
  const means = async (options) =>
    (await crt.tracesFromVideo(CLIP, { roi: [64, 44, 32, 32], ...options }))[0].intensities.r[99];
  expect(intensities.r[99]).toBe(await means({ colorMatrix: 'bt709', colorRange: 'full' }));
  for (const other of [{ colorMatrix: 'bt709' }, { colorRange: 'full' }]) {
    expect(Math.abs(intensities.r[99] - (await means(other)))).toBeGreaterThan(1);
  }
});

test('several presses are summed up', async () => {
  const path = join(scratchFolder(), 'two.csv');
  const both = [...values, ...refill({ tau: 1 }).values];
  writeFileSync(path, `time,G\n${both.map((level, i) => [i / 30, level]).join('\n')}`);
  const { stdout } = await physiolens('crt', path, '--each-press', '--method', 'stable');
  expect(stdout).toMatch(/median pCRT 1\.25 s of 2 of 2 presses \(1\.00–1\.50 s, spread 28\.\d%\)/);
});

test('--correct and --no-correct exclude each other', async () => {
  expect(await physiolens('crt', CLIP, '--roi', 'auto', '--correct', '--no-correct')).toMatchObject({ status: 2 });
});
