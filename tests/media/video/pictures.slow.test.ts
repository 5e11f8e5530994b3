import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { numberedNames } from '../../../ts/media/video/pictures/numbered-names.js';
import { open } from '../../../ts/subpaths/video.js';
import { physiolens } from '../../support/cli.js';
import { expectError } from '../../support/errors.js';
import { numpy, testWithFfmpeg, testWithOpenCv } from '../../support/outside-tools.js';
import { scratchFolder } from '../../support/scratch.js';
import { collect, hashOf, openForTest } from '../../support/video-fixtures.js';
import { ffmpegFrames, makePictures, stackSample, tiffStack } from '../../support/video-forms.js';

const codesOf = (clip) => clip.warnings.map(({ code }) => code);

for (const [ending, options, unpacked] of [
  ['png', ''],
  ['png', '-pix_fmt gray16be', 'gray16le'],
  ['jpg', ''],
  ['bmp', ''],
  ['tif', '-pix_fmt rgb24 -compression_algo lzw'],
]) {
  testWithFfmpeg(`a folder of ${ending} ${options} has ffmpeg's frames and times`, async () => {
    const folder = makePictures(scratchFolder(), ending, options);
    const { hashes, times } = ffmpegFrames(join(folder, `f%d.${ending}`), unpacked);
    const clip = await openForTest(folder);
    expect(clip).toMatchObject({ container: 'pictures', timesAssumed: true, times: Float64Array.from(times) });
    expect(codesOf(clip)).toEqual(['FRAME_RATE_ASSUMED']);
    expect((await collect(clip)).map(hashOf)).toEqual(hashes);
    expect(hashOf(await clip.frame(3))).toBe(hashes[3]);
  });
}

testWithFfmpeg('picked files, workers and the command line read a folder too', async () => {
  const folder = makePictures(scratchFolder(), 'png', '', 100);
  writeFileSync(join(folder, 'notes.csv'), 'a,b\n');
  const files = readdirSync(folder).map((name) => new File([readFileSync(join(folder, name))], name));
  const [picked, onDisk] = [await openForTest(files, { frameRate: 50 }), await openForTest(folder)];
  expect([picked.times[99], picked.warnings]).toEqual([99 / 50, []]);
  expect(await picked.slice({ x: 9 }).read({ workers: 2 })).toEqual(await onDisk.slice({ x: 9 }).read({ workers: 0 }));

  expect((await physiolens('info', folder)).stdout).toMatch(/100 frames, 96×64, 4.00 s, 25.00 Hz \(assumed\), png/);
  const out = scratchFolder();
  await physiolens('slice', folder, '--frame-rate', '50', '--time', '10', '--out', out);
  expect(readFileSync(join(out, 'times.csv'), 'utf8')).toMatch(/\n10,0.2\n/);
});

testWithFfmpeg('missing and broken pictures leave gaps in time, with warnings', async () => {
  const folder = makePictures(scratchFolder(), 'png', '', 8);
  rmSync(join(folder, 'f3.png'));
  writeFileSync(join(folder, 'f6.png'), '');
  copyFileSync(join(folder, 'f1.png'), join(folder, 'background.png'));
  const clip = await openForTest(folder, { frameRate: 1 });
  expect([...clip.times]).toEqual([0, 1, 3, 4, 6, 7]);
  expect(codesOf(clip)).toEqual(['PICTURES_UNEVEN', 'LOST_FRAMES']);
});

test.each([
  ['numbers without zeros before them', ['a10.png', 'a9.png', 'a11.png'], 'a9.png', [0, 1, 2]],
  ['every tenth number', ['0.jpg', '10.jpg', '20.jpg', '40.jpg'], '0.jpg', [0, 1, 2, 4]],
  ['a constant after the counter', ['img_01_z000.tif', 'img_02_z000.tif'], 'img_01_z000.tif', [0, 1]],
  ['a clock beside the counter', ['1_1000.png', '2_1033.png', '4_1101.png', '5_1133.png'], '1_1000.png', [0, 1, 3, 4]],
  ['a clock alone', ['1000.png', '1033.png', '1067.png'], '1000.png', [0, 1, 2]],
])('names with %s are put in order', (_, files, first, places) => {
  const found = numberedNames('folder', files);
  expect([found.names[0], found.places]).toEqual([first, places]);
});

test.each([
  [['left1.png', 'left2.png', 'right1.png', 'right2.png']],
  [['c1_1.png', 'c1_2.png', 'c2_1.png', 'c2_2.png']],
])('two series, as in %j, are refused', (files) =>
  expect(() => numberedNames('folder', files)).toThrow(/more than one series/),
);

function expectPage({ planes: [{ data }] }, page, bits) {
  const samples = bits === 8 ? data : new Uint16Array(data.slice().buffer);
  expect([...samples]).toEqual(Array.from({ length: 28 }, (_, i) => stackSample(page, i) % 2 ** bits));
}

test.each([
  { bits: 8 },
  { bits: 16 },
  { bits: 16, little: false },
  { bits: 16, big: true },
  { bits: 16, little: false, oneDirectory: true, notes: 'ImageJ=1.54\nimages=5\nslices=5\n' },
])('a TIFF stack %j has its samples', async (form) => {
  const clip = await openForTest(new Blob([tiffStack(form)]), { frameRate: 10 });
  expect(clip).toMatchObject({ container: 'tiff', frameCount: 5, width: 7, height: 4, warnings: [] });
  for (const page of [4, 0, 1, 3, 2]) expectPage(await clip.frame(page), page, form.bits);
});

testWithOpenCv('a compressed stack from OpenCV has its samples', async () => {
  const path = join(scratchFolder(), 'stack.tif');
  const pages = '[((p * 4099 + np.arange(28) * 257) % 65536).astype(np.uint16).reshape(4, 7) for p in range(3)]';
  numpy(`import cv2\ncv2.imwritemulti(sys.argv[1], ${pages})`, path);
  const frames = await collect(await openForTest(path));
  expect(frames).toHaveLength(3);
  frames.forEach((frame, page) => expectPage(frame, page, 16));
});

test.each([
  ['ImageJ=1.54\nimages=5\nframes=5\nfinterval=0.02\n', 50],
  ['ImageJ=1.54\nimages=5\nframes=5\ntunit=ms\nfinterval=5\n', 200],
  ['<OME><Pixels SizeC="1" SizeT="5" SizeZ="1" TimeIncrement="40" TimeIncrementUnit="ms"/></OME>', 25],
])('the interval in %j gives the rate', async (notes, rate) => {
  expect(await openForTest(tiffStack({ notes }))).toMatchObject({ frameRate: expect.closeTo(rate), warnings: [] });
});

test('a stack that is cut off gives its whole pages', async () => {
  const clip = await openForTest(tiffStack().subarray(0, -20), { frameRate: 1 });
  expect([clip.frameCount, codesOf(clip)]).toEqual([4, ['TRUNCATED_FILE']]);
});

test.each([
  [{ pages: 4, notes: 'ImageJ=1.54\nimages=4\nchannels=2\nframes=2\n' }, /2 pages for each moment/],
  [{ format: 2 }, /signed or floating-point/],
])('a stack %j is refused', (form, message) => expectError(open(tiffStack(form)), 'UNSUPPORTED_FORMAT', message));
