import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { renderScreenRecording } from '../../../scripts/render-screen-recording.js';
import { codeBlocks, program } from '../../support/manual.js';
import { scratchFolder } from '../../support/scratch.js';
import { launch, visitLibrary } from './support/chromium.js';

const [ownVideo, viewer, elements, worker, camera] = codeBlocks('docs/embedding.md', 'js');
const FRAMES = 24;

/** The page is one of dist/browser, which has a file for each subpath. */
function run(page, block, given, report) {
  const code = program([block], { given, report }).replace(/import\('(?:physiolens\/)?(\w+)'\)/g, "import('./$1.js')");
  return page.evaluate(`(async () => { ${code}; return reported; })()`);
}

describe("the embedding guide's examples", () => {
  test('show a recording, over a video element, in a canvas, a worker and an element', async () => {
    const folder = scratchFolder();
    const seenAt = await renderScreenRecording(folder, FRAMES);
    // Trackers write H.264. A video element cannot play the MPEG-4 that is written here.
    const [scene, converted] = [join(folder, 'scene.mp4'), join(scratchFolder(), 'scene.mp4')];
    execFileSync('ffmpeg', ['-v', 'error', '-i', scene, '-c:v', 'libx264', '-crf', '12', '-bf', '0', converted]);
    copyFileSync(converted, scene);
    const page = await visitLibrary(
      readdirSync(folder).map((name) => join(folder, name)),
      { bypassCSP: true },
    );

    await page.evaluate('window.input = { files }');
    const player = `const videoElement = document.body.appendChild(document.createElement('video'));`;
    expect(await run(page, ownVideo, player, '[drawn.frameIndex, drawn.frameCount]')).toEqual([2, FRAMES]);

    const canvas = `const recording = await lib.neon.open(files), context = new OffscreenCanvas(640, 480).getContext('2d');`;
    const redAround = ([x, y]) =>
      `context.getImageData(${Math.round(x) - 40}, ${Math.round(y) - 40}, 80, 80).data.filter((v, i, all) => i % 4 === 0 && v - all[i + 1] > 150).length`;
    const [atGaze, elsewhere] = await run(
      page,
      viewer,
      canvas,
      `(await show(2), [${redAround(seenAt(1, 2))}, ${redAround([50, 430])}])`,
    );
    expect([atGaze > 50, elsewhere]).toEqual([true, 0]);

    const curve = `const { signal } = new AbortController(), onProgress = () => {};
      const times = new Float64Array(300).map((_, i) => i / 30), levels = times.map((t) => Math.exp(-t / 2));`;
    expect(await run(page, worker, curve, '[markers.length, result.pCRT, times.length]')).toEqual([
      4 * FRAMES,
      expect.closeTo(2, 5),
      0,
    ]);

    const element = `const viewer = document.createElement('physiolens-recording'); document.body.prepend(viewer);`;
    expect(await run(page, elements, element, "viewer.hasAttribute('active')")).toBe(true);
  });

  test('measure from a camera', async () => {
    const browser = await launch('--use-fake-device-for-media-stream');
    onTestFinished(() => browser.close());
    const page = await visitLibrary([], { browser, permissions: ['camera'] });
    // The fake camera's own picture holds no refill, so all goes well up to the fit, which rejects it.
    const given = `const videoElement = document.createElement('video'), stopButtonController = new AbortController();
      const points = (window.points = []), addPoint = (time) => points.push(time) === 20 && stopButtonController.abort();`;
    await expect(run(page, camera, given, 'result')).rejects.toThrow(
      /PhysiolensError: .*(too soon|No exponential|uncertain|rises|flat|Too few)/,
    );
    expect(await page.evaluate('points.length')).toBeGreaterThanOrEqual(20);
  });
});
