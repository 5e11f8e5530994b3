import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readPicture } from '../../../ts/media/picture/picture.js';
import { sharedInstance } from '../../../ts/runtime/wasm/wasm-instance.js';
import * as surface from '../../../ts/subpaths/surface.js';
import { open } from '../../../ts/subpaths/video.js';
import { Stream } from '../../../ts/table/index.js';
import { familyRule } from '../../../ts/tracking/surface/inputs/families.js';
import { markersJob } from '../../../ts/tracking/surface/jobs/markers.js';
import { expectError } from '../../support/errors.js';
import { numpy, testWithFfmpeg, testWithOpenCv } from '../../support/outside-tools.js';
import { seededRandom } from '../../support/random.js';
import { scratchFolder } from '../../support/scratch.js';
import { codes, cornersOf, drawMarkers, greyPicture, largestDifference, writeVideo } from '../../support/surface.js';

async function videoOf(pictures) {
  const clip = await open(writeVideo(join(scratchFolder(), 'clip.mp4'), pictures));
  onTestFinished(() => clip.close());
  return clip;
}
const square = (left, top, side) =>
  [left, top, left + side, top, left + side, top + side, left, top + side].map((value) => value - 0.5);
const oneMarker = async (name) =>
  drawMarkers(120, 110, [{ pattern: await surface.markerPattern(name), left: 30, top: 24, cell: 7 }]);

testWithOpenCv('markers are drawn as OpenCV draws them', async () => {
  const names = [
    '16h5_29',
    '25h9_34',
    '36h10_2319',
    '36h11_586',
    '4x4_50_49',
    '5x5_100_99',
    '6x6_250_7',
    '7x7_1000_999',
    'aruco_original_1000',
  ];
  const drawn = numpy(
    `import cv2
def draw(name):
    family, id = name.rsplit('_', 1)
    book = cv2.aruco.getPredefinedDictionary(getattr(cv2.aruco, 'DICT_' + ('APRILTAG_' + family if 'h' in family else family.upper())))
    return ((getattr(cv2.aruco, 'generateImageMarker', None) or cv2.aruco.drawMarker)(book, int(id), book.markerSize + 2) > 0).tolist()
print(json.dumps([draw(name) for name in sys.argv[1:]]))`,
    ...names,
  );
  for (const [i, name] of names.entries()) {
    const { cells } = await surface.markerPattern(name);
    expect(
      cells.slice(1, -1).map((row) => row.slice(1, -1)),
      name,
    ).toEqual(drawn[i]);
  }
});

test('sharpening reads a cell that is nearer in level to its neighbours than to its own colour', async () => {
  const pattern = await surface.markerPattern('36h11_0');
  const { cells, margin } = pattern;
  const isLoneWhite = (row, column) =>
    cells[row][column] &&
    [-1, 1].every((step) => cells[row + step]?.[column] === false && cells[row][column + step] === false);
  const [row, column] = cells.flatMap((line, y) => line.map((_, x) => [y, x])).find(([y, x]) => isLoneWhite(y, x));
  const picture = drawMarkers(120, 110, [{ pattern, left: 30, top: 24, cell: 7 }]);
  for (let y = 0; y < 7; y++) {
    const first = (24 + 7 * (row - margin) + y) * 120 + 30 + 7 * (column - margin);
    picture.data.fill(105, first, first + 7);
  }
  const count = async (sharpening) =>
    (await surface.detectMarkers(picture, { detector: { sharpening, maxBitErrors: 0 } })).length;
  expect([await count(0), await count(0.25)]).toEqual([0, 1]);
});

test('all families are told apart in one picture', async () => {
  const family = [
    '16h5',
    '25h9',
    '36h10',
    '36h11',
    'Standard41h12',
    '4x4_50',
    '5x5_100',
    '6x6_250',
    '7x7_1000',
    'aruco_original',
  ];
  const names = family.map((name) => `${name}_11`);
  const patterns = await Promise.all(names.map(surface.markerPattern));
  const placed = patterns.map((pattern, i) => ({ pattern, left: 30 + 110 * (i % 5), top: i < 5 ? 30 : 150, cell: 8 }));
  const found = await surface.detectMarkers(drawMarkers(580, 260, placed), { family });
  expect(found.texts('marker name')).toEqual(names);
  found.toRows().forEach((row, i) => {
    expect(largestDifference(cornersOf(row), square(placed[i].left, placed[i].top, 8 * patterns[i].side))).toBeLessThan(
      0.02,
    );
    expect(row['center x [px]']).toBeCloseTo(placed[i].left + 4 * patterns[i].side - 0.5, 1);
  });
});

test('canvas pixels, other spellings of a family and detector parameters are taken', async () => {
  const grey = await oneMarker('36h11_5');
  const data = Uint8ClampedArray.from({ length: 4 * grey.data.length }, (_, i) => grey.data[i >> 2]);
  const count = async (picture, options) => (await surface.detectMarkers(picture, options)).length;
  expect(await count({ width: 120, height: 110, data }, { family: ['tag36h11', 'DICT_APRILTAG_36h11'] })).toBe(1);
  expect(await count(grey, { detector: { decimate: 2, blurSigma: 0.8, refineEdges: false, maxBitErrors: 0 } })).toBe(1);
  const dim = { ...grey, data: grey.data.map((level) => 20 + level / 16) };
  expect([
    await count(dim, { detector: { minContrast: 20 } }),
    await count(dim, { detector: { minContrast: 5 } }),
  ]).toEqual([0, 1]);
});

test.each([
  [{ family: '36h12' }, /family must be 16h5/],
  [{ detector: { decimat: 2 } }, /Did you mean "decimate"/],
  [{ undistort: true }, /needs a camera model/],
  [{ step: 2 }, /is for a video/],
  [
    {
      camera: {
        cameraMatrix: [
          [9, 0, 4],
          [0, 9, 3],
          [0, 0, 1],
        ],
        width: 1600,
        height: 1200,
      },
    },
    /120×110, but the camera model is for 1600×1200/,
  ],
])('%j is refused', async (options, message) => {
  await expectError(surface.detectMarkers(await oneMarker('36h11_0'), options), 'INVALID_INPUT', message);
});

testWithFfmpeg('markers that come, go and jump are found in exactly their frames, in any window', async () => {
  const patterns = await Promise.all(['36h11_0', '36h11_1', '36h11_2'].map(surface.markerPattern));
  const shown = [(frame) => frame < 14 || frame > 16, (frame) => frame >= 4 && frame < 33, (frame) => frame >= 53];
  const frames = Array.from({ length: 58 }, (_, frame) => frame);
  const idsIn = (frame) => [0, 1, 2].filter((id) => shown[id](frame));
  const top = (frame) => 10 + (frame % 9 < 4 ? frame : 70 - frame);
  const clip = await videoOf(
    frames.map((frame) =>
      drawMarkers(
        240,
        130,
        idsIn(frame).map((id) => ({ pattern: patterns[id], left: 20 + 75 * id, top: top(frame), cell: 5 })),
      ),
    ),
  );
  const found = async (options) =>
    (await surface.detectMarkers(clip, { workers: 0, ...options }))
      .toRows()
      .map((row) => [row['frame index'], row['marker id']]);
  const expected = (chosen) => chosen.flatMap((frame) => idsIn(frame).map((id) => [frame, id]));
  expect(await found()).toEqual(expected(frames));
  expect(await found({ fromFrame: 3, toFrame: 35, step: 16 })).toEqual(expected([3, 19, 35]));
  expect(await found({ fromS: 0.2, toS: 0.28 })).toEqual(expected([5, 6, 7]));
  expect(await found({ fromNs: 2_240_000_000n })).toEqual(expected([56, 57]));
  await expectError(found({ fromS: 9 }), 'INVALID_INPUT', /No frame .* lies in the window/);
  expect([...surface.frameIndices(clip, [-1n, 19_000_000n, 21_000_000n, 9_000_000_000n])]).toEqual([-1, 0, 1, -1]);
});

test('the heap stays flat over 10,000 frames', async () => {
  const pictures = [await oneMarker('36h11_0'), await oneMarker('36h11_1')].map((picture) =>
    readPicture(picture, 'picture'),
  );
  const source = {
    async *visit({ start, stop }, visitor) {
      for (let index = start; index < stop; index++)
        yield visitor(pictures[Math.floor(index / 25) % 2], undefined, index);
    },
  };
  const input = { families: [familyRule('36h11')], undistort: false };
  const sizes = [];
  for (let start = 0; start < 10_000; start += 100) {
    expect(await markersJob.run(source, { start, stop: start + 100, step: 1 }, input)).toHaveLength(1300);
    const instance = await sharedInstance('vision');
    sizes.push(instance.memoryBytes);
  }
  expect(sizes.at(-1)).toBe(sizes[5]);
});

test('contours: the largest, the most rectangular, or all with the dark ones inside', async () => {
  const picture = greyPicture(400, 200, (x, y) => {
    if (x >= 90 && x < 150 && y >= 70 && y < 120) return 20;
    if (y >= 20 && y < 180 && x >= 20 + y / 4 && x < 260 - y / 4) return 150;
    return x >= 300 && x < 380 && y >= 40 && y < 100 ? 240 : 30;
  });
  const rows = async (options) => (await surface.detectContour(picture, options)).toRows();
  const [largest] = await rows();
  expect(largestDifference(cornersOf(largest), [25, 19.5, 255, 19.5, 215, 179.5, 65, 179.5])).toBeLessThan(0.5);
  for (const options of [{ mode: 'best' }, { brightnessThreshold: 180 }, { maxAreaRatio: 0.2, decimate: 0.5 }]) {
    const [row] = await rows({ ...options, reportDiagnostics: true });
    expect(largestDifference(cornersOf(row), [299.5, 39.5, 379.5, 39.5, 379.5, 99.5, 299.5, 99.5])).toBeLessThan(0.02);
    expect(row).toMatchObject({ area_ratio: expect.closeTo(0.06, 4), score: expect.closeTo(1, 3) });
  }
  const all = await rows({ mode: 'all' });
  expect(all.map((row) => `${row['contour name']} ${Math.round(row['center x [px]'] / 10)}`)).toEqual([
    'contour_0 14',
    'contour_1 34',
    'contour_2 12',
  ]);
  expect(codes(await surface.detectContour(picture, { minAreaRatio: 0.6 }))).toEqual(['NO_CONTOURS']);
});

test('morphKernel closes a dark line across a screen', async () => {
  const picture = greyPicture(200, 100, (x, y) =>
    x >= 20 && x < 180 && y >= 20 && y < 80 && x >> 1 !== 50 ? 220 : 30,
  );
  const count = async (morphKernel) => (await surface.detectContour(picture, { mode: 'all', morphKernel })).length;
  expect([await count(0), await count(5)]).toEqual([2, 1]);
});

testWithFfmpeg('brightness is the mean grey level of each frame', async () => {
  const clip = await videoOf([10, 90, 200].map((level) => greyPicture(32, 32, (x) => level + (x % 2) * 11)));
  const brightness = await surface.computeFrameBrightness(clip, { step: 2, workers: 0 });
  expect(brightness.toRows()).toEqual([
    { 'timestamp [ns]': 0n, 'frame index': 0, brightness: expect.closeTo(15.5, 6) },
    { 'timestamp [ns]': 80_000_000n, 'frame index': 2, brightness: expect.closeTo(205.5, 6) },
  ]);
});

testWithFfmpeg('a scanpath follows the scene, drops old fixations and loses those that leave', async () => {
  const random = seededRandom(1).uniform;
  const blocks = Array.from({ length: 64 * 20 }, () => 255 * random());
  const clip = await videoOf(
    Array.from({ length: 12 }, (_, frame) =>
      greyPicture(200, 120, (x, y) => blocks[((x + 4 * frame) >> 3) + 64 * (y >> 3)]),
    ),
  );
  const looks = Array.from(
    { length: 12 },
    (_, frame) =>
      [
        [1, 18],
        [2, 120],
        [3, 150],
        [4, 60],
      ][Math.floor(frame / 3)],
  );
  const gaze = new Stream({
    'timestamp [ns]': looks.map((_, frame) => BigInt(frame) * 40_000_000n),
    'gaze x [px]': looks.map(([, x]) => x),
    'gaze y [px]': looks.map(() => 60),
    'fixation id': looks.map(([id]) => id),
  });
  const inFrame = (path, frame) =>
    path
      .toRows()
      .filter((row) => row['frame index'] === frame)
      .map((row) => `${row['fixation id']} ${row['fixation status']} ${row['fixation x [px]'].toFixed(0)}`);
  const path = await surface.estimateScanpath(clip, gaze, { workers: 0 });
  expect(inFrame(path, 7)).toEqual(['1 lost NaN', '2 tracked 112', '3 active 150']);
  expect(inFrame(path, 11)).toEqual(['2 tracked 96', '3 tracked 138', '4 active 60']);
  expect(inFrame(await surface.estimateScanpath(clip, gaze, { workers: 0, maxFixations: 2 }), 11)).toEqual([
    '3 tracked 138',
    '4 active 60',
  ]);
  // One step, with no pyramid, cannot follow 4 px a frame.
  for (const flow of [
    { windowPx: 5, maxLevel: 0, maxIterations: 1 },
    { maxLevel: 0, epsilon: 10 },
  ]) {
    const hurried = await surface.estimateScanpath(clip, gaze, { workers: 0, flow });
    expect(inFrame(hurried, 11)).not.toContain('2 tracked 96');
  }
  const patient = await surface.estimateScanpath(clip, gaze, { workers: 0, flow: { maxLevel: 0 } });
  expect(inFrame(patient, 11)).toContain('2 tracked 96');
  const unfixed = gaze.withColumns({ 'fixation id': looks.map(() => NaN) });
  expect((await surface.estimateScanpath(clip, unfixed, { workers: 0 })).warnings).toMatchObject([
    { code: 'NO_FIXATIONS' },
  ]);
  await expectError(
    surface.estimateScanpath(clip, gaze.drop('fixation id')),
    'INVALID_INPUT',
    /Give the option "fixations"/,
  );
});

testWithOpenCv("frames and points are undistorted as by OpenCV, with the camera's matrix or a new one", async () => {
  const camera = {
    cameraMatrix: [
      [60, 0, 41],
      [0, 62, 29],
      [0, 0, 1],
    ],
    distortionCoefficients: [-0.15, 0.03, 0.001, -0.002],
  };
  const picture = greyPicture(80, 60, (x, y) => 2 * x + y);
  const expected = numpy(
    `import cv2
k, d = (np.array(part, float) for part in json.loads(sys.argv[1]).values())
picture = (2 * np.arange(80) + np.arange(60)[:, None]).astype(np.uint8)
print(json.dumps(cv2.undistort(picture, k, d).ravel().tolist()))`,
    JSON.stringify(camera),
  );
  expect(
    largestDifference((await surface.undistortFrame(picture, camera)).planes[0].data, expected),
  ).toBeLessThanOrEqual(1);
  const whole = await surface.Undistorter.create(camera, picture, { alpha: 1 });
  // This lens throws the picture's corners farthest, so they touch the edges when every pixel is kept.
  const corners = whole.points({ x: [0, 79, 79, 0], y: [0, 0, 59, 59] });
  expect(
    largestDifference(
      [corners.x, corners.y].flatMap((values) => [Math.min(...values), Math.max(...values)]),
      [0, 79, 0, 59],
    ),
  ).toBeLessThan(1e-6);
  const { x, y } = whole.points({ x: [20], y: [15] });
  const level = (await whole.frame(picture)).planes[0].data[Math.round(y[0]) * 80 + Math.round(x[0])];
  expect(Math.abs(level - 55)).toBeLessThanOrEqual(2);
});
