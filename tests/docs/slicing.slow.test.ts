import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { install, runCommands, runScripts } from '../support/manual.js';
import { scratchFolder } from '../support/scratch.js';

const PAGE = 'docs/slicing.md';

test('the scripts of slicing run as written', () => {
  const folder = install(scratchFolder());
  const report = `{
    shape: shape.slice(1), point: [x, y], warnings: system.warnings, angled: plane.toWorld([50, 385]),
    refill: [refill.times[0], refill.times.at(-1)],
    straightened: (await calibration.findMarkers(straight)).markers.map(({ x }, _, [first]) => x - first.x),
  }`;
  expect(runScripts(PAGE, folder, { report })).toEqual({
    shape: [40, 32],
    point: [expect.closeTo(0.7, 2), expect.closeTo(0.4, 2)],
    warnings: [],
    angled: [expect.closeTo(0, 2), expect.closeTo(0, 2)],
    refill: [3, 5],
    // The markers' distances along x, at 2 mm a pixel.
    straightened: [0, 450, 400, 50].map((pixels) => expect.closeTo(pixels, 0)),
  });
  expect(readdirSync(join(folder, 'timestacks')).sort()).toEqual(['120.png', '20.png', '70.png']);
});

test('the commands of slicing run as written', () => {
  const folder = install(scratchFolder());
  runCommands(PAGE, folder);
  expect(readdirSync(join(folder, 'frames'))).toContain('frame-000030.png');
  expect(readdirSync(join(folder, 'timestacks'))).toContain('timestack-x-000070.png');
  expect(readdirSync(join(folder, 'part')).sort()).toEqual(['slice.mp4', 'times.csv']);
});
