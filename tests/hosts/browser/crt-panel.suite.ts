import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { crt, neon, video } from '../../../ts/index.js';
import { phoneClip, shake } from '../../support/phone-clip.js';
import { refill } from '../../support/refill.js';
import { renderPresses } from '../../support/rendered-press.js';
import { scratchFolder } from '../../support/scratch.js';
import {
  buttonOf,
  downloaded,
  drag,
  drop,
  expectAccessible,
  panelResult,
  reload,
  screenshot,
  visitApp,
} from './support/chromium.js';

const CLIP = 'examples/refill.mp4';
const HTML = '<img src=x onerror=alert(1)>';

/** Makes a change, and resolves to the result that follows it. */
async function after(page, change) {
  const before = await page.locator('.value').elementHandle();
  await change();
  await page.waitForFunction((old) => !old.isConnected, before);
  return panelResult(page);
}

describe('the CRT panel', () => {
  test('measures a video as Node does, by either method and in any window, and saves it', async () => {
    const page = await visitApp();
    expect((await page.locator('body').innerText()).match(/not a medical device/g)).toHaveLength(1);
    await screenshot(page, 'welcome');
    await drop(page, CLIP);
    await drag(page, page.locator('.picker'), [0.4, 0.37], [0.6, 0.63]);
    await buttonOf(page, 'Measure region').click();
    const roi = [64, 44, 32, 32];
    const expected = await crt.fromVideo(CLIP, { roi, method: 'stable', correct: true });
    expect(await panelResult(page)).toMatchObject({ roi, pCRT: expected.pCRT, interval: expected.interval });
    await page.getByText(`95% interval ${expected.interval.map((end) => end.toFixed(2)).join('–')} s`).waitFor();
    expect(await page.locator('dl').innerText()).toContain(`CRT 90–10\n${expected.crt9010.toFixed(2)} s`);

    expect((await crt.load(await downloaded(page, 'pyCRT archive'))).pCRT).toBe(expected.pCRT);
    expect(String(await downloaded(page, 'Trace CSV'))).toBe(crt.toCsv(expected));
    const results = String(await downloaded(page, 'Results CSV'));
    expect(results).toContain(`refill.mp4,${expected.pCRT},${expected.interval.join()}`);
    expect(results).toContain(',from time [s],to time [s],');
    expect(String(await downloaded(page, 'Plot SVG'))).toMatch(/^<svg/);
    expect(String(await downloaded(page, 'Evidence SVG'))).toMatch(/^<svg.*<image.*After the release/s);

    const pycrt = await after(page, () => page.getByLabel('Method').selectOption('pycrt'));
    expect(pycrt.pCRT).toBe((await crt.fromVideo(CLIP, { roi, sliceMethod: 'auto', correct: true })).pCRT);
    const dragged = await after(page, () =>
      drag(page, page.locator('physiolens-crt .chart'), [0.95, 0.5], [0.75, 0.5]),
    );
    const [fromTime, toTime] = await Promise.all(
      ['From (s)', 'To (s)'].map(async (label) => Number(await page.getByLabel(label).inputValue())),
    );
    expect(toTime).toBeLessThan(10);
    expect(dragged.pCRT).toBe((await crt.fromVideo(CLIP, { roi, fromTime, toTime, correct: true })).pCRT);

    // Another ROI takes the old number away.
    await page.locator('.picker').press('ArrowRight');
    await page.locator('.picker').press('Shift+ArrowDown');
    expect(await page.locator('.value').count()).toBe(0);
    await buttonOf(page, 'Measure region').press('Enter');
    expect((await panelResult(page)).roi).toEqual([66, 44, 32, 34]);
  });

  test('finds the time constant of its generated sample', async ({ annotate }) => {
    const page = await visitApp();
    await buttonOf(page, 'Try a generated video').click();
    await buttonOf(page, 'Find automatically').click();
    const { pCRT, warnings } = await panelResult(page);
    await page.locator('.figure').waitFor();
    await screenshot(page, 'crt');
    await annotate(`pCRT ${pCRT}`);
    expect(Math.abs(pCRT / 1.6 - 1)).toBeLessThan(0.05);
    expect(warnings).toEqual([]);
  });

  test('starts a new worker after its own has died', async () => {
    const page = await visitApp();
    const started = page.waitForEvent('worker');
    await drop(page, CLIP);
    await page.getByText(/frame 0 \//).waitFor();
    const worker = await started;
    const died = worker.waitForEvent('close');
    await worker.evaluate('void setTimeout(() => { throw new Error("a fault"); })').catch(() => undefined);
    await died;
    await buttonOf(page, 'Find automatically').click();
    await page.locator('.error', { hasText: /The worker stopped unexpectedly.*a fault/ }).waitFor();

    await drop(page, CLIP);
    await buttonOf(page, 'Find automatically').click();
    expect((await panelResult(page)).pCRT).toBe((await crt.fromVideo(CLIP, { roi: 'auto', method: 'stable' })).pCRT);
  });

  test('takes an ROI by touch, and fits a phone', async () => {
    const page = await visitApp({ viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true });
    await page.locator('physiolens-crt input[type=file]').setInputFiles(CLIP);
    const { x, y, width, height } = await page.locator('.picker').boundingBox();
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...shares) =>
      session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: shares.map((share) => ({ x: x + share * width, y: y + share * height })),
      });
    await touch('touchStart', 0.4);
    await touch('touchMove', 0.6);
    await touch('touchEnd');
    // By keyboard, because a tap straight after a drag may only stop its fling.
    await buttonOf(page, 'Measure region').press('Enter');
    expect((await panelResult(page)).roi).toEqual([64, 48, 32, 24]);
    await page.locator('.figure').waitFor();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
    await screenshot(page, 'crt-phone');
  });

  test('finds each press of a dropped video, and keeps the warnings of its frames in another window', async () => {
    const path = join(scratchFolder(), 'two.mp4');
    const presses = [
      { from: 1, to: 3, tau: 1, x: 28, y: 34 },
      { from: 11, to: 13, tau: 1.8, x: 66, y: 34 },
    ];
    await video.save(
      renderPresses({ presses, seconds: 24, gain: (time) => 1 + 0.004 * Math.max(0, time - 13) }),
      path,
      { quality: 100 },
    );
    const expected = await crt.pressesFromVideo(path, { roi: 'auto', method: 'stable', correct: false });
    const page = await visitApp();
    await drop(page, path);
    await page.getByLabel('Correct for motion and light').uncheck();
    await buttonOf(page, 'Find automatically').click();
    await page.getByText(/Stable method/).waitFor();
    for (const i of [0, 1]) {
      const { pCRT, roi, warnings } = expected[i].result;
      expect(await after(page, () => buttonOf(page, `Press ${i + 1}`).click())).toMatchObject({ pCRT, roi, warnings });
      expect(await page.getByLabel('Left').inputValue()).toBe(String(roi[0]));
    }
    await page.getByText(/^Median of 2 presses/).waitFor();
    await screenshot(page, 'crt-presses');
    const [drift] = expected[1].result.warnings.filter(({ code }) => /EXPOSURE/.test(code));
    const refitted = await after(page, () =>
      page
        .getByLabel('To (s)')
        .fill('23')
        .then(() => page.keyboard.press('Enter')),
    );
    expect(refitted.warnings.map(({ code }) => code)).toContain(drift.code);
    expect(await page.locator('.warnings').textContent()).toContain(refitted.warnings[0].message);
  });

  test('asks for what a table does not say', async () => {
    const path = join(scratchFolder(), 'sensor.csv');
    writeFileSync(
      path,
      `frame,red,ir\n${refill()
        .values.map((level, i) => `${i},9,${255 - level}\n`)
        .join('')}`,
    );
    const page = await visitApp();
    await drop(page, path);
    const enter = (label, value) =>
      page
        .getByLabel(label, { exact: true })
        .fill(value)
        .then(() => page.keyboard.press('Enter'));
    await page.locator('.error', { hasText: /columns are: frame, red, ir/ }).waitFor();
    await enter('Column', 'ir');
    await page.locator('.error', { hasText: /counts frame numbers/ }).waitFor();
    await enter('Frames a second (fps)', '30');
    await page.getByLabel('The signal rises (invert)').check();
    await page.getByText('1.50 s', { exact: true }).first().waitFor();
    expect(await panelResult(page)).toMatchObject({ invert: true, pCRT: expect.closeTo(1.5, 1) });
  });

  test('opens archives and traces, explains failures, and keeps HTML in names as text', async () => {
    const folder = scratchFolder();
    const { times, values } = refill();
    const stored = await crt.fit(times, values, { exclusionMethod: 'best fit' });
    const [archive, rising, broken, clip] = ['.npz', '.csv', '.avi', '.mp4'].map((ending) =>
      join(folder, HTML + ending),
    );
    await crt.save(stored, archive);
    writeFileSync(rising, `time [s],G\n${times.map((time) => `${time},${100 + time}\n`).join('')}`);
    writeFileSync(broken, 'This is no video.');
    copyFileSync(CLIP, clip);

    const page = await visitApp();
    await drop(page, archive);
    expect((await panelResult(page)).pCRT).toBe(stored.pCRT);
    expect(await page.locator('physiolens-crt .name').textContent()).toBe(`${HTML}.npz`);
    await drop(page, rising);
    await page.locator('.error', { hasText: /^No result\./ }).waitFor();
    await drop(page, broken);
    await page.locator('.error', { hasText: `${HTML}.avi` }).waitFor();
    expect(await page.locator('img[src=x]').count()).toBe(0);
    await drop(page, clip);
    await buttonOf(page, `${HTML}.mp4`).waitFor();
    expect(await buttonOf(page, `${HTML}.avi`).count()).toBe(0);
    expect(await page.locator('img[src=x]').count()).toBe(0);
  });

  test(
    'gives several videos one table, over a reload, and shows where the skin went',
    { timeout: 400_000 },
    async () => {
      const folder = scratchFolder();
      const paths = ['a', 'b', 'c'].map((name) => join(folder, `${name}.mp4`));
      for (const [i, tau] of [1, 1.5].entries()) {
        const presses = [{ from: 1.5, to: 3.5, tau, x: 150, y: 92 }];
        copyFileSync(await phoneClip({ presses, rate: 10, seconds: 11, camera: shake }), paths[i]);
      }
      writeFileSync(paths[2], 'This is no video.');
      const results = (method) =>
        Promise.all(paths.slice(0, 2).map((path) => crt.fromVideo(path, { roi: 'auto', method })));
      const expected = await results('stable');
      const median = ({ pCRT }) => page.getByText(`Median of 2 presses: ${pCRT.median.toFixed(2)} s`).waitFor();
      const savedRows = async () => (await neon.openTable(await downloaded(page, 'All results CSV'))).toRows();

      const page = await visitApp();
      await drop(page, ...paths);
      await median(crt.summarize(expected));
      await page.getByRole('cell', { name: /c\.mp4 is/ }).waitFor();
      await buttonOf(page, 'b.mp4').click();
      await page.getByText(`95% interval ${expected[1].interval.map((end) => end.toFixed(2)).join('–')} s`).waitFor();
      await reload(page);
      await page.locator('.value').waitFor();
      expect(await panelResult(page)).toMatchObject({ pCRT: expected[1].pCRT, interval: expected[1].interval });
      const { spread } = crt.summarize(expected).pCRT;
      expect(await savedRows()).toMatchObject([
        ...expected.map(({ pCRT }) => ({ 'pCRT [s]': pCRT, spread })),
        { file: 'c.mp4', 'pCRT [s]': NaN, error: expect.stringContaining('c.mp4') },
      ]);

      // The yellow box is drawn where the camera's shake has taken the skin.
      await page.getByLabel('Frame', { exact: true }).fill('100');
      await page.getByText(/frame 100 \//).waitFor();
      const drawn = await page.getByLabel('Video frame').evaluate((canvas) => {
        const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const xs = [...Array(data.length / 4).keys()]
          .filter((i) => data[4 * i + 1] - data[4 * i + 2] > 80)
          .map((i) => i % width);
        return (Math.min(...xs) + Math.max(...xs) + 1) / 2;
      });
      const { roi, press } = expected[1];
      expect(Math.abs(drawn - (roi[0] + roi[2] / 2 + shake(10)[0] - shake(press.releaseTime)[0]))).toBeLessThan(2);
      await page.getByRole('button', { name: /^Pressed at/ }).click();
      await page.getByText(`frame ${Math.round(10 * press.pressTime)} /`).waitFor();
      await expectAccessible(page, 'crt-list');

      // A new fit reads the frames again, and results of two methods get no median.
      const pycrt = await results('pycrt');
      expect(await after(page, () => page.getByLabel('Method').selectOption('pycrt'))).toMatchObject({
        interval: pycrt[1].interval,
        warnings: pycrt[1].warnings,
      });
      await page.getByText(/differ in method or channel/).waitFor();
      await buttonOf(page, 'Measure all').click();
      await median(crt.summarize(pycrt));
      await buttonOf(page, 'Remove a.mp4').click();
      await reload(page);
      expect((await savedRows()).map(({ file }) => file)).toEqual(['b.mp4', 'c.mp4']);
    },
  );
});
