import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as neon from '../../../ts/subpaths/neon.js';
import * as surface from '../../../ts/subpaths/surface.js';
import { expectError } from '../../support/errors.js';
import { numpy, testWithNumPy, testWithOpenCv } from '../../support/outside-tools.js';
import { scratchFolder } from '../../support/scratch.js';
import { codes, detectionsOf, FRAME_NS, largestDifference, LAYOUT, squareOf, START_NS } from '../../support/surface.js';

const LENS = {
  cameraMatrix: [
    [900, 0, 800],
    [0, 870, 600],
    [0, 0, 1],
  ],
  distortionCoefficients: [-0.12, 0.02, 0, 0],
};
const camera = await surface.CameraModel.create(LENS);
const METERS = 0.0003;
const YAW = 0.2;
const cameraAt = (frame) => [0.2 + 0.002 * frame, 0.15, -0.6];

/** Where a camera that is turned about y and slides along x sees a point of the world. */
function project(point, frame) {
  const [dx, dy, dz] = point.map((value, i) => value - cameraAt(frame)[i]);
  const depth = Math.sin(YAW) * dx + Math.cos(YAW) * dz;
  const [x, y] = [(Math.cos(YAW) * dx - Math.sin(YAW) * dz) / depth, dy / depth];
  const gain = 1 - 0.12 * (x * x + y * y) + 0.02 * (x * x + y * y) ** 2;
  return [800 + 900 * gain * x, 600 + 870 * gain * y];
}
const seen = ([x, y], frame) => project([x * METERS, y * METERS, 0], frame);
const rowsFor = (frames, layout = LAYOUT) =>
  frames.flatMap((frame) =>
    layout.map((row) => [frame, row['marker name'], squareOf(row).map((corner) => seen(corner, frame))]),
  );
const detections = (rows = rowsFor([0, 1, 2, 3])) => detectionsOf(rows, { camera });

function gazeAt(frames, target = [700, 400]) {
  const pixels = frames.map((frame) => seen(target, frame));
  const timestamps = frames.map((frame) => START_NS + BigInt(Math.round(frame * Number(FRAME_NS))));
  return new neon.Stream({
    'timestamp [ns]': timestamps,
    'gaze x [px]': pixels.map(([x]) => x),
    'gaze y [px]': pixels.map(([, y]) => y),
  });
}
const mappedX = async (gaze, homographies, options) => [
  ...(await surface.mapGaze(gaze, homographies, options)).numbers('gaze x [surface coord]'),
];

async function expectExact(homographies, expected = [700, 400], options = {}) {
  const [row] = (await surface.mapGaze(gazeAt([1.3]), homographies, options)).toRows();
  expect(largestDifference([row['gaze x [surface coord]'], row['gaze y [surface coord]']], expected)).toBeLessThan(
    1e-4,
  );
}

describe('homographies', () => {
  test.each(['least squares', 'ransac', 'lmeds', 'rho'])(
    '%s maps exactly through a lens, past a stray tag and a second copy',
    async (method) => {
      const extras = [
        { ...LAYOUT[0], 'center y': 500 },
        { ...LAYOUT[1], 'marker name': '36h11_99', 'center y': 500 },
      ];
      const found = await surface.findHomographies(detections(rowsFor([0, 1, 2], [...extras, ...LAYOUT])), LAYOUT, {
        method,
      });
      await expectExact(found);
      expect(codes(found)).toEqual(['DUPLICATE_MARKER']);
      expect(found.toRows()[0]).toMatchObject(
        method === 'least squares'
          ? { 'marker count': 5, outliers: '36h11_0 36h11_0' }
          : { 'marker count': 6, outliers: '36h11_0' },
      );
    },
  );

  test.each(['ransac', 'lmeds', 'rho'])(
    '%s names a misplaced marker, and drops it even where it has only one neighbour',
    async (method) => {
      const real = LAYOUT.with(2, { ...LAYOUT[2], 'center x': 1780 });
      const found = await surface.findHomographies(
        detections([...rowsFor([0, 1, 2], real), ...rowsFor([3], real.slice(1, 3))]),
        LAYOUT,
        { method },
      );
      await expectExact(found);
      expect(found.texts('outliers')).toEqual(['36h11_2', '36h11_2', '36h11_2']);
      expect(found.warnings).toEqual([
        { code: 'MISPLACED_MARKER', message: expect.stringContaining('36h11_2 (3 of 4 frames)') },
      ]);
    },
  );

  test('runs repeat, and the error is that of the corners', async () => {
    // A square's corners pulled in and out in turn: no homography of all six markers can take that up.
    const rows = rowsFor([0, 1, 2]).map(([frame, name, corners]) => [
      frame,
      name,
      corners.map(([x, y], i) => [x + (i % 2 ? 0.5 : -0.5), y]),
    ]);
    const run = () => surface.findHomographies(detections(rows), LAYOUT, { method: 'ransac', threshold: 0.6, seed: 7 });
    expect((await run()).toRows()).toEqual((await run()).toRows());
    expect(surface.summarize(await run()).medianErrorPx).toBeCloseTo(0.5, 1);
  });

  test.each([1, 2, 3])(
    'markers that are all turned by %i quarters are recognised, and "rotation" states it',
    async (turns) => {
      const rows = rowsFor([0, 1, 2]).map(([frame, name, corners]) => [
        frame,
        name,
        corners.map((_, i) => corners[(i + turns) % 4]),
      ]);
      const found = await surface.findHomographies(detections(rows), LAYOUT);
      await expectExact(found);
      expect(found.warnings).toEqual([
        { code: 'MARKERS_TURNED', message: expect.stringContaining(`turned by ${90 * turns}°`) },
      ]);
      expect(
        codes(
          await surface.findHomographies(
            detections(rows),
            LAYOUT.map((row) => ({ ...row, rotation: 90 * turns })),
          ),
        ),
      ).toEqual([]);
    },
  );

  test("PsychoPy's coordinates come out as they went in, and are noticed when they are not declared", async () => {
    const layout = LAYOUT.map((row) => ({
      ...row,
      'center x': row['center x'] - 960,
      'center y': 540 - row['center y'],
    }));
    for (const [coordinateSystem, warnings] of [
      ['psychopy', []],
      [undefined, ['LAYOUT_MIRRORED']],
    ]) {
      const found = await surface.findHomographies(detections(), layout, { coordinateSystem });
      await expectExact(found, [-260, 140]);
      expect(codes(found)).toEqual(warnings);
    }
  });

  test('a contour maps to the corners that are given', async () => {
    const screen = [
      [0, 0],
      [1920, 0],
      [1920, 1080],
      [0, 1080],
    ];
    const contours = detections(
      [0, 1, 2].map((frame) => [frame, 'contour_0', screen.map((corner) => seen(corner, frame))]),
    );
    await expectExact(
      await surface.findHomographies(contours, [
        [0, 1],
        [1, 1],
        [1, 0],
        [0, 0],
      ]),
      [700 / 1920, 1 - 400 / 1080],
    );
    await expectError(surface.findHomographies(contours, LAYOUT), 'INVALID_INPUT', /four corners/);
  });

  test('too few markers and degenerate corners give no homography, and say why', async () => {
    const single = detections(rowsFor([1, 2], LAYOUT.slice(0, 1)));
    expect((await surface.findHomographies(single, LAYOUT)).warnings[0].message).toMatch(/lower minMarkers/);
    await expectExact(await surface.findHomographies(single, LAYOUT, { minMarkers: 1 }));
    const shapes = [
      [
        [1, 1],
        [9, 9],
        [20, 20],
        [40, 40],
      ],
      [
        [5, 5],
        [5, 5],
        [5, 5],
        [5, 5],
      ],
      [
        [0, 0],
        [50, 50],
        [50, 0],
        [0, 50],
      ],
      [
        [NaN, 0],
        [50, 0],
        [50, 50],
        [0, 50],
      ],
    ];
    for (const options of [{}, { method: 'least squares' }, { undistort: false }]) {
      const found = await surface.findHomographies(
        detectionsOf(shapes.map((corners, frame) => [frame, '36h11_0', corners])),
        LAYOUT,
        { ...options, minMarkers: 1 },
      );
      expect([found.length, codes(found)[0]]).toEqual([0, 'NOT_LOCATED']);
      expect(await mappedX(gazeAt([1]), found)).toEqual([NaN]);
    }
  });

  test('a size that counts the white margin shows in a warning', async () => {
    const found = await surface.findHomographies(
      detections(),
      LAYOUT.map((row) => ({ ...row, size: 200 })),
    );
    expect(found.warnings).toEqual([
      { code: 'LARGE_ERROR', message: expect.stringContaining('without the white margin') },
    ]);
  });

  test('a camera for frames of another size is refused', async () => {
    const halved = detectionsOf(rowsFor([0]), { metadata: { width: 800, height: 600 } });
    const options = { camera: { ...LENS, width: 1600, height: 1200 } };
    const message = /frames are 800×600, but the camera model is for 1600×1200/;
    await expectError(surface.findHomographies(halved, LAYOUT, options), 'INVALID_INPUT', message);
    await expectError(
      surface.estimateCameraPose(halved, LAYOUT, { ...options, metersPerUnit: METERS }),
      'INVALID_INPUT',
      message,
    );
  });

  test('a part of a table has no share of located frames', async () => {
    const markers = detectionsOf(rowsFor([0, 1, 2, 3]), { camera, metadata: { framesRead: 5, rowCount: 24 } });
    for (const locate of [
      (table) => surface.findHomographies(table, LAYOUT),
      (table) => surface.estimateCameraPose(table, LAYOUT, { metersPerUnit: METERS }),
    ]) {
      const whole = await locate(markers);
      expect(surface.summarize(whole)).toMatchObject({ framesRead: 5, shareLocated: 0.8 });
      for (const part of [whole.crop({ toS: 0.05 }), await locate(markers.crop({ toS: 0.05 }))])
        expect(surface.summarize(part)).toMatchObject({ framesRead: NaN, framesLocated: 2, shareLocated: NaN });
    }
  });

  test('without a camera model the fit stands, with a warning', async () => {
    const found = await surface.findHomographies(detectionsOf(rowsFor([0, 1, 2])), LAYOUT);
    expect([found.length, codes(found), found.texts('pixel space')[0]]).toEqual([3, ['NO_CAMERA'], 'distorted']);
  });

  test("the solver alone decides the threshold's unit, and undistort alone the lens", async () => {
    // In metres, a marker that is 60 px of the screen out of place is within 3 units, and not within 3 scene pixels.
    const inMeters = LAYOUT.map((row) => ({
      ...row,
      ...Object.fromEntries(['size', 'center x', 'center y'].map((name) => [name, row[name] * METERS])),
    }));
    const markers = detections(rowsFor([0], LAYOUT.with(1, { ...LAYOUT[1], 'center y': 180 })));
    const fit = async (options) => {
      const [row] = (await surface.findHomographies(markers, inMeters, { method: 'ransac', ...options })).toRows();
      return [row['pixel space'], row.outliers.includes('36h11_1')];
    };
    expect(await fit({})).toEqual(['undistorted', true]);
    expect(await fit({ undistort: false })).toEqual(['distorted', false]);
    expect(await fit({ solver: 'opencv' })).toEqual(['distorted', false]);
    expect(await fit({ solver: 'opencv', undistort: true })).toEqual(['undistorted', false]);
    expect(await fit({ solver: 'markers', undistort: false, threshold: 5 })).toEqual(['distorted', true]);
  });

  test('the summary has the median and the 95th percentile of the errors', () => {
    const errors = Array.from({ length: 21 }, (_, i) => (8 * i) % 21);
    const located = new neon.Stream({
      'timestamp [ns]': errors.map((_, i) => START_NS + BigInt(i) * FRAME_NS),
      'frame index': errors.map((_, i) => i),
      'marker count': errors.map((error) => (error < 8 ? 2 : 4)),
      'reprojection error [px]': errors,
    });
    expect(surface.summarize(located)).toMatchObject({
      medianErrorPx: 10,
      percentile95ErrorPx: 19,
      medianMarkerCount: 4,
    });
  });

  testWithOpenCv("undistort: false is OpenCV's fit to the pixels as taken", async () => {
    const rows = rowsFor([0]);
    const points = JSON.stringify([rows.flatMap(([, , corners]) => corners), LAYOUT.flatMap(squareOf)]);
    const [x] = numpy(
      `import cv2
h = cv2.findHomography(*np.float32(json.loads(sys.argv[1])), 0)[0]
print(cv2.perspectiveTransform(np.array([[json.loads(sys.argv[2])]]), h).ravel().tolist())`,
      points,
      JSON.stringify(seen([1500, 540], 0)),
    );
    expect(Math.abs(x - 1500)).toBeGreaterThan(1);
    expect(
      await mappedX(
        gazeAt([0], [1500, 540]),
        await surface.findHomographies(detections(rows), LAYOUT, { undistort: false, method: 'least squares' }),
      ),
    ).toEqual([expect.closeTo(x, 2)]);
  });
});

describe('mapping', () => {
  test('gaze is NaN outside the located frames and from maxGapMs on', async () => {
    const found = await surface.findHomographies(detections(rowsFor([0, 1, 21])), LAYOUT);
    const mapped = async (options) =>
      (await mappedX(gazeAt([-0.1, 0, 0.5, 2, 11, 21, 21.1]), found, options))
        .map((x) => (Number.isNaN(x) ? '-' : Math.round(x)))
        .join(' ');
    expect(await mapped()).toBe('- 700 700 - 700 700 -');
    expect(await mapped({ maxGapMs: 400 })).toBe('- 700 700 - - 700 -');
    expect(codes(await surface.mapGaze(gazeAt([900]), found))).toEqual(['NOTHING_MAPPED']);
  });

  test('a pixel that JSON has turned into null stays missing', async () => {
    const found = await surface.findHomographies(detections(), LAYOUT);
    const [x, y] = seen([700, 400], 1);
    const mapped = await surface.mapPoints([START_NS, START_NS + FRAME_NS], { x: [null, x], y: [null, y] }, found);
    expect([...mapped.x]).toEqual([NaN, expect.closeTo(700, 4)]);
  });

  test('saved homographies still know their pixels and their lens', async () => {
    const path = join(scratchFolder(), 'homographies.csv');
    await (await surface.findHomographies(detections(), LAYOUT)).save(path);
    const saved = await neon.openStream(path);
    await expectExact(saved, undefined, { camera: LENS });
    await expectError(mappedX(gazeAt([1]), saved), 'INVALID_INPUT', /needs the camera model/);
    await expectError(
      mappedX(gazeAt([1]), saved, { camera: { ...LENS, distortionCoefficients: [] } }),
      'INVALID_INPUT',
      /another camera model/,
    );
    await expectError(
      mappedX(gazeAt([1]), saved, { pixelSpace: 'distorted' }),
      'INVALID_INPUT',
      /are for undistorted pixels/,
    );
    await expectError(mappedX(gazeAt([1]), saved.drop('pixel space')), 'INVALID_INPUT', /Give the option pixelSpace/);
  });

  test('a fixation is the mean of its mapped samples, or its position at its middle', async () => {
    const found = await surface.findHomographies(detections(), LAYOUT);
    const gaze = await surface.mapGaze(gazeAt([0, 1, 2, 3, 4, 5, 6]), found);
    const at = (frames) => frames.map((frame) => START_NS + BigInt(frame) * FRAME_NS);
    const [x, y] = seen([700, 400], 1);
    const fixations = new neon.Events({
      'start timestamp [ns]': at([0, 2, 6]),
      'end timestamp [ns]': at([2, 6, 7]),
      'fixation x [px]': [x, 0, 0],
      'fixation y [px]': [y, 0, 0],
    });
    const mapped = await surface.mapFixations(fixations, gaze);
    expect([...mapped.numbers('fixation y [surface coord]')].map(Math.round)).toEqual([400, 400, NaN]);
    expect([...mapped.numbers('share mapped')]).toEqual([1, 0.5, 0]);
    expect((await surface.mapFixations(fixations, found)).numbers('fixation x [surface coord]')[0]).toBeCloseTo(700, 4);
    expect(codes(mapped)).toEqual([]);
    for (const source of [gaze, found])
      expect(codes(await surface.mapFixations(fixations.slice(2), source))).toEqual(['NOTHING_MAPPED']);
    await expectError(surface.mapGaze(gaze, found), 'INVALID_INPUT', /overwrite/);
    await expectError(surface.mapFixations(fixations, gazeAt([0])), 'INVALID_INPUT', /must come from mapGaze/);
  });
});

describe('camera pose', () => {
  const positionOf = (row, name = 'camera') => ['x', 'y', 'z'].map((axis) => row[`${name} ${axis} [m]`]);

  test('comes from a flat layout, in the convention of solvePnP', async () => {
    const [, pose] = (await surface.estimateCameraPose(detections(), LAYOUT, { metersPerUnit: METERS })).toRows();
    expect(largestDifference(positionOf(pose), cameraAt(1))).toBeLessThan(1e-6);
    expect(pose['rotation vector y [rad]']).toBeCloseTo(-YAW, 6);
    await expectError(surface.estimateCameraPose(detections(), LAYOUT), 'INVALID_INPUT', /needs metersPerUnit/);
    await expectError(
      surface.estimateCameraPose(detectionsOf(rowsFor([0])), LAYOUT),
      'INVALID_INPUT',
      /needs a camera model/,
    );
  });

  test.each([
    [1, []],
    [-1, ['MARKERS_TURNED']],
  ])('comes from markers on two walls, with normals times %i', async (sign, warnings) => {
    const walls = [
      { center: [0, 0, 0], right: [1, 0, 0], normal: [0, 0, -1] },
      { center: [0.3, 0.3, 0], right: [1, 0, 0], normal: [0, 0, -1] },
      { center: [0.6, 0.1, -0.1], right: [0, 0, -1], normal: [-1, 0, 0] },
    ];
    const cornersOn = ({ center, right }) =>
      [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ].map(([u, v]) =>
        project(
          center.map((value, i) => value + 0.05 * (u * right[i] + (i === 1 ? v : 0))),
          0,
        ),
      );
    const layout = walls.map(({ center: [x, y, z], normal }, id) => ({
      tag_id: id,
      x,
      y,
      z,
      size: 0.1,
      normal_x: sign * normal[0],
      normal_y: 0,
      normal_z: sign * normal[2],
    }));
    const pose = await surface.estimateCameraPose(
      detections(walls.map((wall, id) => [0, `36h11_${id}`, cornersOn(wall)])),
      layout,
    );
    expect(largestDifference(positionOf(pose.toRows()[0]), cameraAt(0))).toBeLessThan(1e-6);
    expect(codes(pose)).toEqual(warnings);
    await expectError(surface.findHomographies(detections(), layout), 'INVALID_INPUT', /a surface is flat/);
  });

  test('a layout in 3D can turn a marker, and its unit is not taken for metres', async () => {
    const square = squareOf({ size: 0.1, 'center x': 0.3, 'center y': 0.2 }).map(([x, y]) => project([x, y, 0], 0));
    const markers = detections([[0, '36h11_0', square.map((_, i) => square[(i + 1) % 4])]]);
    const layout = new Blob([
      'id,size [cm],x [cm],y [cm],z [cm],normal x,normal y,normal z,rotation\n0,10,30,20,0,0,0,-1,90\n',
    ]);
    await expectError(surface.estimateCameraPose(markers, layout), 'INVALID_INPUT', /is in cm.*metersPerUnit/);
    const pose = await surface.estimateCameraPose(markers, layout, { metersPerUnit: 0.01 });
    expect(largestDifference(positionOf(pose.toRows()[0]), cameraAt(0))).toBeLessThan(1e-6);
  });

  testWithNumPy('smoothing gives the batch least-squares solution of its model, and gates an outlier', async () => {
    const times = Array.from({ length: 30 }, (_, i) => (33 * i + 5 * (i % 3) + (i > 20 ? 300 : 0)) / 1000);
    const x = times.map((t, i) => 0.1 * Math.sin(3 * t) + 0.008 * Math.cos(i * i) + (i === 12 ? 1 : 0));
    const solve = (count) =>
      numpy(
        `t, x = np.array(json.loads(sys.argv[1]))[:, :${count}]
n = len(t); a = np.zeros((2 * n, 2 * n)); b = np.zeros(2 * n); a[1, 1] = 1 / 0.1
for i in range(n):
    if i != 12: a[2 * i, 2 * i] += 1e4; b[2 * i] = 1e4 * x[i]
for i, d in enumerate(np.diff(t)):
    j = np.array([[-1, -d, 1, 0], [0, -1, 0, 1]])
    a[2 * i:2 * i + 4, 2 * i:2 * i + 4] += j.T @ np.linalg.inv(0.1 * np.array([[d**3 / 3, d**2 / 2], [d**2 / 2, d]])) @ j
print(np.linalg.solve(a, b)[::2].tolist())`,
        JSON.stringify([times, x]),
      );
    const flat = times.map(() => 0);
    const pose = new neon.Stream({
      'timestamp [ns]': times.map((t) => START_NS + BigInt(Math.round(t * 1e9))),
      'camera x [m]': x,
      'camera y [m]': flat,
      'camera z [m]': flat,
    });
    const smoothed = await surface.smoothCameraPose(pose);
    expect(largestDifference(smoothed.numbers('smoothed camera x [m]'), solve(30))).toBeLessThan(1e-9);
    expect([...smoothed.numbers('gated')]).toEqual(flat.with(12, 1));
    expect(
      (await surface.smoothCameraPose(pose, { bidirectional: false })).numbers('smoothed camera x [m]')[17],
    ).toBeCloseTo(solve(18)[17], 9);

    // Scaling all three variances alike changes nothing but the gate; scaling any two changes the result.
    const scaled = { initialStateNoise: 0.4, processNoise: 0.4, measurementNoise: 4e-4 };
    const change = async (options) =>
      largestDifference(
        (await surface.smoothCameraPose(pose, options)).numbers('smoothed camera x [m]'),
        smoothed.numbers('smoothed camera x [m]'),
      );
    expect(await change(scaled)).toBeLessThan(1e-9);
    for (const name of Object.keys(scaled))
      expect(await change({ ...scaled, [name]: undefined })).toBeGreaterThan(1e-5);
    expect(await change({ gatingThreshold: Infinity })).toBeGreaterThan(0.05);
  });
});
