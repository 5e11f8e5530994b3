import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { platform } from '#platform';
import { expect, onTestFinished, test, vi } from 'vitest';
import { MemoryFile } from '../../../../ts/media/video/write/memory-file.js';
import { PhysiolensError } from '../../../../ts/runtime/errors.js';
import { encode, save, VideoWriter } from '../../../../ts/subpaths/video.js';
import { expectError } from '../../../support/errors.js';
import { ffprobe, worstTimeError } from '../../../support/ffprobe.js';
import { testWithFfmpeg } from '../../../support/outside-tools.js';
import { scratchFolder } from '../../../support/scratch.js';
import { EXPECTED, openForTest, videoPath } from '../../../support/video-fixtures.js';

const CLIP = videoPath('h264-variable-rate.mp4');

function flat(time, colour = [200, 60, 30], width = 32, height = 16) {
  return { format: 'RGB', width, height, time, data: new Uint8Array(3 * width * height).map((_, i) => colour[i % 3]) };
}

testWithFfmpeg('ffprobe reads every fixture’s copy with its size, frame count and times', async () => {
  const folder = scratchFolder();
  for (const [name, { times }] of Object.entries(EXPECTED)) {
    const [clip, path] = [await openForTest(videoPath(name)), join(folder, `${name}.mp4`)];
    expect(await save(clip, path)).toMatchObject({ codec: 'mpeg4', frameCount: times.length });
    const probed = ffprobe(path);
    expect([probed.codec_name, probed.width, probed.height], name).toEqual(['mpeg4', clip.width, clip.height]);
    // Half a tick of 1/60000 s, and the microsecond that ffprobe prints to, twice.
    // The reading tests compare a clip's times with ffmpeg's.
    expect(worstTimeError(probed.times, clip.times), name).toBeLessThan(1e-5);
  }
});

testWithFfmpeg('odd times are kept: a late start, repeats, a long pause, one frame', async () => {
  const path = join(scratchFolder(), 'a.mp4');
  for (const times of [[3600.1234, 3600.2, 3600.2, 3600.2, 3900, 3900.001], [0.25], [0, 1e-4, 7200]]) {
    await save(
      times.map((time) => flat(time)),
      path,
      { overwrite: true },
    );
    expect(worstTimeError(ffprobe(path).times, times)).toBeLessThan(1e-4);
    expect(worstTimeError([...(await openForTest(path)).times], times)).toBeLessThan(1e-4);
  }
});

testWithFfmpeg('colours survive, from RGB and from BT.709', async () => {
  const path = join(scratchFolder(), 'a.mp4');
  // BT.709's pure green.
  const green = {
    format: 'I444',
    width: 32,
    height: 16,
    time: 1,
    colorMatrix: 'bt709',
    data: new Uint8Array(1536).map((_, i) => [173, 42, 26][i >> 9]),
  };
  await save([flat(0), green], path);
  expect(ffprobe(path)).toMatchObject({ color_space: 'smpte170m', color_range: 'tv' });
  const rgb = execFileSync('ffmpeg', [
    '-v',
    'error',
    '-i',
    path,
    '-vsync',
    '0',
    '-f',
    'rawvideo',
    '-pix_fmt',
    'rgb24',
    '-',
  ]);
  const levels = [...rgb.subarray(0, 3), ...rgb.subarray(-3)];
  // One level of quantised chroma is two of blue. The wrong matrix would be off by 20.
  [200, 60, 30, 0, 255, 0].forEach((level, i) => expect(Math.abs(levels[i] - level)).toBeLessThanOrEqual(4));
});

test('a view goes into a Blob that opens again, and quality trades size for error', async () => {
  const view = (await openForTest(CLIP)).slice({ time: '3::4', x: '1:-2' });
  const original = (await view.read({ workers: 0 })).data;
  const [low, high] = await Promise.all(
    [20, 95].map(async (quality) => {
      const progress = [];
      const { blob } = await encode(view, { quality, onProgress: (step) => progress.push(step) });
      expect([blob.type, progress.at(-1)]).toEqual(['video/mp4', { done: view.shape[0], total: view.shape[0] }]);
      const copy = await openForTest(blob);
      expect(worstTimeError([...copy.times], view.times)).toBeLessThan(1e-5);
      const { data } = await copy.slice().read({ workers: 0 });
      return { size: blob.size, error: data.reduce((sum, level, i) => sum + Math.abs(level - original[i]), 0) };
    }),
  );
  expect(high.size).toBeGreaterThan(low.size);
  expect(high.error).toBeLessThan(low.error);
});

test.each([-2, 1.7e9])('a video that starts at %d s starts at 0, with a warning', async (start) => {
  const writer = VideoWriter.toBlob();
  // Calls need not be awaited one by one.
  const [, , { blob, warnings }] = await Promise.all([
    writer.add(flat(9), start),
    writer.add(flat(start + 0.5)),
    writer.finish(),
  ]);
  expect([[...(await openForTest(blob)).times], warnings[0].code]).toEqual([[0, 0.5], 'TIMES_SHIFTED']);
  await expectError(writer.add(flat(1)), 'INVALID_INPUT', /finished or closed/);
});

function* failing() {
  yield* [flat(0), flat(1), flat(2)];
  throw new PhysiolensError('IO_ERROR', 'The camera has gone.');
}

function cancelledAt(frames) {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: ({ done }) => done === frames && controller.abort() };
}

function fillDisk() {
  const { create } = platform.files();
  const write = () => Promise.reject(new PhysiolensError('IO_ERROR', 'No space left.'));
  const spy = vi
    .spyOn(platform.files(), 'create')
    .mockImplementation(async (...args) => ({ ...(await create(...args)), write }));
  onTestFinished(() => spy.mockRestore());
  return {};
}

const three = () => [flat(0), flat(1), flat(2)];

test.each([
  ['is cancelled midway', three, () => cancelledAt(2), 'CANCELLED', /cancelled/],
  ['is cancelled on its last frame', three, () => cancelledAt(3), 'CANCELLED', /cancelled/],
  ['loses its source', failing, () => ({}), 'IO_ERROR', /camera/],
  ['fills the disk', three, fillDisk, 'IO_ERROR', /No space/],
  [
    'goes back in time',
    () => [flat(1), flat(2), flat(0)],
    () => ({}),
    'INVALID_INPUT',
    /frames\[2\] is at 0 s, before/,
  ],
  ['stands still', () => Array(99).fill(flat(0)), () => ({}), 'INVALID_INPUT', /all at 0 s/],
  ['counts in microseconds', () => [flat(0), flat(40000)], () => ({}), 'INVALID_INPUT', /Times are in seconds/],
  [
    'changes size',
    () => [flat(0), flat(1, undefined, 8)],
    () => ({}),
    'INVALID_INPUT',
    /is 8×16, but the video is 32×16/,
  ],
  ['has no times', () => [flat(undefined)], () => ({}), 'INVALID_INPUT', /frames\[0\].time must be/],
  ['has no frames', () => [], () => ({}), 'INVALID_INPUT', /at least one frame/],
  ['is given no iterable', () => flat(0), () => ({}), 'INVALID_INPUT', /frames must be/],
  ['is too wide', () => [flat(0, undefined, 8192, 2)], () => ({}), 'LIMIT_EXCEEDED', /8191/],
  ['asks for H.264 in Node', three, () => ({ codec: 'h264' }), 'UNSUPPORTED_ENVIRONMENT', /needs WebCodecs/],
  ['may not overwrite', three, () => ({ overwrite: false }), 'ALREADY_EXISTS', /already exists/],
])('a write that %s leaves the folder as it was', async (_, frames, options, code, message) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.mp4'), 'mine');
  await expectError(save(frames(), join(folder, 'a.mp4'), { overwrite: true, ...options() }), code, message);
  expect([readdirSync(folder), readFileSync(join(folder, 'a.mp4'), 'utf8')]).toEqual([['a.mp4'], 'mine']);
});

test('a writer that is closed unfinished leaves nothing', async () => {
  const folder = scratchFolder();
  const writer = await VideoWriter.toFile(join(folder, 'a.mp4'));
  for (const frame of three()) await writer.add(frame);
  await writer.close();
  expect(readdirSync(folder)).toEqual([]);
});

test('a file in memory takes writes across its pages and over earlier ones', async () => {
  const [file, bytes] = [new MemoryFile(), new Uint8Array(2.5 * 2 ** 20).map((_, i) => i % 251)];
  await file.write(bytes.subarray(0, 7));
  await file.write(bytes.subarray(7));
  await file.write(Uint8Array.of(1, 2, 3), 2 ** 20 - 1);
  bytes.set([1, 2, 3], 2 ** 20 - 1);
  expect(Buffer.from(await file.toBlob('').arrayBuffer()).equals(bytes)).toBe(true);
});
