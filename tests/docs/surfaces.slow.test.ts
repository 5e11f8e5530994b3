import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as sample from '../../ts/subpaths/sample.js';
import { codeBlocks, install, runCommands, runScripts } from '../support/manual.js';
import { scratchFolder } from '../support/scratch.js';
import { largestDifference } from '../support/surface.js';

/** Where the sample's first fixation is on its screen. The gaze wavers by 9 px round it. */
const BLUE_SQUARE = [620, 360];

test('the examples of surfaces run as written', async () => {
  const page = 'docs/surfaces.md';
  const folder = install(scratchFolder());
  const printed = runCommands(page, folder);
  expect(printed[1]).toMatch('Surface located in 120 of 120 frames');
  expect(printed[1]).toMatch('30 samples in blinks');
  expect(printed[2]).toMatch(/4 markers on a surface of 18[12]\d/);
  expect(readdirSync(join(folder, 'setup')).sort()).toEqual(['layout.png', 'screen.png', 'sheet-1.svg']);

  const report = `{
    fixation: ['x', 'y'].map((axis) => fixations.numbers('fixation ' + axis + ' [surface coord]')[0]),
    gazes: [gaze, onPicture.gaze, await surface.mapGaze(raw, byContour), again].map((table) =>
      ['x', 'y'].map((axis) => table.numbers('gaze ' + axis + ' [surface coord]')[0])),
    written: (await surface.readLayout(new Blob([${JSON.stringify(codeBlocks(page, 'csv')[0])}]))).markers,
    sampled: (await surface.readLayout('demo/layout.csv')).markers,
    distance: -pose.numbers('camera z [m]')[0],
    left: await derivatives.list(),
  }`;
  const { fixation, gazes, written, sampled, distance, left } = runScripts(page, folder, { report });
  expect(largestDifference(fixation, BLUE_SQUARE)).toBeLessThan(9);
  // A pixel of the scene covers about four of the screen. The layout that was worked out starts at the markers' corner.
  for (const point of gazes.slice(0, 3)) expect(largestDifference(point, BLUE_SQUARE)).toBeLessThan(4);
  expect(largestDifference(gazes[3], [570, 310])).toBeLessThan(4);
  expect(written).toEqual(sampled);
  expect(distance).toBeCloseTo((500 / 0.27) * (0.6 / 1920), 2);
  expect(left).toEqual([]);
});

test('the examples of overlays run as written', async () => {
  const page = 'docs/overlays.md';
  const folder = install(scratchFolder());
  await (await sample.recording()).save(join(folder, 'demo'));
  const given = `const [index, arcs] = [0, []];
    const recorder = new Proxy({}, { get: (_, name) => (...values) => name === 'arc' && arcs.push(values) });
    const canvas = { width: 320, height: 240, getContext: () => recorder };`;
  const blueInScene = [320 + 0.27 * (620 - 960), 220 + 0.27 * (360 - 540)];
  for (const arc of runScripts(page, folder, { given, report: '[arcs[0], arcs.at(-1)]' }))
    expect(largestDifference(arc.slice(0, 2), blueInScene)).toBeLessThan(2);

  for (const name of ['gaze.mp4', 'pose.mp4']) rmSync(join(folder, name));
  expect(runCommands(page, folder).join('')).toMatch(
    /120 frames with gaze\n.*frame 10 with gaze, scanpath\n.*31 frames with gaze, picture\n.*31 frames with pose\n.*frame 0 with roi/,
  );
});
