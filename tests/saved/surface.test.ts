// These files are as the first release wrote them, from scripts/render-screen-recording.ts. Never write them again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { neon, surface } from '../../ts/index.js';
import { decodeDerivative } from '../../ts/tracking/surface/derivatives/file.js';
import { expectError } from '../support/errors.js';
import { largestDifference } from '../support/surface.js';

const FOLDER = 'tests/fixtures/saved/surface';
const START_NS = 1_700_000_000_000_000_000n;
const camera = {
  cameraMatrix: [
    [430, 0, 369.5],
    [0, 430, 239.5],
    [0, 0, 1],
  ],
  distortionCoefficients: [-0.25, 0.06, 0, 0],
};

/**
 * The first frame shows the point (270, 150) of a screen of 960×540 at this pixel. The renderer draws its tags half a
 * unit right of and below their places in the layout, in whose coordinates the point is therefore (269.5, 149.5).
 */
async function expectTargetAt(expected, homographies, options) {
  const { x, y } = await surface.mapPoints([START_NS], { x: [270.8427], y: [176.8915] }, homographies, options);
  expect(largestDifference([x[0], y[0]], expected)).toBeLessThan(0.2);
}

test('saved homographies still start from undistorted pixels of their own lens', async () => {
  const homographies = await neon.openStream(`${FOLDER}/homographies.csv`);
  expect(homographies.toRows()[1]).toMatchObject({
    'timestamp [ns]': 1_700_000_000_050_000_000n,
    'frame index': 1,
    'homography (0,2)': -113.14050858710739,
    'marker count': 4,
    'reprojection error [px]': 0.1362042818080678,
    'pixel space': 'undistorted',
    lens: 'lens-85c14412',
  });
  await expectTargetAt([269.5, 149.5], homographies, { camera });
  await expectError(expectTargetAt([], homographies), 'INVALID_INPUT', /needs the camera model/);
  const other = { ...camera, distortionCoefficients: [] };
  await expectError(expectTargetAt([], homographies, { camera: other }), 'INVALID_INPUT', /another camera model/);
});

test('saved markers and a saved layout still locate the surface', async () => {
  const markers = await neon.openStream(`${FOLDER}/markers.csv`);
  expect([markers.length, markers.warnings]).toEqual([8, []]);
  expect(markers.toRows()[1]).toMatchObject({
    'timestamp [ns]': START_NS,
    'frame index': 0,
    'marker family': '36h11',
    'marker id': 1,
    'marker name': '36h11_1',
    'top left x [px]': 489.126382178619,
    'center y [px]': 169.96100110635723,
  });
  const layout = await surface.readLayout(`${FOLDER}/layout.json`);
  expect([layout.coordinateSystem, layout.markers.length, layout.markers[0]]).toEqual([
    'psychopy',
    4,
    {
      name: '36h11_0',
      family: '36h11',
      id: 0,
      corners: [
        [-446, 236],
        [-334, 236],
        [-334, 124],
        [-446, 124],
      ],
    },
  ]);
  const homographies = await surface.findHomographies(markers, layout, { camera });
  expect(homographies.warnings).toEqual([]);
  await expectTargetAt([-210.5, 120.5], homographies);
});

test('a derivative of format 1 is listed, and opens with its camera and metadata', async () => {
  const [{ name, path }] = await new surface.Derivatives(FOLDER).list();
  const fingerprint = '943cd14db8e7d0c7287aeea00e21c2891a9ffdedc8838cb07630f19f9a9aa330';
  const homographies = await decodeDerivative(new Uint8Array(readFileSync(path)), path, fingerprint);
  expect([name, [...homographies.timestamps]]).toEqual(['homographies', [START_NS, 1_700_000_000_050_000_000n]]);
  expect(homographies.toRows()[0]).toMatchObject({ 'homography (0,0)': 1.2617701610932124, lens: 'lens-85c14412' });
  expect(surface.summarize(homographies)).toMatchObject({ framesRead: 2, shareLocated: 1 });
  await expectTargetAt([269.5, 149.5], homographies);
});
