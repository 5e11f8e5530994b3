import { copyFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codeBlocks, install, runCommands, runScripts } from '../support/manual.js';
import { scratchFolder } from '../support/scratch.js';

/** The time constant that the sample is generated with. */
const TAU = 1.6;

test("the README's examples run as written", () => {
  const folder = install(scratchFolder());
  expect(runScripts('README.md', folder, { report: 'pCRT' })).toBeCloseTo(1.5, 1);
  expect(runCommands('README.md', folder).join()).toMatch(/pCRT 1\.[56]\d s/);
});

test('the tutorial runs as written, and prints what it says', () => {
  const page = 'docs/tutorial-refill.md';
  const folder = install(scratchFolder());
  const printed = runCommands(page, folder).join('');
  for (const output of codeBlocks(page, 'text')) expect(printed).toContain(output.replaceAll('\n  ', ' ').trim());
  expect(runScripts(page, folder, { report: 'result.pCRT' })).toBeCloseTo(TAU, 1);
  const pictures = process.env.PHYSIOLENS_SCREENSHOTS;
  if (pictures) copyFileSync(join(folder, 'results/refill.evidence.png'), join(pictures, 'crt-evidence.png'));
});

test('the guide runs as written', () => {
  const folder = install(scratchFolder());
  expect(runScripts('docs/crt.md', folder, { report: 'result.pCRT' })).toBeCloseTo(TAU, 1);
  expect(['evidence.png', 'refill.npz'].filter((name) => !existsSync(join(folder, name)))).toEqual([]);
  mkdirSync(join(folder, 'videos'));
  copyFileSync(join(folder, 'refill.mp4'), join(folder, 'videos/a.mp4'));
  runCommands('docs/crt.md', folder);
  expect(readFileSync(join(folder, 'results/summary.csv'), 'utf8')).toMatch(/a\.mp4,1,ok,1\.[56]\d*,/);
});
