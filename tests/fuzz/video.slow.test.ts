import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Frame, open } from '../../ts/subpaths/video.js';
import { fuzz, RUNS } from '../support/fuzz.js';
import { collect, EXPECTED, hashOf, openForTest, videoPath } from '../support/video-fixtures.js';

const NAMES = Object.keys(EXPECTED);

async function readAll(bytes) {
  const clip = await open(bytes);
  try {
    for await (const frame of clip) expect(Object.values(await frame.mean()).every(Number.isFinite)).toBe(true);
    await clip.frame(clip.frameCount >> 1);
  } finally {
    await clip.close();
  }
}

test(
  'changed videos of every format give frames or an error, and the next one is sound',
  { timeout: RUNS * 500 },
  async () => {
    const samples = NAMES.map((name) => readFileSync(videoPath(name)));
    await fuzz(samples, readAll);
    expect((await collect(await openForTest(samples[0]))).map(hashOf)).toEqual(EXPECTED[NAMES[0]].hashes);
  },
);

test('changed pictures give a frame or an error', { timeout: RUNS * 500 }, async () => {
  const frame = await (await openForTest(videoPath('mpeg4.mp4'))).frame(0);
  await fuzz([await frame.encode('png'), await frame.encode('jpeg')], (bytes) => Frame.read(bytes));
});
