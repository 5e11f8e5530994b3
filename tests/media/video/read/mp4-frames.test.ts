import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withSource } from '../../../../ts/io/source.js';
import { listMp4Frames } from '../../../../ts/media/video/read/mp4-frames.js';
import { testWithFfmpeg } from '../../../support/outside-tools.js';
import { seededRandom } from '../../../support/random.js';
import { scratchFolder } from '../../../support/scratch.js';
import { openForTest, videoPath } from '../../../support/video-fixtures.js';

const list = (source) => withSource(source, listMp4Frames);

async function expectAsFfmpegLists(path) {
  const { codec, width, height, orientation, times, keyframes } = (await openForTest(path)).origin().info;
  expect(await list(path), path).toEqual({ codec, width, height, orientation, times, keyframes });
}

test.each([
  'h264-variable-rate.mp4',
  'h264-trimmed.mp4',
  'h264-rotated-90.mp4',
  'h264-rotated-180.mp4',
  'h264-rotated-270.mp4',
  'h264-with-audio.mov',
  'hevc-open-gop.mp4',
])('%s is listed as the codec module lists it', (name) => expectAsFfmpegLists(videoPath(name)));

testWithFfmpeg('so are B-frames under every kind of edit list', async () => {
  const folder = scratchFolder();
  const forms = [
    ['-use_editlist', '0'],
    ['-movflags', 'negative_cts_offsets+faststart'],
    ['-output_ts_offset', '0.5'],
  ];
  const paths = forms.map((_, i) => join(folder, `${i}.mp4`));
  const outputs = forms.flatMap((form, i) => ['-pix_fmt', 'yuv420p', '-g', '12', ...form, paths[i]]);
  execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', 'testsrc2=s=64x48:d=1', ...outputs]);
  for (const path of paths) await expectAsFfmpegLists(path);
});

test.each([
  ['fragments', () => videoPath('h264-fragmented.mp4')],
  ['a codec in which a sample need not be a frame', () => videoPath('mpeg4.mp4')],
  ['sound alone', () => videoPath('unsupported-audio-only.mp4')],
  ['another container', () => videoPath('vp8.webm')],
  ['a file that is cut off', () => readFileSync(videoPath('h264-variable-rate.mp4')).subarray(0, -100)],
  ['an empty file', () => new Uint8Array()],
])('leaves %s to the codec module', async (_, source) => {
  expect(await list(source())).toBeUndefined();
});

test('a damaged index gives ordered times or nothing', async () => {
  const random = seededRandom(1).uniform;
  const sound = readFileSync(videoPath('h264-trimmed.mp4'));
  const start = sound.indexOf('moov');
  let refused = 0;
  for (let round = 0; round < 500; round++) {
    const bytes = Buffer.from(sound);
    for (let i = 0; i < 3; i++) bytes[start + Math.floor(random() * sound.readUInt32BE(start - 4))] = random() * 256;
    const frames = await list(bytes);
    if (frames) expect(frames.times.every((time, i) => time >= (frames.times[i - 1] ?? -Infinity))).toBe(true);
    else refused++;
  }
  expect(refused).toBeGreaterThan(50);
});
