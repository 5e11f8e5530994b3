import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderMarkerScene } from '../../scripts/render-marker-scene.js';
import { Frame } from '../../ts/subpaths/video.js';
import { install, runCommands, runScripts } from '../support/manual.js';
import { scratchFolder } from '../support/scratch.js';

const PAGE = 'docs/slicing.md';

const photograph = (path, markers, toWorld) =>
  Frame.from(
    renderMarkerScene({ width: 560, height: 400, markers, toWorld, side: 0.11, backdrop: () => [120, 128, 135] }),
  ).save(path);

test('the scripts of slicing run as written', async () => {
  const folder = install(scratchFolder());
  await photograph(
    join(folder, 'flume.jpg'),
    [
      [0.1, 0.7],
      [1, 0.6],
      [0.9, 0.2],
      [0.2, 0.1],
    ],
    (u, v) => [(u - 40) / 400, (360 - v) / 400],
  );
  await photograph(
    join(folder, 'angled.jpg'),
    [
      [0.1, 0.6],
      [1, 0.6],
      [1, 0.1],
      [0.1, 0.1],
    ],
    (u, v) => {
      const x = (u - 70) / (564 - 0.3 * u);
      return [x, 0.33 - ((v - 200) * (1 + 0.3 * x)) / 480];
    },
  );
  const report = `{
    shape: shape.slice(1), point: [x, y], warnings: system.warnings, angled: plane.toWorld([70, 200]),
    straight: [straight.width, straight.height],
  }`;
  expect(runScripts(PAGE, folder, { report })).toEqual({
    shape: [40, 32],
    point: [expect.closeTo(0.7, 2), expect.closeTo(0.4, 2)],
    warnings: [],
    angled: [expect.closeTo(0, 2), expect.closeTo(0.33, 2)],
    straight: [540, 340],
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
