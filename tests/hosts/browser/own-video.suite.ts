import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import * as vite from 'vite';
import { beforeAll, describe, expect, test } from 'vitest';
import { serveFolder } from '../../support/http-server.js';
import { below, readFolder, writeFolder } from '../../support/recordings.js';
import { withHeaders } from '../../support/server-quirks.js';
import { range, T0 } from '../../support/tables.js';
import { screenshot, visit } from './support/chromium.js';
import { gazeAt, numberedRecording, numberedVideo, partName, PARTS } from './support/numbered-recording.js';
import { site } from './support/site.js';

const TYPES = { html: 'text/html', js: 'text/javascript', mp4: 'video/mp4' };
const ALL = PARTS.flat();

let built;

beforeAll(async () => {
  const root = join(site.folder, 'own-video');
  cpSync('tests/hosts/browser/pages/own-video.js', join(root, 'page.js'));
  const page = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./page.js"></script>';
  writeFileSync(join(root, 'index.html'), `${page}<p>A player</p><div><video muted></video></div>`);
  await vite.build({ root, configFile: false, logLevel: 'error', build: { reportCompressedSize: false } });
  built = readFolder(join(root, 'dist'));
});

/** Runs in the page: the ways in which a test acts as the host, and looks at what is on show. */
function equipPage() {
  const video = (window.video = document.querySelector('video'));
  const next = (type) => new Promise((done) => video.addEventListener(type, done, { once: true }));
  const bars = new OffscreenCanvas(8, 1).getContext('2d', { willReadFrequently: true });
  window.load = (url) => ((video.src = url), next('loadeddata'));
  window.seek = async (seconds) => {
    // A report of the frame from before the seek may still be on its way. Frames are at least 30 ms apart.
    const presented = new Promise((done) => {
      const watch = () =>
        video.requestVideoFrameCallback((_, { mediaTime }) =>
          Math.abs(seconds - mediaTime) < 0.03 ? done() : watch(),
        );
      watch();
      setTimeout(done, 2000);
    });
    video.currentTime = seconds;
    await Promise.all([next('seeked'), presented]);
  };
  window.until = async (holds) => {
    for (let tries = 0; tries < 1000 && !holds(); tries++) await new Promise((done) => setTimeout(done, 20));
  };
  /** The index that the video's own pixels show, and the centre of all that is drawn over it. */
  window.look = () => {
    bars.imageSmoothingEnabled = false;
    bars.drawImage(video, 0, 0, 8, 1);
    const levels = bars.getImageData(0, 0, 8, 1).data;
    const shown = [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => sum + (levels[4 * bit] > 128 ? 2 ** bit : 0), 0);
    const { canvas, frameIndex } = window.drawn;
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let [x, y, weight] = [0, 0, 0];
    for (let i = 0; 4 * i < data.length; i++) {
      const alpha = data[4 * i + 3];
      x += alpha * (i % canvas.width);
      y += alpha * Math.floor(i / canvas.width);
      weight += alpha;
    }
    return { shown, frameIndex, ring: weight > 0 ? [Math.round(x / weight), Math.round(y / weight)] : null };
  };
}

async function visitPlayer(files = {}) {
  const folder = writeFolder({ ...built, ...below('rec', numberedRecording()), ...files });
  const quirk = ({ path }, answer) =>
    withHeaders(answer(), { 'Content-Type': TYPES[path.split('.').at(-1)] ?? 'text/plain', 'Accept-Ranges': 'bytes' });
  const served = await serveFolder(folder, { quirk });
  const page = await visit(`${served.url}index.html`);
  await page.evaluate(equipPage);
  const codeBytes = () =>
    [...new Set(served.requests.map(({ path }) => path))]
      .filter((path) => !path.startsWith('/rec/'))
      .reduce((sum, path) => sum + gzipSync(readFileSync(join(folder, path))).length, 0);
  return { page, codeBytes };
}

const right = (index) => ({ shown: index, frameIndex: index, ring: gazeAt(index) });

describe("gaze over the page's own video", () => {
  test('is right on every frame of both parts, in under 200 kB', { timeout: 300_000 }, async ({ annotate }) => {
    const { page, codeBytes } = await visitPlayer();
    const parts = PARTS.map((indices, i) => [`/rec/${partName(i + 1)}`, indices.length]);
    const seen = await page.evaluate(async (parts) => {
      await load(parts[0][0]);
      window.drawn = await gazeOverVideo(video, await openRecording('/rec'));
      const seen = [];
      for (const [url, count] of parts) {
        await load(url);
        for (let frame = 0; frame < count; frame++) {
          await seek(frame * 0.04 + 0.015);
          seen.push(look());
        }
      }
      return seen;
    }, parts);
    expect(seen).toEqual(ALL.map(right));
    await annotate(`The page downloads ${codeBytes()} bytes gzipped, beside the recording`);
    expect(codeBytes()).toBeLessThan(200_000);
  });

  test('plays the parts of a zip one after another in an empty element, and shows any frame', async () => {
    const { page } = await visitPlayer({ 'rec.zip': zipSync(numberedRecording()) });
    const { played, shown, after } = await page.evaluate(async () => {
      const played = [];
      const onFrame = ({ index, timestamp }) => played.push([index, String(timestamp)]);
      window.drawn = await gazeOverVideo(video, await openRecording('/rec.zip'), { onFrame });
      await drawn.showFrame(70);
      played.length = 0;
      await video.play();
      await until(() => drawn.frameIndex > 85);
      video.pause();
      const [inOrder, shown] = [[...played], []];
      for (const index of [140, 0, 79, 80, 149]) {
        await drawn.showFrame(index);
        await until(() => look().shown === index);
        shown.push(look());
      }
      drawn.close();
      return { played: inOrder, shown, after: [video.hasAttribute('src'), document.querySelectorAll('canvas').length] };
    });
    const indices = played.map(([index]) => index);
    expect(indices).toEqual(indices.toSorted((a, b) => a - b));
    const [index, timestamp] = played.at(-1);
    expect(BigInt(timestamp) - T0).toBe(BigInt(20_000 + 40 * index) * 1_000_000n);
    expect(shown).toEqual([140, 0, 79, 80, 149].map(right));
    expect(after).toEqual([false, 0]);
  });

  const sound = ['-f', 'lavfi', '-i', 'sine=d=3.5'];
  test.for([
    ['with B-frames', PARTS[1], {}],
    ['with B-frames and no edit list', PARTS[1], { output: ['-use_editlist', '0'] }],
    ['that starts late', PARTS[1], { output: ['-output_ts_offset', '0.4'] }],
    [
      'that starts after its sound',
      PARTS[1],
      { input: ['-itsoffset', '-0.4', ...sound], output: ['-avoid_negative_ts', 'make_zero'] },
    ],
    ['in fragments', PARTS[1], { output: ['-movflags', 'frag_keyframe+empty_moov'] }],
    ['in WebM', PARTS[1], { output: ['-c:v', 'libvpx', '-deadline', 'realtime'], ending: 'webm' }],
    ['of both parts joined', ALL, {}],
  ])('recognises a copy %s', async ([, indices, form]) => {
    const { page } = await visitPlayer({ copy: numberedVideo(indices, form) });
    const seen = await page.evaluate(async () => {
      await load(URL.createObjectURL(await (await fetch('/copy')).blob()));
      window.drawn = await gazeOverVideo(video, await openRecording('/rec'));
      const seen = [];
      // The last is just after the start of a frame, where a player may still show the one before.
      for (const seconds of [2.215, 0.615, 0.841]) seen.push((await seek(seconds), look()));
      await drawn.showFrame(101);
      await until(() => look().shown === 101);
      seen.push(look());
      return seen;
    });
    expect(seen).toEqual(seen.map(({ shown }) => right(shown)));
    expect(seen.at(-1).shown).toBe(101);
  });

  test('refuses a video that is not of the recording, or that could be either part', async () => {
    const twins = { ...numberedRecording(), [partName(1)]: numberedRecording()[partName(2)] };
    const { page } = await visitPlayer({
      ...below('twins', twins),
      'other.mp4': numberedVideo(range(9)),
      'copy.mp4': twins[partName(2)],
    });
    const outcome = await page.evaluate(async () => {
      const [recording, twins, errors] = [await openRecording('/rec'), await openRecording('/twins'), []];
      const note = ({ code, message }) => errors.push(`${code} ${message}`);
      await load('/copy.mp4');
      await gazeOverVideo(video, twins).catch(note);
      await gazeOverVideo(video, recording, { part: 1 }).catch(note);
      await gazeOverVideo(video).catch(note);
      await gazeOverVideo(video, recording, { signal: AbortSignal.abort() }).catch(note);
      const told = await gazeOverVideo(video, twins, { part: () => 2 });
      const indexWhenTold = told.frameIndex;
      await told.showFrame(0).catch(note);
      told.close();
      window.drawn = await gazeOverVideo(video, recording, { onError: note });
      await load('/other.mp4');
      await until(() => errors.length === 6);
      return { errors, indexWhenTold, ring: look().ring, canvases: document.querySelectorAll('canvas').length };
    });
    expect(outcome).toEqual({
      errors: [
        expect.stringMatching(/^INVALID_INPUT .*could be part 1 or 2.*option "part"/),
        expect.stringMatching(/^INVALID_INPUT .*it has 70 frames, and not 80\./),
        expect.stringMatching(/^INVALID_INPUT recording must be/),
        expect.stringMatching(/^CANCELLED/),
        expect.stringMatching(/^INVALID_INPUT Frame 0 is in part 1, which the element has not loaded/),
        expect.stringMatching(/^INVALID_INPUT .*it has 9 frames, and not 80 or 70/),
      ],
      indexWhenTold: 70,
      ring: null,
      canvases: 1,
    });
  });

  test("lies over the element wherever that goes, or draws other gaze on the page's own canvas", async () => {
    const { page } = await visitPlayer();
    const { boxes, own } = await page.evaluate(
      async (url) => {
        await load(url);
        const recording = await openRecording('/rec');
        window.drawn = await gazeOverVideo(video, recording);
        const boxes = [];
        const layouts = [
          ['', ''],
          ['transform: scale(0.5); position: relative', 'width: 401px; margin: 9px'],
          ['margin: 30px; display: flex', 'width: 500px; height: 300px; padding: 10px; border: 4px solid'],
        ];
        for (const [around, own] of layouts) {
          [video.parentNode.style.cssText, video.style.cssText] = [around, own];
          for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
          boxes.push([video, drawn.canvas].map((element) => element.getBoundingClientRect().toJSON()));
        }
        const first = drawn;
        const gaze = await recording.gaze();
        const moved = gaze.withColumns({ 'gaze x [px]': gaze.numbers('gaze x [px]').map((x) => x + 100) });
        const canvas = document.createElement('canvas');
        const style = { color: '#00ff00', circleRadius: 20, lineWidth: 10 };
        window.drawn = await gazeOverVideo(video, recording, { canvas, gaze: moved, ...style });
        const onRing = [...canvas.getContext('2d').getImageData(140 + 23, 40, 1, 1).data];
        return { boxes, own: { ring: look().ring, onRing, onPage: canvas.isConnected, first: first.frameIndex } };
      },
      `/rec/${partName(1)}`,
    );
    await screenshot(page, 'own-video');
    for (const [video, canvas] of boxes)
      for (const side of ['left', 'top', 'right', 'bottom'])
        expect(Math.abs(canvas[side] - video[side])).toBeLessThan(0.6);
    expect(own).toEqual({ ring: [140, 40], onRing: [0, 255, 0, 255], onPage: false, first: 0 });
  });
});
