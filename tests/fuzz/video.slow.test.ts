import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Frame, open } from '../../ts/subpaths/video.js';
import { fuzz, RUNS } from '../support/fuzz.js';
import { canRun } from '../support/outside-tools.js';
import { scratchFolder } from '../support/scratch.js';
import { collect, EXPECTED, hashOf, openForTest, videoPath } from '../support/video-fixtures.js';
import { FORMS, makeForm, makePictures, tiffStack } from '../support/video-forms.js';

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

const testWithMadeVideos = test.skipIf(!canRun('ffmpeg', ['-version']));

testWithMadeVideos('changed videos of every rare form give frames or an error', { timeout: RUNS * 1000 }, async () => {
  const folder = scratchFolder();
  await fuzz(
    Object.keys(FORMS).map((name) => readFileSync(makeForm(folder, name))),
    readAll,
  );
});

test('changed TIFF stacks give frames or an error', { timeout: RUNS * 500 }, async () => {
  const imageJ = { little: false, oneDirectory: true, notes: 'ImageJ=1.54\nimages=5\nfinterval=0.1\n' };
  await fuzz([{}, { bits: 8, big: true }, imageJ].map(tiffStack), readAll);
});

testWithMadeVideos('a changed picture in a folder gives frames or an error', { timeout: RUNS * 500 }, async () => {
  const parent = scratchFolder();
  const samples = ['png', 'jpg', 'bmp', 'tif'].map((ending) =>
    readFileSync(join(makePictures(parent, ending, '', 1), `f1.${ending}`)),
  );
  await fuzz(samples, (bytes) => readAll([new File([bytes], '1.png'), new File([bytes], '2.png')]));
});

test('changed pictures give a frame or an error', { timeout: RUNS * 500 }, async () => {
  const frame = await (await openForTest(videoPath('mpeg4.mp4'))).frame(0);
  await fuzz([await frame.encode('png'), await frame.encode('jpeg')], (bytes) => Frame.read(bytes));
});
