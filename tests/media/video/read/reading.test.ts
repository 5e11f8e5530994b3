import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { openReader } from '../../../../ts/media/video/open.js';
import { Clip, open } from '../../../../ts/subpaths/video.js';
import { expectError } from '../../../support/errors.js';
import { serveFolder } from '../../../support/http-server.js';
import { testWithFfmpeg } from '../../../support/outside-tools.js';
import { seededRandom } from '../../../support/random.js';
import { scratchFolder } from '../../../support/scratch.js';
import { collect, EXPECTED, hashOf, openForTest, VIDEO_FOLDER, videoPath } from '../../../support/video-fixtures.js';

/** ffmpeg resamples chroma to turn 4:2:2, where we keep the samples; orientation.test.ts covers it. */
const NAMES = Object.keys(EXPECTED).filter((name) => name !== 'h264-422-rotated.mp4');
/** These have no display times. ffprobe's guess is late by the decoder's delay, and absent for the last frames. */
const STORED_ORDER = ['h264-b-frames.avi', 'h264-copied-from-avi.mp4', 'mpeg4-b-frames.avi', 'xvid-packed.avi'];

describe.each(NAMES)('%s', (name) => {
  const { hashes, times } = EXPECTED[name];

  test("has ffmpeg's frames and times", async () => {
    const clip = await openForTest(videoPath(name));
    const frames = await collect(clip);
    expect(frames.map(hashOf)).toEqual(hashes);
    expect(frames.map((frame) => [frame.index, frame.time])).toEqual(Array.from(clip.times, (time, i) => [i, time]));
    expect([frames[0].width, frames[0].height]).toEqual([clip.width, clip.height]);
    // ffprobe prints microseconds.
    clip.times.forEach((time, i) =>
      expect(time).toBeCloseTo(STORED_ORDER.includes(name) ? clip.times[0] + i / 30 : times[i], 5),
    );
    expect(clip.warnings.map(({ code }) => code)).toEqual(name.includes('hdr') ? ['HDR_VIDEO'] : []);
  });

  test('gives the same frames in any order, from a source that makes it wait', async () => {
    const clip = await openForTest(new Blob([readFileSync(videoPath(name))]));
    const { uniform } = seededRandom(7);
    const order = [...hashes.keys()].reverse().concat(hashes.map(() => Math.floor(uniform() * hashes.length)));
    const frames = await Promise.all(order.map((index) => clip.frame(index)));
    expect(frames.map(hashOf)).toEqual(order.map((index) => hashes[index]));
    expect(clip.warnings.filter(({ code }) => code !== 'HDR_VIDEO')).toEqual([]);
  });
});

test.each([
  ['h264-open-gop.mkv', { container: 'matroska', codec: 'h264', colorMatrix: 'bt709', colorRange: 'limited' }],
  ['h264-444-full-range.mkv', { width: 63, height: 47, format: 'I444', colorMatrix: 'bt709', colorRange: 'full' }],
  ['hevc-hdr-10bit.mov', { format: 'I420P10', colorMatrix: 'bt2020' }],
  ['mjpeg.avi', { container: 'avi', format: 'I422', colorMatrix: 'bt601', colorRange: 'full' }],
  ['wmv2.wmv', { container: 'asf', codec: 'wmv2', colorMatrix: 'bt601', colorRange: 'limited' }],
  [
    'mpeg4.mp4',
    { frameCount: 40, keyframes: [0, 12, 24, 36], frameRate: expect.closeTo(30), duration: expect.closeTo(4 / 3) },
  ],
])('%s describes itself', async (name, expected) => {
  expect(await openForTest(videoPath(name))).toMatchObject(expected);
});

test('the colour tags can be overridden', async () => {
  const clip = await openForTest(videoPath('h264-open-gop.mkv'), { colorMatrix: 'bt601', colorRange: 'full' });
  expect(await clip.frame(0)).toMatchObject({ colorMatrix: 'bt601', colorRange: 'full' });
});

test('bytes, file URLs and servers with or without ranges all open', async () => {
  const [name, bytes] = ['hevc-open-gop.mp4', readFileSync(videoPath('hevc-open-gop.mp4'))];
  const servers = [{}, { ranges: false }, { contentRange: false }].map((kind) => serveFolder(VIDEO_FOLDER, kind));
  const urls = (await Promise.all(servers)).map(({ url }) => url + name);
  for (const source of [
    bytes,
    new Uint8Array(bytes).buffer,
    pathToFileURL(videoPath(name)),
    new URL(urls[0]),
    ...urls,
  ]) {
    expect(hashOf(await (await openForTest(source)).frame(-3))).toBe(EXPECTED[name].hashes[37]);
  }
});

testWithFfmpeg('colour tags that begin in mid-stream are ignored in any order of reading, with a warning', async () => {
  const part = (...tags) =>
    execFileSync(
      'ffmpeg',
      `-v error -f lavfi -i testsrc=64x48:10:1 -pix_fmt yuv420p -c:v libx264 ${tags.join(' ')} -f h264 -`.split(/ +/),
    );
  const path = join(scratchFolder(), 'joined.avi');
  const input = Buffer.concat([part(), part('-colorspace bt709')]);
  execFileSync('ffmpeg', [...'-v error -f h264 -i - -c copy'.split(' '), path], { input });
  const clip = await openForTest(path);
  const frames = [...(await collect(clip)), await clip.frame(2)];
  expect(frames.map(({ colorMatrix }) => colorMatrix)).toEqual(new Array(21).fill('bt601'));
  expect(clip.warnings.map(({ code }) => code)).toEqual(['COLOR_TAGS_IGNORED']);
});

// In both files each packet is shown two frames after it is decoded, by its timestamps. Only in the first is that true.
for (const [what, encoding, reorders] of [
  ['could have been reordered', '-x264-params b-adapt=1:b-bias=-100', false],
  ['were reordered', '-b_strategy 0 -bsf:v setts=pts=DTS+0.2/TB', true],
]) {
  testWithFfmpeg(`frames that ${what}, under timestamps in stored order, come as they were filmed`, async () => {
    const path = join(scratchFolder(), 'delayed.mp4');
    const making = `-v error -f lavfi -i testsrc=64x48:10:5,noise=alls=60:allf=t -pix_fmt yuv420p -c:v libx264 -bf 3 -use_editlist 0 ${encoding}`;
    execFileSync('ffmpeg', [...making.split(' '), path]);
    const probe = (entries) =>
      JSON.parse(execFileSync('ffprobe', ['-v', 'error', '-of', 'json', '-show_entries', entries, path]));
    const { packets } = probe('packet=pts,dts');
    expect(packets.every(({ pts, dts }, i) => pts > dts && pts > (packets[i - 1]?.pts ?? -Infinity))).toBe(true);
    expect(probe('frame=pict_type').frames.some((frame) => frame.pict_type === 'B')).toBe(reorders);

    const sums = execFileSync('ffmpeg', ['-v', 'error', '-i', path, '-fps_mode', 'passthrough', '-f', 'framemd5', '-']);
    const hashes = String(sums).match(/\b\w{8}(?=\w{24}$)/gm);
    const clip = await openForTest(path, { decoder: 'wasm' });
    expect([clip.frameCount, hashOf(await clip.frame(37))]).toEqual([50, hashes[37]]);
    expect((await collect(clip)).map(hashOf)).toEqual(hashes);
    expect(clip.warnings).toEqual([]);
  });
}

test('a read that fails is an error, and the next one works', async () => {
  const bytes = readFileSync(videoPath('mpeg4.mp4'));
  let failing = false;
  const readInto = (offset, target) => {
    if (failing) throw new Error('the disk went away');
    return bytes.copy(target, 0, offset);
  };
  const read = async (offset, length) => bytes.subarray(offset, offset + length);
  const clip = new Clip(await openReader({ name: 'clip', size: bytes.length, read, readInto, close: async () => {} }));
  failing = true;
  await expect(clip.frame(3)).rejects.toThrow(/the disk went away/);
  failing = false;
  expect(hashOf(await clip.frame(30))).toBe(EXPECTED['mpeg4.mp4'].hashes[30]);
});

test('frames come in steps, with progress, until cancelled', async () => {
  const clip = await openForTest(videoPath('h264-variable-rate.mp4'));
  const progress = [];
  const frames = await collect(clip.frames({ start: 3, stop: 99, step: 17, onProgress: (p) => progress.push(p) }));
  expect(frames.map(({ index }) => index)).toEqual([3, 20, 37]);
  expect(progress.at(-1)).toEqual({ done: 3, total: 3 });

  const control = new AbortController();
  const onProgress = ({ done }) => done === 5 && control.abort();
  await expectError(collect(clip.frames({ signal: control.signal, onProgress })), 'CANCELLED', /cancelled/);
  expect(hashOf(await clip.frame(6))).toBe(EXPECTED['h264-variable-rate.mp4'].hashes[6]);
  expect([-1, clip.times[20], clip.times[21] - 0.01, 99].map((time) => clip.indexAt(time))).toEqual([0, 20, 20, 39]);
});

test('a bad index and a closed clip are errors', async () => {
  const clip = await open(videoPath('mjpeg.avi'));
  for (const index of [8, -9, 1.5, NaN]) await expectError(clip.frame(index), 'INVALID_INPUT', /below 8/);
  await clip[Symbol.asyncDispose]();
  await clip.close();
  await expectError(clip.frame(0), 'INVALID_INPUT', /has been closed/);
});
