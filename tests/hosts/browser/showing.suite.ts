import { describe, expect, test } from 'vitest';
import { video } from '../../../ts/index.js';
import { videoPath } from '../../support/video-fixtures.js';
import { visitLibrary } from './support/chromium.js';

/** A page that notes whether it has asked for the codec module. */
async function visitWatching(paths) {
  const page = await visitLibrary(paths);
  await page.evaluate(() => {
    const { compile } = WebAssembly;
    window.largestModule = 0;
    WebAssembly.compile = (bytes) => ((largestModule = Math.max(largestModule, bytes.byteLength)), compile(bytes));
  });
  return { page, hasCodec: () => page.evaluate('largestModule > 1e6') };
}

/** Runs in Node and in the page alike. */
async function look(library, source, options) {
  const clip = await library.open(source, options);
  const pictures = [];
  for (const index of [-1, 0, 3])
    pictures.push([...(await (await clip.frame(index)).toRgb())].filter((_, i) => i % 97 === 0));
  const { width, height, rotation, keyframes, warnings } = clip;
  await clip.close();
  const codes = warnings.map(({ code }) => code);
  return { pictures, codes, listing: { width, height, rotation, keyframes, times: [...clip.times] } };
}

const lookInPage = (page, index) => page.evaluate(`(${look})(lib.video, files[${index}], { exact: false })`);
const distance = (a, b) => a.reduce((sum, level, i) => sum + Math.abs(level - b[i]), 0) / a.length;

describe('a video that is opened only to be shown', () => {
  test('needs no codec module if it is an ordinary MP4, and has the frames that Node has', async () => {
    const paths = ['h264-variable-rate.mp4', 'h264-rotated-90.mp4', 'h264-with-audio.mov'].map(videoPath);
    const { page, hasCodec } = await visitWatching(paths);
    for (const [index, path] of paths.entries()) {
      const [browser, node] = [await lookInPage(page, index), await look(video, path, { exact: false })];
      expect([browser.codes, node.codes]).toEqual([['INEXACT_SAMPLES'], []]);
      expect(browser.listing).toEqual(node.listing);
      // A browser may take another colour matrix, so each picture need only be nearest to its own.
      for (const [i, picture] of browser.pictures.entries()) {
        const distances = node.pictures.map((other) => distance(picture, other));
        expect(distances.indexOf(Math.min(...distances)), path).toBe(i);
        expect(distances[i], path).toBeLessThan(16);
      }
    }
    expect(await hasCodec()).toBe(false);
  });

  test('opens as usual if it is any other file', async () => {
    const path = videoPath('wmv2.wmv');
    const { page, hasCodec } = await visitWatching([path]);
    expect(await lookInPage(page, 0)).toEqual(await look(video, path));
    expect(await hasCodec()).toBe(true);
  });

  test('goes on with the codec module when the browser fails on a frame', async () => {
    const path = videoPath('h264-variable-rate.mp4');
    const { page } = await visitWatching([path]);
    const mean = await page.evaluate(async () => {
      const clip = await lib.video.open(files[0], { exact: false });
      VideoFrame.prototype.copyTo = () => Promise.reject(new Error('The graphics card was reset.'));
      return (await clip.frame(9)).mean();
    });
    expect(mean).toEqual(await (await (await video.open(path)).frame(9)).mean());
  });
});
