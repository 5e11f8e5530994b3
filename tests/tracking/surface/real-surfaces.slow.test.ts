import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import * as neon from '../../../ts/subpaths/neon.js';
import * as surface from '../../../ts/subpaths/surface.js';
import { Frame } from '../../../ts/subpaths/video.js';
import { figure } from '../../support/figure.js';
import { errorsOf } from '../../support/head.js';
import { dataPath, describeWithData } from '../../support/real-data.js';
import { codes, quantile } from '../../support/surface.js';

async function opened(path) {
  const recording = await neon.open(path);
  onTestFinished(() => recording.close());
  return recording;
}

const pointsOf = (gaze) => gaze.toRows().map((row) => [row['gaze x [surface coord]'], row['gaze y [surface coord]']]);

/** Each point's distance from its truth after the shift, turn and scale that fit best. */
function errorsUpToSimilarity(points, truth) {
  const [from, to] = [points, truth].map((all) => {
    const middle = [0, 1].map((axis) => all.reduce((sum, point) => sum + point[axis], 0) / all.length);
    return all.map(([x, y]) => [x - middle[0], y - middle[1]]);
  });
  const sum = (term) => from.reduce((total, point, i) => total + term(point, to[i]), 0);
  const spread = sum(([x, y]) => x * x + y * y);
  const cos = sum(([x, y], [u, v]) => x * u + y * v) / spread;
  const sin = sum(([x, y], [u, v]) => x * v - y * u) / spread;
  return from.map(([x, y], i) => Math.hypot(cos * x - sin * y - to[i][0], sin * x + cos * y - to[i][1]));
}

describeWithData('layouts that are worked out', () => {
  test('the rendered screen maps within 1 px in the median and 3 px at the 95th percentile, with an estimate under 2', async () => {
    const file = (name) => dataPath('neon/rendered-screen', name);
    const recording = await opened(file(''));
    const truth = pointsOf(await neon.openStream(file('truth_gaze.csv')));
    const [defined, measured] = await surface.mapSurfaces(recording, [{ define: {} }, { layout: file('layout.csv') }]);
    const errors = errorsUpToSimilarity(pointsOf(defined.gaze), truth);
    figure('defined layout: median, 95th percentile', [quantile(errors, 0.5), quantile(errors, 0.95)]);
    expect(quantile(errors, 0.5)).toBeLessThan(1);
    expect(quantile(errors, 0.95)).toBeLessThan(3);
    expect([codes(defined.summary), codes(measured.summary)]).toEqual([[], []]);

    const estimates = measured.gaze.numbers('mapping error [surface coord]');
    const held = errorsOf(measured.gaze, (row) => truth[row]).filter((error, row) => error <= estimates[row]);
    expect(held.length / truth.length).toBeGreaterThanOrEqual(0.9);
    expect(Math.max(...estimates)).toBeLessThan(2);
  });

  test('a real Neon frame fits to under 1.5 px', async () => {
    const json = JSON.parse(readFileSync(dataPath('markers/neon-screen.camera.json'), 'utf8'));
    const camera = { cameraMatrix: json.camera_matrix, distortionCoefficients: json.distortion_coefficients };
    const markers = await surface.detectMarkers(await Frame.read(dataPath('markers/neon-screen.png')), { camera });
    const summary = surface.summarize(await surface.findHomographies(markers, await surface.defineLayout(markers)));
    expect(summary.medianMarkerCount).toBe(4);
    figure('real frame: fit', summary.medianErrorPx);
    expect(summary.medianErrorPx).toBeLessThan(1.5);
  });

  test("Pupil Player's definition has its tags in the corners, the right way round", async () => {
    const { markers, surfaceName } = await surface.readLayout(
      dataPath('pupil-core/player-export-1.22/surface_definitions_v01'),
    );
    expect([surfaceName, markers.map(({ id }) => id)]).toEqual(['Surface 1', [1, 2, 3, 5]]);
    const rounded = markers[0].corners.map((corner) => corner.map((value) => Math.abs(Math.round(20 * value))));
    expect(rounded).toEqual([
      [0, 0],
      [2, 0],
      [2, 3],
      [0, 3],
    ]);
  });
});

describeWithData('pictures in real photos and video', () => {
  const photo = (name) =>
    Frame.read(
      dataPath(
        'photo-pairs',
        readdirSync(dataPath('photo-pairs')).find((file) => file.startsWith(name)),
      ),
    );

  test('seven of eight pairs are within 6 px on average, and none is over 15 px wrong', async () => {
    const means = [];
    for (const file of readdirSync(dataPath('photo-pairs')).filter((name) => name.endsWith('.csv'))) {
      const name = file.slice(0, -4);
      const points = await neon.openTable(dataPath('photo-pairs', file));
      const [ax, ay, x, y] = points.columns.map((column) => points.numbers(column));
      const located = await surface.locatePicture(await photo(`${name}-B`), await photo(`${name}-A`));
      const mapped = await surface.mapPoints(new BigInt64Array(x.length), { x, y }, located);
      means.push(ax.reduce((sum, _, i) => sum + Math.hypot(mapped.x[i] - ax[i], mapped.y[i] - ay[i]), 0) / x.length);
    }
    figure('photo pairs', means);
    expect(means.filter((mean) => mean <= 6).length).toBeGreaterThanOrEqual(7);
    expect(means.filter((mean) => mean > 15)).toEqual([]);
  });

  test('a part of one frame of an office stays in place, and a photo of a wall is not there', async () => {
    const scene = await (await opened(dataPath('neon/native-2.5-video'))).sceneVideo();
    const part = await (await scene.frame(80)).crop([500, 350, 600, 450]);
    const [located, absent] = await surface.locatePictures(scene, [part, await photo('graf-A')]);
    // The first frames are white, while the exposure settles.
    expect(surface.summarize(located).shareLocated).toBeGreaterThan(0.95);
    const { x, y } = await surface.mapPoints([scene.timestamps[80]], { x: [800], y: [575] }, located);
    expect(Math.hypot(x[0] - 300, y[0] - 225)).toBeLessThan(3);
    expect([absent.length, codes(absent)]).toEqual([0, ['NOT_LOCATED']]);
  });
});
