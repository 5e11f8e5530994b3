import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderScreenRecording } from '../../scripts/render-screen-recording.js';
import { codeBlocks, install, runCommands, runScripts } from '../support/manual.js';
import { scratchFolder } from '../support/scratch.js';
import { largestDifference } from '../support/surface.js';

const RECORDING = 'recordings/2025-05-07';

/** The rendered screen has 960×540 units of a millimetre, and each of its six fixations lasts two frames. */
async function folderWithRecording() {
  const folder = install(scratchFolder());
  const seenAt = await renderScreenRecording(join(folder, RECORDING), 12);
  const ns = (frame) => 1_700_000_000_000_000_000n + BigInt(frame) * 50_000_000n;
  const rows = [1, 2, 3, 4, 5, 6].map((id) => [id, ns(2 * id - 2), ns(2 * id), 100, ...seenAt(id, 2 * id - 1)]);
  const header = 'fixation id,start timestamp [ns],end timestamp [ns],duration [ms],fixation x [px],fixation y [px]';
  writeFileSync(join(folder, RECORDING, 'fixations.csv'), [header, ...rows, ''].join('\n'));
  return { folder, seenAt };
}

test('the examples of surfaces run as written', async () => {
  const page = 'docs/surfaces.md';
  const { folder } = await folderWithRecording();
  // The page's layout is that of the rendered screen, at 1920×1080 and 0.6 m wide.
  writeFileSync(join(folder, 'layout.csv'), codeBlocks(page, 'csv')[0]);
  const report = `{
    fixation: ['x', 'y'].map((axis) => fixations.numbers('fixation ' + axis + ' [surface coord]')[0]),
    gazes: [gaze, again, await surface.mapGaze(await rec.gaze(), byContour)].map((table) =>
      ['x', 'y'].map((axis) => table.numbers('gaze ' + axis + ' [surface coord]')[0])),
    camera: ['x', 'y', 'z'].map((axis) => pose.numbers('camera ' + axis + ' [m]')[0]),
    left: await derivatives.list(),
  }`;
  const { fixation, gazes, camera, left } = runScripts(page, folder, { report });
  // A pixel of the scene picture covers about four of the screen.
  for (const point of [fixation, ...gazes]) expect(largestDifference(point, [540, 300])).toBeLessThan(2);
  const distance = (900 * 0.6) / 960;
  expect(largestDifference(camera, [-distance * Math.sin(0.45), 0, -distance * Math.cos(0.45)])).toBeLessThan(0.002);
  expect(left).toEqual([]);

  expect(runCommands(page, folder)[0]).toMatch('Surface located in 12 of 12 frames');
  expect(readdirSync(join(folder, 'setup')).sort()).toEqual(['layout.png', 'screen.png', 'sheet-1.svg']);
});

test('the examples of overlays run as written', async () => {
  const page = 'docs/overlays.md';
  const { folder, seenAt } = await folderWithRecording();
  cpSync(join(folder, RECORDING, 'layout.csv'), join(folder, 'layout.csv'));
  const given = `const [index, arcs] = [3, []];
    const recorder = new Proxy({}, { get: (_, name) => (...values) => name === 'arc' && arcs.push(values) });
    const canvas = { width: 320, height: 240, getContext: () => recorder };`;
  const [first, ring] = runScripts(page, folder, { given, report: '[arcs[0], arcs.at(-1)]' });
  expect(largestDifference(first.slice(0, 2), seenAt(1, 3))).toBeLessThan(2);
  expect(largestDifference(ring.slice(0, 2), seenAt(2, 3))).toBeLessThan(2);

  for (const name of ['gaze.mp4', 'pose.mp4']) rmSync(join(folder, name));
  expect(runCommands(page, folder).slice(0, 3).join('')).toMatch(
    /12 frames with gaze\n.*frame 10 with gaze, scanpath\n.*12 frames with pose\n/,
  );
});
