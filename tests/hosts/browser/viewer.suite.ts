import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { mainThreadTasks } from '../../../scripts/main-thread-tasks.js';
import { neon } from '../../../ts/index.js';
import { dataPath, describeWithData } from '../../support/real-data.js';
import { scratchFolder } from '../../support/scratch.js';
import { engine } from './support/engine.js';
import { buttonOf, downloaded, drag, drop, screenshot, visitApp } from './support/chromium.js';

const HTML = '<img src=x onerror=alert(1)>';

const frameShown = (page, index) => page.getByText(new RegExp(`frame ${index} /`)).waitFor();
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** The centre of the gaze ring's red pixels, and the green of every 401st pixel. */
function readCanvas(canvas) {
  const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  const [ring, greens] = [[0, 0, 0], []];
  for (let i = 0; 4 * i < data.length; i++) {
    if (data[4 * i] === 255 && data[4 * i + 1] === 59 && data[4 * i + 2] === 48)
      [i % width, Math.floor(i / width), 1].forEach((value, k) => (ring[k] += value));
    if (i % 401 === 0) greens.push(data[4 * i + 1]);
  }
  return { x: ring[0] / ring[2], y: ring[1] / ring[2], greens };
}

describeWithData('the viewer, on real recordings', () => {
  test('opens dropped files, and has the gaze on the right frame after seeking', async () => {
    const folder = dataPath('neon/native-2.5-video');
    const page = await visitApp();
    await drop(page, ...readdirSync(folder).map((name) => join(folder, name)));
    await frameShown(page, 0);

    // The expected values come from the device's raw files and from ffmpeg.
    const raw = (name, Type) => new Type(new Uint8Array(readFileSync(join(folder, name))).buffer);
    const [frameTimes, gazeTimes, points] = [
      raw('Neon Scene Camera v1 ps1.time', BigInt64Array),
      raw('gaze ps1.time', BigInt64Array),
      raw('gaze ps1.raw', Float32Array),
    ];
    // Out of order, and with the whole ring inside the picture.
    const indices = [130, 40, 61];
    const wanted = indices.flatMap((index) => [index - 1, index, index + 1]).sort((a, b) => a - b);
    const select = `select=${wanted.map((index) => `eq(n\\,${index})`).join('+')},format=rgb24`;
    const pixels = execFileSync(
      'ffmpeg',
      [
        '-v',
        'error',
        '-i',
        join(folder, 'Neon Scene Camera v1 ps1.mp4'),
        '-vf',
        select,
        '-fps_mode',
        'passthrough',
        '-f',
        'rawvideo',
        '-',
      ],
      { maxBuffer: 1e8 },
    );

    for (const index of indices) {
      await page.getByLabel('Frame', { exact: true }).fill(String(index));
      await frameShown(page, index);
      const { x, y, greens } = await page.getByLabel('Video frame').evaluate(readCanvas);
      const rows = [...gazeTimes.keys()].filter(
        (row) => Math.abs(Number(gazeTimes[row] - frameTimes[index])) <= 1e9 / 60,
      );
      // Within a pixel, since the ring's own centre is read from pixels.
      expect(
        Math.hypot(x - mean(rows.map((row) => points[2 * row])), y - mean(rows.map((row) => points[2 * row + 1]))),
      ).toBeLessThan(1);
      const distanceTo = (frame) =>
        mean(
          greens.map((green, i) => Math.abs(green - pixels[3 * (1600 * 1200 * wanted.indexOf(frame) + 401 * i) + 1])),
        );
      expect(distanceTo(index)).toBeLessThan(Math.min(distanceTo(index - 1), distanceTo(index + 1)));
    }
    await screenshot(page, 'viewer-real');
  });

  // Only Chromium reports the time of each task.
  test.skipIf(engine.isFirefox)(
    'detects markers in a dropped folder with no main-thread task over 100 ms',
    { timeout: 300_000 },
    async ({ annotate }) => {
      const page = await visitApp();
      await drop(page, dataPath('neon/rendered-screen'));
      await frameShown(page, 0);
      const tasks = await mainThreadTasks(page, async () => {
        // Waiting for a locator would run the test tool's own search in the page.
        const viewer = await page.locator('physiolens-recording').elementHandle();
        await viewer.evaluate(({ shadowRoot }) =>
          [...shadowRoot.querySelectorAll('button')]
            .find(({ textContent }) => textContent.startsWith('Map gaze'))
            .click(),
        );
        await page.waitForFunction(({ shadowRoot }) => shadowRoot.querySelector('.figure, .error'), viewer, {
          polling: 500,
          timeout: 250_000,
        });
      });
      await annotate(`The longest of ${tasks.length} tasks took ${Math.max(...tasks)} ms`);
      expect(tasks.length).toBeGreaterThan(20);
      expect(Math.max(...tasks)).toBeLessThan(100);
      expect(await page.locator('physiolens-recording dl').allInnerTexts()).toContainEqual(
        expect.stringMatching(/Frames located\n149 of 149/),
      );
    },
  );
});

describe('the viewer', () => {
  test('shows the generated recording with its scanpath, markers and heatmap', async () => {
    const page = await visitApp();
    await buttonOf(page, 'Eye tracking').click();
    await buttonOf(page, 'Try a generated recording').click();
    await frameShown(page, 0);
    await buttonOf(page, '2.00 s').click();
    await frameShown(page, 30);
    await page.getByLabel('Frame', { exact: true }).press('ArrowRight');
    await frameShown(page, 31);
    await buttonOf(page, 'Play').click();
    await page.waitForFunction(() => document.querySelector('physiolens-recording').frameIndex > 34);
    await drag(page, page.locator('physiolens-recording .chart'), [0.3, 0.5], [1, 0.5]);
    await frameShown(page, 119);
    await page.locator('physiolens-recording').evaluate((viewer) => viewer.seek(3));
    await frameShown(page, 45);

    await page.getByLabel('Scanpath').check();
    await buttonOf(page, 'Map gaze with layout.csv').click();
    await page.getByText('120 of 120').waitFor();
    await page.locator('progress').first().waitFor({ state: 'detached' });
    // The first fixation is on a target at (620, 360), about which the gaze wanders by 9.
    const [first] = (await neon.openTable(await downloaded(page, 'Surface fixations CSV'))).toRows();
    expect(
      Math.hypot(first['fixation x [surface coord]'] - 620, first['fixation y [surface coord]'] - 360),
    ).toBeLessThan(9);
    const colours = await page
      .getByLabel('Video frame')
      .evaluate((canvas) => [
        ...new Set(new Uint32Array(canvas.getContext('2d').getImageData(0, 0, 640, 480).data.buffer)),
      ]);
    const [gaze, scanpath, markers] = [0xff303bff, 0xffe9b456, 0xffff00ff];
    expect([gaze, scanpath, markers].filter((colour) => !colours.includes(colour))).toEqual([]);
    expect(await page.locator('.error').allTextContents()).toEqual([]);

    const measure = async (kind, start, saved) => {
      await page.getByRole('combobox', { name: 'Measure' }).selectOption(kind);
      await start();
      return (await neon.openTable(await downloaded(page, `${saved} CSV`))).toRows();
    };
    const click = (label) => () => buttonOf(page, label).click();
    expect((await measure('quality', click('Assess quality'), 'Quality'))[0]).toMatchObject({
      signal: 'gaze',
      samples: 1600,
    });
    const detect = (method) => {
      const start = () =>
        page.getByRole('combobox', { name: 'Method' }).selectOption(method).then(click('Detect fixations'));
      return measure('fixations', start, 'Detected fixations');
    };
    // Ten fixations were drawn. The head sways by more than a degree in each, which only dispersion counts as leaving.
    expect(await detect('ivt')).toHaveLength(10);
    expect((await detect('idt')).length).toBeGreaterThan(10);
    const areas = {
      name: 'areas.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(`name,x,y,width,height\n${HTML},550,290,140,140\n`),
    };
    await page.locator('input[accept=".csv,.tsv,.txt,.json"]').setInputFiles(areas);
    const [area] = (await neon.openTable(await downloaded(page, 'Areas CSV'))).toRows();
    expect(area).toMatchObject({ aoi: HTML, 'fixation count': 2, 'dwell time [ms]': 1520 });
    await page.getByRole('cell', { name: HTML }).waitFor();
    // The drawn response peaks at 1.38 mm, and a ripple of 0.01 mm lies on both it and the baseline.
    const [reflex] = await measure('reflex', click('Measure reflexes'), 'Reflexes');
    expect(Math.abs(reflex['amplitude [mm]'] - 1.38)).toBeLessThan(0.03);
    await screenshot(page, 'viewer');
    await page.setViewportSize({ width: 390, height: 800 });
    await screenshot(page, 'viewer-phone');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(390);
  });

  test('opens a zip without video, and keeps HTML in names as text', async () => {
    const files = {
      'info.json': JSON.stringify({
        recording_id: 'r',
        data_format_version: '2.3',
        start_time: 1e15,
        duration: 1e9,
        wearer_name: HTML,
      }),
      'events.csv': `timestamp [ns],name,type\n1000000500000000,${HTML},recording\n`,
      'gaze.csv': 'timestamp [ns],gaze x [px],gaze y [px]\n1000000000000000,1,2\n1000000005000000,1,2\n',
    };
    const path = join(scratchFolder(), `${HTML}.zip`);
    writeFileSync(
      path,
      zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]))),
    );
    const page = await visitApp();
    await drop(page, path);
    expect(await page.getByLabel('Name of event 1').inputValue()).toBe(HTML);
    expect(await page.locator('physiolens-recording .name').textContent()).toBe(`${HTML}.zip`);
    expect(await page.locator('dd').first().textContent()).toBe(HTML);
    expect(await page.locator('img[src=x]').count()).toBe(0);
  });
});
