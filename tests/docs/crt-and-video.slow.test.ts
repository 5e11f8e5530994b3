import { cpSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeScene } from '../../scripts/render-refill.js';
import { install, runCommands, runScripts } from '../support/manual.js';
import { testWithFfmpeg } from '../support/outside-tools.js';
import { scratchFolder } from '../support/scratch.js';

/** The time constant that the example clip was rendered with. */
const TAU = 1.6;

function folderWithClip() {
  const folder = install(scratchFolder());
  cpSync('examples/refill.mp4', join(folder, 'forearm.mp4'));
  return folder;
}

test("the README's examples run as written", () => {
  const folder = folderWithClip();
  expect(runScripts('README.md', folder, { report: 'pCRT' })).toBeCloseTo(1.5, 1);
  expect(runCommands('README.md', folder)).toEqual([expect.stringMatching(/pCRT 1\.[56]\d s/)]);
});

test("the CRT guide's scripts run as written", () => {
  const folder = folderWithClip();
  expect(runScripts('docs/crt.md', folder, { report: 'result.pCRT' })).toBeCloseTo(TAU, 1);
  expect(['fit.png', 'forearm.npz'].filter((name) => !existsSync(join(folder, name)))).toEqual([]);
});

testWithFfmpeg("the CRT guide's commands run as written", async () => {
  const folder = folderWithClip();
  mkdirSync(join(folder, 'videos'));
  const scene = { width: 160, height: 120, seconds: 10, release: 1, tau: TAU };
  await encodeScene(
    scene,
    join(folder, 'videos/a.mp4'),
    'scale=640:480,format=yuv420p,noise=alls=3:allf=t',
    '-preset',
    'ultrafast',
  );
  runCommands('docs/crt.md', folder);
  expect(readFileSync(join(folder, 'results/summary.csv'), 'utf8')).toMatch(/a\.mp4,.*,1\.[56]\d*,/);
});

test("the video guide's example runs as written", () => {
  const report = '[clip.frameCount, frame.index, rgb.length / (clip.width * clip.height)]';
  expect(runScripts('docs/video.md', folderWithClip(), { report })).toEqual([360, 75, 3]);
});

test('a module can be supplied as the conventions show', () => {
  const report = `(await (await import('physiolens')).crt.fitExponential([0, 1, 2, 3, 4], [16, 8, 4, 2, 1])).parameters[1]`;
  expect(runScripts('docs/conventions.md', folderWithClip(), { report })).toBeCloseTo(-Math.LN2, 6);
});
