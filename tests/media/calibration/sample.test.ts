import { expect, test } from 'vitest';
import { trilaterate } from '../../../ts/media/calibration/geometry.js';
import { findMarkers, fromPositions } from '../../../ts/subpaths/calibration.js';
import { markerPhoto } from '../../../ts/subpaths/sample.js';
import { Frame } from '../../../ts/subpaths/video.js';
import { expectError } from '../../support/errors.js';
import { expectClose } from '../../support/numbers.js';

const POSITIONS = [
  [0.1, 0.7],
  [1, 0.6],
  [0.9, 0.2],
  [0.2, 0.1],
];
const photo = async (options?) => Frame.read(await markerPhoto(options));

test.each([
  [false, [240, 200]],
  // (600 x + 50, 70 x − 470 y + 385) / (0.3 x + 1)
  [true, [350 / 1.15, 232 / 1.15]],
])('the sample photo has its markers where it says (angled: %s)', async (angled, pixel) => {
  const system = await fromPositions(await photo({ angled }), POSITIONS);
  // Perspective moves the middle of a dot's outline by a fifth of a pixel.
  expectClose(system.toPixel([0.5, 0.4]), pixel, 0.3);
});

test('dots on a grey wall alone are taken, with a warning', async () => {
  const wall = Frame.from({ format: 'RGB', width: 60, height: 60, data: new Uint8Array(3 * 60 * 60).fill(60) });
  const dotted = await wall.draw([{ kind: 'circle', x: 30, y: 25, radius: 8, fill: '#d21e1e' }]);
  const { markers, warnings } = await findMarkers(dotted, { markerCount: 1 });
  expectClose([markers[0].x, markers[0].y], [30, 25], 0.1);
  expect(warnings.map(({ code }) => code)).toEqual(['MARKERS_NOT_ON_WHITE']);
});

test('maxIterations refines the centre of a dot that is red on one side only', async () => {
  const dot = { kind: 'circle', x: 80, y: 80 };
  const frame = await (
    await photo()
  ).draw([
    { ...dot, radius: 12, fill: '#505050' },
    { ...dot, x: 82, radius: 9.5, fill: '#d21e1e' },
  ]);
  const miss = async (maxIterations) => Math.abs((await findMarkers(frame, { maxIterations })).markers[0].x - 80);
  expect(await miss(10)).toBeLessThan(await miss(1));
});

test('maxVariance refuses a match whose place is less sharp', async () => {
  const [frame, options] = [await photo(), { method: 'template', roi: [40, 40, 80, 80], markerCount: 1 }];
  expect((await findMarkers(frame, options)).markers).toHaveLength(1);
  await expectError(findMarkers(frame, { ...options, maxVariance: 0.01 }), 'NOT_FOUND', /Found 0 markers/);
});

test.each([
  [
    'apart',
    [
      [0, 0, 20],
      [60, 0, 30],
    ],
    [25, 0],
    5,
  ],
  [
    'apart on a slant',
    [
      [0, 0, 20],
      [36, 48, 30],
    ],
    [15, 20],
    5,
  ],
  [
    'one within the other',
    [
      [0, 0, 100],
      [30, 40, 10],
    ],
    [48, 64],
    20,
  ],
])('the origin from circles that are %s misses both alike', async (_, circles, point, miss) => {
  const found = await trilaterate(circles);
  expect(found).toHaveLength(1);
  expectClose([...found[0].point, found[0].rmsMiss], [...point, miss], 1e-4);
});
