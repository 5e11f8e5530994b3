import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { renderFrame } from '../../../scripts/render-refill.js';
import { crt } from '../../../ts/index.js';
import {
  buttonOf,
  downloaded,
  drag,
  drop,
  expectAccessible,
  launch,
  panelResult,
  reload,
  screenshot,
  visitApp,
  visitLibrary,
} from './support/chromium.js';
import { site } from './support/site.js';

/** The fake camera plays this over and over. */
const SCENE = { width: 160, height: 120, seconds: 10, release: 2, tau: 1.5 };
/** The fake camera never catches up on a frame that is a whole interval late, which would slow the refill on a busy machine. */
const FRAME_RATE = 10;
const FAKE = '--use-fake-device-for-media-stream';

const withoutProcessor = (page) => page.addInitScript(() => delete window.MediaStreamTrackProcessor);
const traceReaches = (page, seconds) =>
  page.waitForFunction(
    (least) => /Measuring: (\d+)/.exec(document.querySelector('physiolens-crt').shadowRoot.textContent)?.[1] >= least,
    seconds,
    { polling: 250 },
  );

describe('the camera', () => {
  let browser;
  beforeAll(async () => {
    const path = join(site.folder, 'refill.y4m');
    const input = Buffer.concat(
      Array.from(
        { length: SCENE.seconds * FRAME_RATE },
        (_, i) => new Uint8Array(renderFrame(SCENE, i / FRAME_RATE).buffer),
      ),
    );
    const raw = `-v error -f rawvideo -pix_fmt rgb24 -s ${SCENE.width}x${SCENE.height} -r ${FRAME_RATE} -i - -vf format=yuv420p,noise=alls=3:allf=t`;
    execFileSync('ffmpeg', [...raw.split(' '), path], { input });
    browser = await launch(FAKE, `--use-file-for-fake-video-capture=${path}`, '--deny-permission-prompts');
  });
  afterAll(() => browser.close());

  async function startMeasuring(before?) {
    const page = await visitApp({ browser, permissions: ['camera'], before });
    await buttonOf(page, 'Use a camera').click();
    await drag(page, page.locator('.picker'), [0.4, 0.37], [0.6, 0.63]);
    // Plain means can be compared with the saved video's. Corrected ones are on the scale of the rest that was chosen.
    await page.getByLabel('Correct for motion and light').uncheck();
    await buttonOf(page, 'Start measuring').click();
    return page;
  }

  test.for([
    ['with MediaStreamTrackProcessor', undefined],
    ['without MediaStreamTrackProcessor', withoutProcessor],
  ])('gives the rendered pCRT from a dragged ROI, %s', async ([, before], { annotate }) => {
    const page = await startMeasuring(before);
    // Two rounds of the scene hold one whole refill, wherever they begin.
    await traceReaches(page, 2 * SCENE.seconds);
    await screenshot(page, 'camera-live');
    await buttonOf(page, 'Stop').click();
    const result = await panelResult(page);
    const pycrt = await crt
      .fit(result.times, result.intensities, { sliceMethod: 'auto' })
      .then(crt.format, () => 'rejected');
    await annotate(
      `pCRT ${result.pCRT} (pyCRT's method: ${pycrt}) from ${result.times.length} frames in ${result.times.at(-1)} s`,
    );
    expect(result.roi).toEqual([64, 44, 32, 32]);
    expect(Math.abs(result.pCRT / SCENE.tau - 1)).toBeLessThan(0.05);
    expect(await page.locator('.warnings').textContent()).toMatch(/exposure could not be locked/);

    // The video has the trace's times, to MP4's tick of 1/60000 s, and its levels but for the loss in encoding.
    const [again] = await crt.tracesFromVideo(await downloaded(page, 'Video'), { roi: result.roi });
    expect([...again.times]).toEqual(result.times.map((time) => expect.closeTo(time, 4)));
    expect(
      again.intensities.g.reduce((sum, level, i) => sum + Math.abs(level - result.intensities[i]), 0) /
        again.times.length,
    ).toBeLessThan(1);
  });

  test(
    'guides a press, and loses no measurement to a drop, a new start or a reload',
    { timeout: 300_000 },
    async () => {
      const page = await visitApp({ browser, permissions: ['camera'] });
      await buttonOf(page, 'Use a camera').click();
      for (const text of ['The light is good.', 'The picture is steady.']) await page.getByText(text).waitFor();
      await expectAccessible(page, 'camera');
      await page.getByLabel('Press for (s)').fill('2');
      await buttonOf(page, 'Start measuring').click();
      await page.getByText('Press now.').waitFor();
      await drop(page, 'examples/refill.mp4');
      await buttonOf(page, 'Keep it').click();
      await page.getByText(/^Let go/).waitFor();
      await page.getByText(/^That is enough/).waitFor();
      await traceReaches(page, 2 * SCENE.seconds + 2);
      await buttonOf(page, 'Stop').click();
      const { pCRT, interval, warnings, corrected } = await panelResult(page);
      expect(corrected).toBe(true);
      expect(Math.abs(pCRT / SCENE.tau - 1)).toBeLessThan(0.1);

      await buttonOf(page, 'Start measuring').click();
      await traceReaches(page, 1);
      await buttonOf(page, 'Stop').click();
      await page.locator('.error', { hasText: /^No result/ }).waitFor();
      await drop(page, 'package.json');
      await page.locator('.error', { hasText: 'package.json' }).waitFor();
      await reload(page);
      const measurements = page.getByRole('button', { name: /^camera-/ });
      await measurements.first().click();
      await page.locator('.value').waitFor();
      expect(await measurements.count()).toBe(2);
      expect(await panelResult(page)).toMatchObject({ pCRT, interval, warnings });
      await page.getByRole('button', { name: /^Released at/ }).waitFor();
      await page
        .getByRole('button', { name: /^Remove camera-/ })
        .first()
        .click();
      await buttonOf(page, 'Keep it').click();
      expect((await crt.load(await downloaded(page, 'pyCRT archive'))).pCRT).toBe(pCRT);
      await page.getByLabel('Window').selectOption('from local max');
      await page.getByText(/a trace that was kept over a reload/).waitFor();
    },
  );

  test('is turned off by Close, in the middle of a measurement', async () => {
    const page = await startMeasuring();
    await traceReaches(page, 1);
    const stream = await page.locator('video').evaluateHandle(({ srcObject }) => srcObject);
    await buttonOf(page, 'Close').click();
    await page.getByText('You have not saved the measurement that is under way.').waitFor();
    await buttonOf(page, 'Discard').click();
    await buttonOf(page, 'Use a camera').waitFor();
    await expect.poll(() => stream.evaluate(({ active }) => active)).toBe(false);
    await buttonOf(page, 'Try a generated video').waitFor();
    expect(await page.locator('.error, .value').count()).toBe(0);
  });

  test('says that permission was denied', async () => {
    const page = await visitApp({ browser });
    await buttonOf(page, 'Use a camera').click();
    expect(await page.locator('.error').textContent()).toMatch(/^Access to the camera was denied\. Allow it/);
  });

  test.for([
    ['with MediaStreamTrackProcessor', undefined],
    ['without MediaStreamTrackProcessor', withoutProcessor],
  ])('says that it went away, and keeps the trace, %s', async ([, before]) => {
    const page = await startMeasuring(before);
    await traceReaches(page, 2);
    // The browser itself then ends the track, as it does for a camera that is unplugged.
    await page.context().clearPermissions();
    await page.locator('.error', { hasText: /^The camera stopped: it was disconnected/ }).waitFor();
    await page.getByText(/The trace ends there/).waitFor();
    expect(String(await downloaded(page, 'Trace CSV')).split('\n').length).toBeGreaterThan(10);
  });

  test('lists devices, takes a resolution, and locks the controls that a camera has', async () => {
    const own = await launch(`${FAKE}=device-count=2`);
    onTestFinished(() => own.close());
    const page = await visitLibrary([], { browser: own, permissions: ['camera'] });
    const outcome = await page.evaluate(async () => {
      const devices = await lib.capture.listCameras();
      const camera = await lib.capture.openCamera({ deviceId: devices[0].deviceId, width: 320, height: 240 });
      const [track] = camera.stream.getVideoTracks();
      // The fake camera offers both exposure modes, and then ignores the choice. This one obeys.
      const settings = { ...track.getSettings(), exposureMode: 'continuous' };
      Object.assign(track, {
        getSettings: () => ({ ...settings }),
        applyConstraints: async ({ advanced }) => void Object.assign(settings, ...advanced),
      });
      const modes = new Set([track.getSettings().exposureMode]);
      const told = [];
      const { trace } = await lib.capture.measure(camera, {
        onWarning: ({ code }) => told.push(code),
        roi: 'all',
        durationS: 2,
        onSample: () => modes.add(track.getSettings().exposureMode),
      });
      const after = track.getSettings().exposureMode;
      const unlocked = await lib.capture.measure(camera, { roi: 'auto', durationS: 1, lock: false });
      const unpressed = [
        unlocked.trace.warnings,
        await unlocked.trace.fit().catch(({ message }) => message.slice(0, 18)),
      ];
      const failure = (call) => call.catch(({ code }) => code);
      const codes = [
        await failure(lib.capture.measure(camera, { roi: [300, 0, 40, 40], durationS: 1 })),
        await failure(lib.capture.openCamera({ deviceId: 'absent' })),
      ];
      await camera.close();
      codes.push(await failure(lib.capture.measure(camera, { roi: 'all', durationS: 1 })));
      const locks = trace.warnings.map(({ code }) => code).filter((code) => code.endsWith('LOCKED'));
      return {
        count: devices.length,
        size: [camera.width, camera.height],
        modes: [...modes, after],
        locks,
        told,
        unpressed,
        codes,
      };
    });
    expect(outcome).toEqual({
      count: 2,
      size: [320, 240],
      modes: ['continuous', 'manual', 'continuous'],
      locks: ['WHITE_BALANCE_NOT_LOCKED'],
      told: ['WHITE_BALANCE_NOT_LOCKED'],
      unpressed: [[], 'No press was found'],
      codes: ['INVALID_INPUT', 'NOT_FOUND', 'DEVICE_LOST'],
    });
  });
});
