// From a zip of recordings to a study's table, in the app alone.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { renderScreenRecording } from '../../../scripts/render-screen-recording.js';
import { neon, surface, video } from '../../../ts/index.js';
import { inverse, project } from '../../../ts/numeric/homography.js';
import { homographyAt } from '../../../ts/tracking/surface/inputs/matrices.js';
import { physiolens } from '../../support/cli.js';
import { readFolder } from '../../support/recordings.js';
import { scratchFolder } from '../../support/scratch.js';
import { buttonOf, downloaded, drag, drop, expectAccessible, isFocused, reload, visitApp } from './support/chromium.js';
import { site } from './support/site.js';

/** Each looks at six words in turn, at 20 frames a second. */
const FRAME_COUNTS = { ann: 18, bob: 24, cy: 30 };
const SCREEN = [960, 540];
const CORNERS = ['top left', 'top right', 'bottom right', 'bottom left'];
const FRAME = 9;

describe('a study in the app', () => {
  const made = { zip: '', picture: '', corners: [] };

  beforeAll(async () => {
    const folder = join(site.folder, 'study');
    mkdirSync(folder);
    for (const [name, count] of Object.entries(FRAME_COUNTS)) {
      const path = join(folder, name);
      await renderScreenRecording(path, count);
      const info = readFileSync(join(path, 'info.json'), 'utf8');
      writeFileSync(join(path, 'info.json'), info.replace('made-up', `id-${name}`));
      if (name === 'ann') await lookAtScreen(path);
      rmSync(join(path, 'layout.csv'));
    }
    made.zip = join(site.folder, 'study.zip');
    writeFileSync(made.zip, zipSync(readFolder(folder), { level: 0 }));
  });

  /** By the renderer's own layout: a picture of the screen, and where its corners are in one frame. */
  async function lookAtScreen(path) {
    await using recording = await neon.open(path);
    const options = { surfaceSize: SCREEN, background: true, workers: 0 };
    const { homographies, background } = await surface.mapRecording(
      recording,
      { layout: join(path, 'layout.csv') },
      options,
    );
    made.picture = join(site.folder, 'screen.png');
    await (await background.picture.resize(...SCREEN)).save(made.picture);
    const toFrame = inverse(homographyAt(homographies, FRAME));
    const ideal = [[0, 0], [SCREEN[0], 0], SCREEN, [0, SCREEN[1]]].map((corner) => project(toFrame, corner));
    const { x, y } = (await recording.camera()).distort({ x: ideal.map(([x]) => x), y: ideal.map(([, y]) => y) });
    made.corners = CORNERS.map((_, i) => [x[i], y[i]]);
  }

  async function openProject() {
    const page = await visitApp();
    await drop(page, made.zip);
    await page.getByText('frame 0 /').waitFor();
    return page;
  }

  const areaLayer = (page) => page.locator('.shapes.drawing');

  async function drawArea(page, name, from, to) {
    await drag(page, areaLayer(page), from, to);
    await page.keyboard.type(name);
    await page.keyboard.press('Enter');
  }

  /** The left area holds the first and the last word, and the upper one the second. */
  async function expectSameAsCommand(page, files) {
    await buttonOf(page, 'Run the study').click();
    await page.getByText('3 of 3 recordings analysed.').waitFor();
    const folder = scratchFolder();
    const flags = [];
    for (const [flag, content] of Object.entries({ ...files, aois: await downloaded(page, 'Save the areas') })) {
      writeFileSync(join(folder, flag), content);
      flags.push(`--${flag}`, join(folder, flag));
    }
    const out = join(folder, 'out');
    const { status, stderr } = await physiolens(
      'study',
      made.zip,
      ...flags,
      '--workers',
      '0',
      '--plots',
      'svg',
      '--out',
      out,
    );
    expect(status, stderr).toBe(0);
    const saved = await downloaded(page, 'Study areas CSV');
    expect(String(saved)).toBe(readFileSync(join(out, 'aois.csv'), 'utf8'));
    const rows = (await neon.openTable(saved)).toRows();
    expect(rows.map((row) => [row.recording, row.aoi, row['fixation count']])).toEqual(
      Object.keys(FRAME_COUNTS).flatMap((name) => [
        [name, '=left, "1"', 2],
        [name, 'upper', 1],
      ]),
    );
    return rows;
  }

  test('goes by markers from a zip to the table of the command, over two reloads', { timeout: 600_000 }, async () => {
    const page = await openProject();
    await expect
      .poll(() => page.locator('.state').allTextContents(), { timeout: 60_000 })
      .toEqual(['Ready', 'Ready', 'Ready']);
    await page.getByLabel('Frame', { exact: true }).fill(String(FRAME));
    await page.getByText(`frame ${FRAME} /`).waitFor();
    await buttonOf(page, 'Define on this frame').click();
    await page.getByLabel('36h11_2').uncheck();
    for (const [i, corner] of CORNERS.entries()) {
      const handle = buttonOf(page, `The ${corner} corner`);
      await handle.hover();
      const shown = await page.getByLabel('Video frame').boundingBox();
      const [x, y] = made.corners[i].map((pixel) => ((pixel + 0.5) * shown.width) / 640);
      await page.mouse.down();
      await page.mouse.move(shown.x + x, shown.y + y, { steps: 2 });
      await page.mouse.up();
    }
    for (const [i, side] of ['Its width', 'Its height'].entries()) await page.getByLabel(side).fill(String(SCREEN[i]));
    await page.keyboard.press('Enter');
    await expectAccessible(page, 'defining');

    await reload(page);
    await buttonOf(page, 'The top left corner').waitFor();
    await buttonOf(page, 'Use this surface').click();
    await page.getByText('18 of 18').waitFor();
    await page.locator('.legend', { hasText: 'Surface located' }).waitFor();
    await drawArea(page, '=left, "1"', [0.2, 0.15], [0.38, 0.9]);

    await reload(page);
    await page.getByLabel('Shape').selectOption('polygon');
    await drawArea(page, 'upper', [0.42, 0.08], [0.6, 0.35]);
    await buttonOf(page, 'Add a corner').click();
    await buttonOf(page, 'Corner 2 of upper').press('Shift+ArrowUp');
    expect(await isFocused(buttonOf(page, 'Corner 2 of upper'))).toBe(true);

    const layout = await downloaded(page, 'Save the layout');
    const { markers } = await surface.readLayout(layout);
    expect(markers.map(({ name }) => name)).toEqual(['36h11_0', '36h11_1', '36h11_3']);
    // The renderer's first marker begins at (34, 34). A pixel of the video, in which the corners were dragged, is 2 units.
    expect(Math.hypot(...markers[0].corners[0].map((unit) => unit - 34))).toBeLessThan(4);
    const rows = await expectSameAsCommand(page, { layout });
    const own = (await neon.openTable(await downloaded(page, 'Areas CSV'))).toRows();
    expect(rows.slice(0, 2)).toMatchObject(own);
    expect(String(await downloaded(page, 'Report HTML'))).toContain('3 of 3 recordings analysed');
    for (const plot of ['Heatmap', 'Study heatmap', 'Scarf plot', 'Timeline'])
      expect(String(await downloaded(page, `${plot} SVG`))).toMatch(/^<svg/);
    expect((await video.Frame.read(await downloaded(page, 'Heatmap PNG'))).width).toBeGreaterThan(900);
    await expectAccessible(page, 'study');

    // Results never stand beside areas that they did not come from.
    await buttonOf(page, 'Remove upper').click();
    await page.getByText('The work has changed since the last run').waitFor();
    await page.keyboard.press('Control+z');
    await page.getByText('3 of 3 recordings analysed.').waitFor();
  });

  test('does so with a picture in place of markers, and keeps its results', { timeout: 600_000 }, async () => {
    const page = await openProject();
    await drop(page, made.picture);
    await drawArea(page, '=left, "1"', [0.2, 0.15], [0.38, 0.9]);
    // By keyboard alone.
    await page.getByLabel('Shape').selectOption('ellipse');
    await buttonOf(page, 'Add an area').press('Enter');
    for (const text of ['upper', '400', '40', '160', '140']) {
      await page.keyboard.type(text);
      await page.keyboard.press('Tab');
    }
    await expectSameAsCommand(page, { picture: readFileSync(made.picture) });
    const before = await downloaded(page, 'Study areas CSV');
    await reload(page);
    expect(await downloaded(page, 'Study areas CSV')).toEqual(before);
    expect(await page.locator('.state').allTextContents()).toEqual(['Analysed', 'Analysed', 'Analysed']);
  });
});
