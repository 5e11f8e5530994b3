import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codeBlocks, install, runCommands, runScripts } from '../support/manual.js';
import { scratchFolder } from '../support/scratch.js';

const PAGE = 'docs/tutorial-heatmap.md';

/** The middles of the squares, which the sample's gaze visits twice in this order, for 760 ms each. */
const SQUARES = [
  [620, 360],
  [1300, 330],
  [1380, 740],
  [700, 760],
  [980, 540],
];

test('the tutorial runs as written, and gives what it says', () => {
  const folder = install(scratchFolder());
  const report = `{
    counts: [scene.frameCount, gaze.length], shareLocated, warnings: gazeOnScreen.warnings,
    dwell: [...measures.numbers('dwell time [ms]')],
    places: fixations.toRows().map((row) => ['x', 'y'].map((axis) => row['fixation ' + axis + ' [surface coord]'])),
  }`;
  const { places, ...rest } = runScripts(PAGE, folder, { report });
  expect(rest).toEqual({ counts: [120, 1600], shareLocated: 1, warnings: [], dwell: [2 * 760, 6 * 760] });
  const misses = places.map(([x, y], i) => Math.hypot(x - SQUARES[i % 5][0], y - SQUARES[i % 5][1]));
  // The gaze wanders by 9 pixels on each axis, and half of that is left in the mean of a fixation.
  expect(misses.map((miss) => miss < 6)).toEqual(Array(10).fill(true));
  expect(readFileSync(join(folder, 'recording/layout.csv'), 'utf8').replaceAll('\r', '')).toBe(
    codeBlocks(PAGE, 'csv')[0],
  );

  const pictures = process.env.PHYSIOLENS_SCREENSHOTS;
  for (const name of pictures ? ['scene.jpg', 'heatmap.png'] : []) {
    copyFileSync(join(folder, name), join(pictures, `tutorial-${name}`));
  }
});

test("the tutorial's commands run as written", () => {
  const folder = install(scratchFolder());
  runCommands(PAGE, folder);
  expect(readdirSync(join(folder, 'on-screen'))).toEqual(
    expect.arrayContaining(['heatmap.png', 'gaze.csv', 'fixations.csv']),
  );
});
