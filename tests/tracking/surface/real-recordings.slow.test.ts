import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import * as neon from '../../../ts/subpaths/neon.js';
import * as surface from '../../../ts/subpaths/surface.js';
import { testWithFfmpeg } from '../../support/outside-tools.js';
import { dataPath, describeWithData } from '../../support/real-data.js';
import { codes, cornersOf, greyPhoto, largestDifference, quantile } from '../../support/surface.js';

const onSurface = (table, what) => ['x', 'y'].map((axis) => table.numbers(`${what} ${axis} [surface coord]`));
const cameraIn = (path) => {
  const json = JSON.parse(readFileSync(path, 'utf8'));
  return { cameraMatrix: json.camera_matrix, distortionCoefficients: json.distortion_coefficients };
};

describeWithData('a rendered screen, whose truth is exact', () => {
  const file = (name) => dataPath('neon/rendered-screen', name);
  let recording, scene, gaze, markers, homographies, trueGaze;

  beforeAll(async () => {
    recording = await neon.open(file(''));
    [scene, gaze] = [await recording.sceneVideo(), await recording.gaze()];
    markers = await surface.detectMarkers(scene, { workers: 2 });
    homographies = await surface.findHomographies(markers, file('layout.csv'));
    trueGaze = await neon.openStream(file('truth_gaze.csv'));
  });
  afterAll(() => recording.close());

  async function gazeErrors(located) {
    const [[x, y], [trueX, trueY]] = [
      onSurface(await surface.mapGaze(gaze, located), 'gaze'),
      onSurface(trueGaze, 'gaze'),
    ];
    return x.map((_, i) => Math.hypot(x[i] - trueX[i], y[i] - trueY[i]));
  }

  test('99.5% of the markers are found, with corners within 0.3 px', async () => {
    const key = (row) => `${row['frame index']} ${row['marker name']}`;
    const found = new Map(markers.toRows().map((row) => [key(row), cornersOf(row)]));
    const truth = (await neon.openTable(file('truth_markers.csv'))).toRows();
    const misses = truth.flatMap((row) => found.get(key(row))?.map((value, i) => value - cornersOf(row)[i]) ?? []);
    expect(misses.length / 8 / truth.length).toBeGreaterThanOrEqual(0.995);
    expect(Math.sqrt((2 * misses.reduce((sum, miss) => sum + miss * miss, 0)) / misses.length)).toBeLessThan(0.3);
    expect(found.size).toBe(markers.length);
  });

  test('the calling thread finds exactly what two workers find', async () => {
    const here = await surface.detectMarkers(scene, { workers: 0, fromFrame: 60, toFrame: 119 });
    expect(here.toRows()).toEqual(
      markers.toRows().filter((row) => row['frame index'] >= 60 && row['frame index'] < 120),
    );
  });

  test('gaze is within 0.5 px in the median and 1.2 px at the 95th percentile, and the stray tag is ignored', async () => {
    const errors = await gazeErrors(homographies);
    expect(errors.every(Number.isFinite)).toBe(true);
    expect(quantile(errors, 0.5)).toBeLessThan(0.5);
    expect(quantile(errors, 0.95)).toBeLessThan(1.2);
    expect(homographies.warnings).toEqual([]);
    expect(homographies.metadata.ignoredMarkers).toEqual(['36h11_17']);
    expect(surface.summarize(homographies)).toMatchObject({ framesRead: 149, shareLocated: 1, medianMarkerCount: 6 });
  });

  test("without the lens, gaze is as far off as PyNeon's, which is 165 px at the 95th percentile", async () => {
    const errors = await gazeErrors(await surface.findHomographies(markers, file('layout.csv'), { undistort: false }));
    expect(quantile(errors, 0.5)).toBeGreaterThan(10);
    expect(Math.abs(quantile(errors, 0.95) - 165)).toBeLessThan(10);
  });

  test("the screen's contour places gaze as well, with and without undistorted frames", async () => {
    for (const undistort of [false, true]) {
      const contours = await surface.detectContour(scene, { toFrame: 7, undistort, workers: 0 });
      const corners = [
        [0, 0],
        [1920, 0],
        [1920, 1080],
        [0, 1080],
      ];
      const errors = (await gazeErrors(await surface.findHomographies(contours, corners))).filter(Number.isFinite);
      expect(errors.length).toBeGreaterThan(40);
      expect(quantile(errors, 0.95)).toBeLessThan(1.2);
    }
  });

  test('the camera is within 1 mm in the median, before and after smoothing', async () => {
    const truth = await neon.openTable(file('truth_camera.csv'));
    const placement = { metersPerUnit: 0.6 / 1920, origin: [960, 540] };
    const pose = await surface.smoothCameraPose(
      await surface.estimateCameraPose(markers, file('layout.csv'), placement),
    );
    expect(pose.length).toBe(149);
    for (const name of ['camera', 'smoothed camera']) {
      const miss = (row, axis) => row[`${name} ${axis} [m]`] - truth.numbers(`${axis} [m]`)[row['frame index']];
      expect(
        quantile(
          pose.toRows().map((row) => Math.hypot(miss(row, 'x'), miss(row, 'y'), miss(row, 'z'))),
          0.5,
        ),
      ).toBeLessThan(0.001);
    }
  });

  test('a fixation tracked for a second is within 4 px of its place on the screen in the median', async () => {
    const [fixations, path] = [await recording.fixations(), await surface.estimateScanpath(scene, gaze)];
    const pixels = { x: path.numbers('fixation x [px]'), y: path.numbers('fixation y [px]') };
    const { x, y } = await surface.mapPoints(path.timestamps, pixels, homographies);
    const [trueX, trueY] = onSurface(await surface.mapFixations(fixations, trueGaze), 'fixation');
    const errors = path.toRows().flatMap((row, i) => {
      const k = fixations.ids.indexOf(row['fixation id']);
      const ageS = Number(row['timestamp [ns]'] - fixations.endTimestamps[k]) / 1e9;
      return ageS >= 1 && ageS < 1.04 ? [Math.hypot(x[i] - trueX[k], y[i] - trueY[k])] : [];
    });
    expect(errors.length).toBeGreaterThanOrEqual(7);
    expect(quantile(errors, 0.5)).toBeLessThan(4);
  });
});

describeWithData('real pictures, with the same defaults', () => {
  const photo = (name) => greyPhoto(dataPath('markers', name));

  testWithFfmpeg('four large tags through a Neon lens, whether or not the lens is known', async () => {
    const camera = cameraIn(dataPath('markers/neon-screen.camera.json'));
    for (const options of [{}, { camera }, { camera, undistort: true }]) {
      expect([...(await surface.detectMarkers(photo('neon-screen.png'), options)).numbers('marker id')]).toEqual([
        0, 1, 2, 3,
      ]);
    }
  });

  testWithFfmpeg("the reference detector's twelve small tags", async () => {
    const found = (await surface.detectMarkers(photo('small-tags.jpg'))).toRows().map(cornersOf);
    const lines = readFileSync(dataPath('markers/small-tags.txt'), 'utf8').trim().split('\n');
    expect(lines).toHaveLength(12);
    for (const line of lines) {
      const numbers = line.match(/\d+\.\d+/g).map((text) => Number(text) - 0.5);
      const corners = [1, 0, 3, 2].flatMap((corner) => numbers.slice(2 * corner, 2 * corner + 2));
      // The reference's own corners are rough on tags this small: some are whole numbers.
      expect(Math.min(...found.map((ours) => largestDifference(ours, corners)))).toBeLessThan(2);
    }
  });

  testWithFfmpeg('six ArUco markers, among several families', async () => {
    const found = await surface.detectMarkers(photo('aruco-6x6.jpg'), { family: ['36h11', '6x6_250', '16h5'] });
    expect(found.texts('marker name')).toEqual([23, 40, 62, 98, 124, 203].map((id) => `6x6_250_${id}`));
    // OpenCV's corners are whole pixels inside the marker.
    expect(largestDifference(cornersOf(found.toRows()[1]), [359, 310, 404, 310, 410, 350, 362, 350])).toBeLessThan(1.5);
  });

  testWithFfmpeg('the pose turns with the tag', async () => {
    const camera = {
      cameraMatrix: [
        [329.87, 0, 528],
        [0, 332.95, 396],
        [0, 0, 1],
      ],
    };
    const bearings = [];
    for (const degrees of [-60, 0, 30]) {
      const markers = await surface.detectMarkers(photo(`turned_${degrees}.png`), { camera });
      const layout = [{ name: markers.texts('marker name')[0], size: 65, x: 0, y: 0 }];
      const [pose] = (await surface.estimateCameraPose(markers, layout, { metersPerUnit: 0.001 })).toRows();
      const vector = ['x', 'y', 'z'].map((axis) => pose[`rotation vector ${axis} [rad]`]);
      const angle = Math.hypot(...vector);
      bearings.push([Math.cos(angle / 2), ...vector.map((part) => (part / angle) * Math.sin(angle / 2))]);
      expect(pose['translation z [m]']).toBeCloseTo(0.21, 1);
    }
    const between = (a, b) => (360 / Math.PI) * Math.acos(Math.abs(a.reduce((sum, part, i) => sum + part * b[i], 0)));
    const turns = [
      between(bearings[0], bearings[1]),
      between(bearings[1], bearings[2]),
      between(bearings[0], bearings[2]),
    ];
    expect(largestDifference(turns, [60, 30, 90])).toBeLessThan(5);
  });

  test('a scene without tags gives an empty table and advice', async () => {
    const recording = await neon.open(dataPath('neon/native-2.5-video'));
    const markers = await surface.detectMarkers(await recording.sceneVideo());
    await recording.close();
    expect([markers.length, markers.columns.length, codes(markers)]).toEqual([0, 15, ['NO_MARKERS']]);
  });
});
