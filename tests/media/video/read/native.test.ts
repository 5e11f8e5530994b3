// node-av is found as Node finds any package, so these run the built package in a process that has it on NODE_PATH.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crt } from '../../../../ts/index.js';
import { ffprobe, worstTimeError } from '../../../support/ffprobe.js';
import { scratchFolder } from '../../../support/scratch.js';
import { EXPECTED, videoPath } from '../../../support/video-fixtures.js';

const { PHYSIOLENS_NODE_AV, CI } = process.env;
const testWithNodeAv = (name, body) => test.skipIf(!PHYSIOLENS_NODE_AV && !CI)(`${name} (needs node-av)`, body);

const PRELUDE = `
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { crt, surface, video } from 'physiolens';
const hashOf = ({ planes }) => planes.reduce((hash, { data }) => hash.update(data), createHash('md5')).digest('hex').slice(0, 8);
async function hashes(clip) {
  const all = [];
  for await (const frame of clip) all.push(hashOf(frame));
  return all;
}`;

/** Runs a function's text there, and returns its result through JSON. Nothing may be printed beside that. */
function withNodeAv(body, input = null) {
  const code = `${PRELUDE}\nconst input = ${JSON.stringify(input)};\nconsole.log(JSON.stringify(await (async () => { ${body} })()));`;
  const env = { ...process.env, NODE_PATH: PHYSIOLENS_NODE_AV };
  const { stdout, stderr, status } = spawnSync(process.execPath, ['--input-type=module'], {
    input: code,
    env,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

/** orientation.test.ts says why ffmpeg's frames differ for the one that is left out. */
const NAMES = Object.keys(EXPECTED).filter((name) => name !== 'h264-422-rotated.mp4');

testWithNodeAv("gives ffmpeg's frames, in order and backwards, and takes the exact codecs only", () => {
  const read = withNodeAv(
    `const all = [];
    for (const path of input) {
      const clip = await video.open(path);
      const [forward, decoder, backward] = [await hashes(clip), clip.decoder, []];
      for (let i = clip.frameCount; i--; ) backward.unshift(hashOf(await clip.frame(i)));
      all.push({ decoder, forward, backward });
      await clip.close();
    }
    return all;`,
    NAMES.map(videoPath),
  );
  NAMES.forEach((name, i) => {
    const { hashes } = EXPECTED[name];
    const decoder = /^(h264|hevc|vp)/.test(name) ? 'native' : 'wasm';
    expect(read[i], name).toEqual({ decoder, forward: hashes, backward: hashes });
  });
});

testWithNodeAv('gives the frames and warnings of the codec module on damaged files', () => {
  const outcomes = withNodeAv(
    `const all = [];
    for (const path of input) {
      for (let place = 0; place < 25; place++) {
        const bytes = readFileSync(path), at = Math.floor(bytes.length * (0.3 + place / 50));
        bytes.fill(place * 37, at, at + 6);
        const read = (decoder) => video.open(bytes, { decoder }).then(async (clip) => {
          const outcome = [await hashes(clip), clip.warnings];
          return clip.close().then(() => outcome);
        }).catch(({ code }) => [[], [{ code }]]);
        all.push([await read('auto'), await read('wasm')]);
      }
    }
    return all;`,
    ['h264-variable-rate.mp4', 'h264-open-gop.mkv', 'hevc-open-gop.mp4', 'vp8.webm', 'vp9-odd-size.webm'].map(
      videoPath,
    ),
  );
  expect(outcomes.filter(([, [, warnings]]) => warnings[0]?.code === 'DAMAGED_FRAMES').length).toBeGreaterThan(10);
  outcomes.forEach(([native, wasm], i) => {
    expect([native[0].length, native[1]], `case ${i}`).toEqual([wasm[0].length, wasm[1]]);
    // Damage that neither notices can overflow the transforms, and no standard says what comes of that.
    if (wasm[1].length > 0) expect(native[0], `case ${i}`).toEqual(wasm[0]);
  });
});

testWithNodeAv('measures the same pCRT, and leaves workers safe to cancel', async () => {
  const [pCRT, code] = withNodeAv(`
    const { pCRT } = await crt.fromVideo('examples/refill.mp4', { roi: 'auto' });
    const [clip, controller] = [await video.open('examples/refill.mp4'), new AbortController()];
    const options = { workers: 2, signal: controller.signal, onProgress: () => controller.abort() };
    return [pCRT, await surface.detectMarkers(clip, options).catch(({ code }) => code)];`);
  expect([pCRT, code]).toEqual([(await crt.fromVideo('examples/refill.mp4', { roi: 'auto' })).pCRT, 'CANCELLED']);
});

testWithNodeAv("writes H.264 with the source's times and levels, and MPEG-4 where a side is odd", () => {
  const [source, path] = [videoPath('h264-variable-rate.mp4'), join(scratchFolder(), 'copy.mp4')];
  const { codecs, worstLevel } = withNodeAv(
    `const clip = await video.open(input.source);
    const written = [await video.save(clip, input.path, { quality: 100 }), await video.encode(clip.slice({ x: ':33' }))];
    let worstLevel = 0;
    for await (const frame of await video.open(input.path)) {
      const [copy, original] = [await frame.mean(), await (await clip.frame(frame.index)).mean()];
      for (const name of 'rgb') worstLevel = Math.max(worstLevel, Math.abs(copy[name] - original[name]));
    }
    return { codecs: written.map(({ codec }) => codec), worstLevel };`,
    { source, path },
  );
  expect(codecs).toEqual(['h264', 'mpeg4']);
  // At this quality a step is 2 levels, so a mean that is off by half of one has gone through the wrong colours.
  expect(worstLevel).toBeLessThan(1);
  const written = ffprobe(path);
  expect(written).toMatchObject({ codec_name: 'h264', color_space: 'smpte170m' });
  expect(worstTimeError(written.times, ffprobe(source).times)).toBeLessThan(1e-3);
});
