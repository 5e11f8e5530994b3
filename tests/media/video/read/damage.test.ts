import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PhysiolensError } from '../../../../ts/index.js';
import { open } from '../../../../ts/subpaths/video.js';
import { expectError } from '../../../support/errors.js';
import { testWithFfmpeg } from '../../../support/outside-tools.js';
import { seededRandom } from '../../../support/random.js';
import { scratchFolder } from '../../../support/scratch.js';
import { collect, EXPECTED, hashOf, openForTest, videoPath } from '../../../support/video-fixtures.js';

const bytesOf = (name) => readFileSync(videoPath(name));

test.each([
  ['text', () => Buffer.from('time,G\n'.repeat(500)), 'UNSUPPORTED_FORMAT', /is not a video/],
  ['an empty file', () => new Uint8Array(), 'UNSUPPORTED_FORMAT', /is not a video/],
  ['sound alone', () => videoPath('unsupported-audio-only.mp4'), 'UNSUPPORTED_FORMAT', /audio-only.mp4 has no video/],
  ['another codec', () => videoPath('unsupported-codec.avi'), 'UNSUPPORTED_FORMAT', /codec magicyuv.*ffmpeg -i /],
  [
    'an MP4 cut before its index',
    () => bytesOf('mpeg4.mp4').subarray(0, 3000),
    'CORRUPT_FILE',
    /no index.*cut off.*untrunc/,
  ],
  ['a missing file', () => 'no/such.mp4', 'NOT_FOUND', /no\/such.mp4 does not exist/],
  ['a folder', () => 'tests', 'INVALID_INPUT', /is a folder/],
  ['a number', () => 0, 'INVALID_INPUT', /must be a path/],
])('%s is refused', async (_name, source, code, message) => {
  await expectError(open(source()), code, message);
});

const CUTTABLE = [
  'h264-variable-rate.mp4',
  'h264-fragmented.mp4',
  'h264-open-gop.mkv',
  'h264-b-frames.avi',
  'mpeg4-b-frames.avi',
  'wmv2.wmv',
  'vp8.webm',
];

test.each(CUTTABLE)('%s, cut off, gives the frames that it has and a warning', async (name) => {
  const [bytes, whole] = [bytesOf(name), await openForTest(videoPath(name))];
  for (const share of [0.6, 0.7, 0.8]) {
    const clip = await openForTest(bytes.subarray(0, Math.floor(share * bytes.length)));
    expect(clip.warnings[0]).toMatchObject({ code: 'TRUNCATED_FILE', message: expect.stringMatching(/cut off/) });
    expect(clip.frameCount).toBeGreaterThanOrEqual(5); // The first keyframe and one whole group.
    expect(clip.frameCount).toBeLessThan(40);
    const frames = await collect(clip);
    // Each is a true frame at its true time.
    expect(frames.map(hashOf)).toEqual(frames.map(({ time }) => EXPECTED[name].hashes[whole.times.indexOf(time)]));
    expect(frames).toHaveLength(clip.frameCount);
    for (const frame of frames.toReversed()) expect(hashOf(await clip.frame(frame.index))).toBe(hashOf(frame));
  }
});

test('damage inside frames is a warning, and later keyframes are sound', async () => {
  const bytes = bytesOf('mpeg4.mp4').fill(0, 1500, 1900);
  const clip = await openForTest(bytes);
  const frames = await collect(clip);
  expect(clip.warnings.map(({ code }) => code)).toEqual(['DAMAGED_FRAMES']);
  expect(frames.slice(-16).map(hashOf)).toEqual(EXPECTED['mpeg4.mp4'].hashes.slice(-16));
});

test.each(CUTTABLE)('%s with random bytes changed gives frames or a PhysiolensError', async (name) => {
  const { uniform } = seededRandom(3);
  for (let trial = 0; trial < 12; trial++) {
    const bytes = bytesOf(name);
    for (let i = 0; i < 20; i++) bytes[Math.floor(uniform() ** 2 * bytes.length)] = 256 * uniform();
    const outcome = await open(bytes)
      .then((clip) => collect(clip))
      .catch((error) => error);
    expect(Array.isArray(outcome) || (outcome instanceof PhysiolensError && outcome.code !== 'INTERNAL')).toBe(true);
  }
  expect((await collect(await openForTest(bytesOf(name)))).map(hashOf)).toEqual(EXPECTED[name].hashes);
});

testWithFfmpeg('frames before the first keyframe are left out, with a warning', async () => {
  const path = join(scratchFolder(), 'late-start.mkv');
  const encoding = ['-f', 'lavfi', '-i', 'testsrc2=s=64x48:r=10:d=2', '-pix_fmt', 'yuv420p', '-g', '10', '-bf', '0'];
  const withoutFirstThree = ['-sc_threshold', '0', '-bsf:v', 'noise=drop=lt(n\\,3)'];
  execFileSync('ffmpeg', ['-v', 'error', ...encoding, ...withoutFirstThree, path]);
  const clip = await openForTest(path, { decoder: 'wasm' });
  expect(clip.warnings).toEqual([{ code: 'LOST_FRAMES', message: expect.stringMatching(/has 7 frames that cannot/) }]);
  expect([clip.frameCount, clip.times[0]]).toEqual([10, 1]);
});
