import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openEvents } from '../../../ts/subpaths/neon.js';
import { physiolens } from '../../support/cli.js';
import { dataPath, describeWithData } from '../../support/real-data.js';
import { scratchFolder } from '../../support/scratch.js';

function layoutFile(text = 'marker name,size,center x,center y\n25h9_0,160,120,120\n25h9_1,160,960,120\n') {
  const path = join(scratchFolder(), 'layout.csv');
  writeFileSync(path, text);
  return path;
}

test.each([
  [[], ['layout.png', 'sheet-1.svg']],
  [
    ['--surface-size', '1280,720'],
    ['layout.png', 'screen.png', 'sheet-1.svg'],
  ],
])('--draw-only %j writes a picture for the screen only if it knows its size', async (words, files) => {
  const out = scratchFolder();
  expect(await physiolens('surface', '--draw-only', '--layout', layoutFile(), '--out', out, ...words)).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(readdirSync(out).sort()).toEqual(files);
});

test.each([
  [[], /Name one recording/],
  [['r', '--out', 'o'], /--layout is required/],
  [['r', '--layout', 'l', '--out', 'o', '--step', '0'], /step must be/],
  [['r', '--layout', 'l', '--out', 'o', '--surface-size', '5'], /must be two numbers/],
])('surface %j is misuse', async (words, message) => {
  expect(await physiolens('surface', ...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

describeWithData('physiolens surface', () => {
  const recording = dataPath('neon/rendered-screen');
  const run = (layout, out, ...words) =>
    physiolens('surface', recording, '--layout', layout, '--out', out, '--to-time', '0.6', '--workers', '0', ...words);

  test('writes tables, pictures and a summary, and keeps them unless told to overwrite', async () => {
    const [layout, out] = [join(recording, 'layout.csv'), scratchFolder()];
    const { status, stdout } = await run(layout, out, '--json', '--meters-per-unit', '0.0003125');
    expect([status, JSON.parse(stdout)]).toMatchObject([
      0,
      { shareLocated: 1, lensCorrected: true, ignoredMarkers: ['36h11_17'], warnings: [] },
    ]);
    expect(readdirSync(out).sort().join(' ')).toBe(
      'fixations.csv gaze.csv heatmap.png homographies.csv layout.png markers.csv outline.jpg pose.csv scanpath.png summary.json surface.png',
    );
    expect((await openEvents(join(out, 'fixations.csv'))).numbers('fixation x [surface coord]')[0]).toBeCloseTo(277, 0);
    expect(await run(layout, out)).toMatchObject({ status: 1, stderr: expect.stringMatching(/already exists/) });

    const contour = await run(layoutFile('x,y\n0,0\n1920,0\n1920,1080\n0,1080\n'), out, '--overwrite', '--step', '6');
    expect(contour.stdout).toMatch(/located in (\d) of \1 frames/);
    expect(readdirSync(out).sort().join(' ')).toBe(
      'contours.csv fixations.csv gaze.csv heatmap.png homographies.csv outline.jpg scanpath.png summary.json surface.png',
    );
  });

  test('says what to try when there are no markers', async () => {
    const { stdout, stderr } = await run(layoutFile(), scratchFolder(), '--step', '9');
    expect(stdout).toMatch(/located in 0 of/);
    expect(stderr).toMatch(/No marker of 25h9 was found. Check the family/);
  });

  test("never replaces the recording's own files", async () => {
    const copy = join(scratchFolder(), 'recording');
    cpSync(recording, copy, { recursive: true });
    const { status, stderr } = await physiolens(
      'surface',
      copy,
      '--layout',
      layoutFile(),
      '--out',
      `${copy}/.`,
      '--overwrite',
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/is the recording itself/)]);
    expect(readFileSync(join(copy, 'gaze.csv')).equals(readFileSync(join(recording, 'gaze.csv')))).toBe(true);
  });
});
