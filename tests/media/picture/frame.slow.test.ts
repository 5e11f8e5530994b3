import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Frame } from '../../../ts/subpaths/video.js';
import { expectError } from '../../support/errors.js';
import { numpy, testWithFfmpeg, testWithNumPy } from '../../support/outside-tools.js';
import { scratchFolder } from '../../support/scratch.js';
import { openForTest, videoPath } from '../../support/video-fixtures.js';

const frameOf = async (name = 'h264-variable-rate.mp4') => (await openForTest(videoPath(name))).frame(2);
const grey = (width, ...levels) =>
  Frame.from({ format: 'GRAY', width, height: levels.length / width, data: Uint8Array.from(levels) });
const reds = async (frame) => [...(await frame.toRgb())].filter((_, i) => i % 3 === 0);
const differences = (a, b) => Array.from(a, (level, i) => Math.abs(level - b[i]));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const ffmpegRgb = (path) =>
  execFileSync('ffmpeg', ['-v', 'error', '-i', path, '-f', 'rawvideo', '-pix_fmt', 'rgb24', '-']);

test.each(['h264-variable-rate.mp4', 'raw-yuy2.avi', 'h264-422-10bit.mp4', 'raw-bgr.avi'])(
  'a crop of %s has its ROI’s colours',
  async (name) => {
    const frame = await frameOf(name);
    for (const roi of [
      [4, 2, 9, 7],
      [3, 5, 8, 4],
      [frame.width - 2, frame.height - 2, 2, 2],
    ]) {
      const cropped = await frame.crop(roi);
      expect([cropped.width, cropped.height, cropped.index, cropped.time]).toEqual([roi[2], roi[3], 2, frame.time]);
      expect(await cropped.toRgb()).toEqual(await frame.toRgb(roi));
    }
  },
);

test('transposing swaps rows and columns', async () => {
  const turned = await grey(3, 1, 2, 3, 4, 5, 6).transpose();
  expect([turned.width, await reds(turned)]).toEqual([2, [1, 4, 2, 5, 3, 6]]);
});

testWithNumPy('resizing agrees with OpenCV', async () => {
  const [frame, path] = [await frameOf(), join(scratchFolder(), 'frame.png')];
  await frame.save(path);
  for (const [width, height] of [
    [101, 77],
    [13, 9],
  ]) {
    const expected = numpy(
      `import cv2\nprint(cv2.resize(cv2.imread(sys.argv[1]), (${width}, ${height}))[..., ::-1].ravel().tolist())`,
      path,
    );
    // OpenCV rounds its weights to 11 bits.
    expect(Math.max(...differences(await (await frame.resize(width, height)).toRgb(), expected))).toBeLessThanOrEqual(
      1,
    );
  }
});

test('ImageData goes out and comes back, and is copied', async () => {
  const frame = await frameOf();
  const image = await frame.toImageData();
  expect([image.data.length, image.data[3]]).toEqual([4 * frame.width * frame.height, 255]);
  const back = Frame.from(image, { index: 7, time: 0.5 });
  image.data.fill(0);
  expect([back.index, back.time, await back.toRgb()]).toEqual([7, 0.5, await frame.toRgb()]);
});

test('an ROI is drawn on its own outermost pixels, and leaves the original alone', async () => {
  const frame = grey(6, ...Array(30).fill(0));
  const rows = ['......', '.####.', '.#..#.', '.####.', '......'];
  expect(await reds(await frame.drawRoi([1, 1, 4, 3], { lineWidth: 1 }))).toEqual(
    [...rows.join('')].map((c) => (c === '#' ? 255 : 0)),
  );
  expect(
    (await reds(await frame.drawRoi([1, 1, 3, 3], { lineWidth: 9 }))).filter((level) => level === 255),
  ).toHaveLength(9);
  expect(Math.max(...(await reds(frame)))).toBe(0);
});

testWithFfmpeg('ffmpeg reads a saved PNG exactly, and a JPEG closely', async () => {
  const [frame, folder] = [await frameOf('vp9-odd-size.webm'), scratchFolder()];
  const errors = [];
  for (const [name, quality] of [['a.png'], ['b.JPG', 95], ['c.jpeg', 20]]) {
    await frame.save(join(folder, name), { quality });
    errors.push(mean(differences(await frame.toRgb(), ffmpegRgb(join(folder, name)))));
  }
  expect(errors[0]).toBe(0);
  // The finest quantiser steps by 2 to 10 levels; a wrong range or matrix would be off by 8 or more.
  expect(errors[1]).toBeLessThan(2);
  expect(errors[2]).toBeGreaterThan(2 * errors[1]);
});

testWithFfmpeg('PNG and JPEG files of every kind read as ffmpeg reads them', async () => {
  const folder = scratchFolder();
  const kinds = [
    'rgb24.png',
    'rgba.png',
    'pal8.png',
    'gray.png',
    'ya8.png',
    'monob.png',
    'rgb48be.png',
    'gray16be.png',
    'yuvj420p.jpg',
    'yuvj422p.jpg',
    'yuvj444p.jpg',
  ];
  const outputs = kinds.flatMap((kind) => ['-frames:v', '1', '-pix_fmt', kind.split('.')[0], join(folder, kind)]);
  execFileSync('ffmpeg', ['-v', 'error', '-i', videoPath('h264-variable-rate.mp4'), ...outputs]);
  for (const kind of kinds) {
    const error = mean(
      differences(await (await Frame.read(join(folder, kind))).toRgb(), ffmpegRgb(join(folder, kind))),
    );
    // ffmpeg dithers 16 bits to 8, and its YUV conversion rounds down.
    expect(error, kind).toBeLessThanOrEqual(/be\.|jpg/.test(kind) ? 1.2 : 0);
  }
});

testWithNumPy('progressive and grey JPEGs, and all eight Exif orientations, read as OpenCV reads them', async () => {
  const [folder, frame] = [scratchFolder(), await frameOf()];
  const jpeg = await frame.encode('jpeg');
  for (let orientation = 1; orientation <= 8; orientation++) {
    const exif = Buffer.from(
      `ffe10022${Buffer.from('Exif\0\0MM').toString('hex')}002a00000008000101120003000000010${'00' + orientation}000000000000`,
      'hex',
    );
    writeFileSync(join(folder, `${orientation}.jpg`), Buffer.concat([jpeg.subarray(0, 2), exif, jpeg.subarray(2)]));
  }
  const expected = numpy(
    `import cv2, os
os.chdir(sys.argv[1])
smooth = cv2.GaussianBlur(cv2.imread("1.jpg"), (0, 0), 8)
cv2.imwrite("progressive.jpg", smooth, [cv2.IMWRITE_JPEG_PROGRESSIVE, 1])
cv2.imwrite("grey.jpg", smooth[..., 0])
print(json.dumps({name: cv2.imread(name)[..., ::-1].tolist() for name in os.listdir()}))`,
    folder,
  );
  expect(Object.keys(expected)).toHaveLength(10);
  for (const [name, rows] of Object.entries(expected)) {
    const read = await Frame.read(join(folder, name));
    expect([read.height, read.width], name).toEqual([rows.length, rows[0].length]);
    // libjpeg interpolates chroma, where this takes the sample that covers a pixel.
    expect(mean(differences(await read.toRgb(), rows.flat(2))), name).toBeLessThan(
      name === 'progressive.jpg' ? 2 : 0.5,
    );
  }
});

test('a grey frame stays grey through resizing and PNG', async () => {
  const read = await Frame.read(new Blob([await (await grey(2, 0, 100).resize(4, 1)).encode('png')]));
  expect([read.format, [...read.planes[0].data]]).toEqual(['GRAY', [0, 25, 75, 100]]);
});

test('files that are damaged, or no pictures, are named as such', async () => {
  const frame = await frameOf();
  for (const format of ['png', 'jpeg']) {
    const bytes = await frame.encode(format);
    await expectError(
      Frame.read(bytes.subarray(0, Math.floor(0.7 * bytes.length))),
      'CORRUPT_FILE',
      /could not be decoded/,
    );
    expect((await Frame.read(bytes)).width).toBe(frame.width);
  }
  await expectError(Frame.read(videoPath('mjpeg.avi')), 'UNSUPPORTED_FORMAT', /mjpeg.avi is not a PNG or JPEG/);
});

test('saving keeps an existing file unless told otherwise, and needs a known ending', async () => {
  const [frame, folder] = [grey(1, 9), scratchFolder()];
  const path = join(folder, 'a.png');
  writeFileSync(path, 'mine');
  await expectError(frame.save(path), 'ALREADY_EXISTS', /a.png/);
  await expectError(frame.save(join(folder, 'a.tiff')), 'INVALID_INPUT', /must end in .png/);
  expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['mine', ['a.png']]);
  await frame.save(path, { overwrite: true });
  expect(await reds(await Frame.read(path))).toEqual([9]);
  await expectError(frame.resize(1e5, 1e5), 'LIMIT_EXCEEDED', /over the limit/);
});
