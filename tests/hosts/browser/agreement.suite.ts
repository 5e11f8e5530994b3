import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { crt, video } from '../../../ts/index.js';
import { refill } from '../../support/refill.js';
import { scratchFolder } from '../../support/scratch.js';
import { EXPECTED, videoPath } from '../../support/video-fixtures.js';
import { visitLibrary } from './support/chromium.js';
import { engine } from './support/engine.js';

/** The decoder at the start and at the end. Firefox hands its frames out as RGB, so the codec module does all there. */
const WEBCODECS = engine.isFirefox ? 'wasm to wasm' : 'webcodecs to webcodecs';

/** Runs in Node and in the page alike. Reads in order, then backwards in jumps. */
async function survey(library, source, digest, options) {
  const clip = await library.open(source, options);
  const decoders = [clip.decoder];
  const describeFrame = async ({ index, time, planes, format }, mean) => ({
    index,
    time,
    format,
    mean,
    hash: await digest(planes.map(({ data }) => data)),
  });
  const frames = [];
  for await (const frame of clip) frames.push(await describeFrame(frame, await frame.mean()));
  for (const { index } of frames.toReversed().filter((_, i) => i % 7 === 0))
    frames.push(await describeFrame(await clip.frame(index)));
  const { width, height, rotation, colorMatrix, colorRange, keyframes, warnings } = clip;
  decoders.push(clip.decoder);
  await clip.close();
  return {
    decoders,
    width,
    height,
    rotation,
    colorMatrix,
    colorRange,
    keyframes,
    times: [...clip.times],
    warnings: warnings.map(({ code }) => code),
    frames,
  };
}

const inNode = (path) =>
  survey(video, path, (parts) => createHash('sha1').update(Buffer.concat(parts)).digest('base64'));

function inPage(page, index, options = {}) {
  const digest = async (parts) =>
    btoa(
      String.fromCharCode(...new Uint8Array(await crypto.subtle.digest('SHA-1', await new Blob(parts).arrayBuffer()))),
    );
  return page.evaluate(`(${survey})(lib.video, files[${index}], ${digest}, ${JSON.stringify(options)})`);
}

/** Everything is equal, to the last bit of each mean. Resolves to the decoder at the start and at the end. */
async function compare(page, index, path, options?) {
  const [browser, node] = await Promise.all([inPage(page, index, options), inNode(path)]);
  expect({ ...browser, decoders: null }, path).toEqual({ ...node, decoders: null });
  return browser.decoders.join(' to ');
}

describe('browser and Node', () => {
  test('give identical fits from the same arrays', async () => {
    const page = await visitLibrary();
    for (const options of [{}, { exclusionMethod: 'best fit' }, { method: 'stable' }, { sliceMethod: 'auto' }]) {
      const { times, values } = refill({ noise: 0.3 });
      const browser = await page.evaluate(
        async (args) => JSON.stringify(await lib.crt.fit(...args)),
        [times, values, options],
      );
      expect(JSON.parse(browser)).toEqual(JSON.parse(JSON.stringify(await crt.fit(times, values, options))));
    }
  });

  test('give the same frames, times and means from every kind of file', async ({ annotate }) => {
    const paths = [...Object.keys(EXPECTED).map(videoPath), 'examples/refill.mp4'];
    const page = await visitLibrary(paths);
    const decoders = {};
    for (const [index, path] of paths.entries()) decoders[path.split('/').at(-1)] = await compare(page, index, path);
    await annotate(JSON.stringify(decoders));
    const [browser, module] = [WEBCODECS, 'wasm to wasm'];
    expect(decoders).toMatchObject({
      'refill.mp4': browser,
      'h264-variable-rate.mp4': browser,
      'h264-rotated-90.mp4': browser,
      'vp8.webm': browser,
      'h264-b-frames.avi': module,
      'wmv2.wmv': module,
    });
    expect(await compare(page, paths.length - 1, paths.at(-1), { decoder: 'wasm' })).toBe(module);
  });

  test('agree on a frame size that is coded with padding, and on damage', async () => {
    const [padded, damaged] = ['padded.mp4', 'damaged.mp4'].map((name) => join(scratchFolder(), name));
    execFileSync('ffmpeg', [
      '-v',
      'error',
      '-f',
      'lavfi',
      '-i',
      'testsrc2=s=1284x730:d=0.3',
      '-preset',
      'veryfast',
      '-pix_fmt',
      'yuv420p',
      padded,
    ]);
    writeFileSync(damaged, readFileSync('examples/refill.mp4').fill(0x55, 100_000, 104_000));
    const page = await visitLibrary([padded, damaged]);
    expect(await compare(page, 0, padded)).toBe(WEBCODECS);
    const [browser, node] = [await inPage(page, 1), await inNode(damaged)];
    expect(browser.decoders).toEqual([engine.isFirefox ? 'wasm' : 'webcodecs', 'wasm']);
    expect(browser.warnings).toEqual(['DAMAGED_FRAMES']);
    expect(browser.frames.map(({ index }) => index)).toEqual(node.frames.map(({ index }) => index));
  });

  test.skipIf(engine.isFirefox)('agree where the browser alters the samples', async () => {
    const page = await visitLibrary(['examples/refill.mp4']);
    await page.evaluate(() => {
      const { copyTo } = VideoFrame.prototype;
      VideoFrame.prototype.copyTo = async function (bytes) {
        const layout = await copyTo.call(this, bytes);
        bytes[5000]++;
        return layout;
      };
    });
    expect(await compare(page, 0, 'examples/refill.mp4')).toBe('wasm to wasm');
  });

  test.skipIf(engine.isFirefox)('agree where the browser gives NV12, as hardware decoders do', async () => {
    const page = await visitLibrary(['examples/refill.mp4']);
    await page.evaluate(() => {
      const { copyTo } = VideoFrame.prototype;
      Object.defineProperty(VideoFrame.prototype, 'format', { get: () => 'NV12' });
      VideoFrame.prototype.copyTo = async function (bytes) {
        const [y, u, v] = await copyTo.call(this, bytes);
        bytes
          .slice(u.offset)
          .forEach(
            (sample, i) =>
              (bytes[u.offset + 2 * (i % (v.offset - u.offset)) + Number(u.offset + i >= v.offset)] = sample),
          );
        return [y, { offset: u.offset, stride: 2 * u.stride }];
      };
    });
    expect(await compare(page, 0, 'examples/refill.mp4')).toBe(WEBCODECS);
  });
});
