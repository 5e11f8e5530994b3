import { describe, expect, test } from 'vitest';
import { renderMarkerScene } from '../../../scripts/render-marker-scene.js';
import { CoordinateSystem, findMarkers, fromDistances, fromPositions } from '../../../ts/subpaths/calibration.js';
import * as plot from '../../../ts/subpaths/plot.js';
import { encode, Frame } from '../../../ts/subpaths/video.js';
import { expectError } from '../../support/errors.js';
import { seededRandom } from '../../support/random.js';
import { openForTest } from '../../support/video-fixtures.js';

const [WIDTH, HEIGHT] = [480, 360];
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const PAIRS = [
  [0, 1],
  [0, 2],
  [1, 3],
  [2, 3],
  [0, 3],
];

/** In pixels: a red disc of a dot's size, a red square on white, a red bar, and a black dot on white. */
function clutter(x, y) {
  if (Math.hypot(x - 240, y - 180) < 11 || (Math.abs(x - 240) < 70 && Math.abs(y - 250) < 9)) return [215, 30, 30];
  if (Math.abs(x - 180) < 22 && Math.abs(y - 130) < 22)
    return Math.max(Math.abs(x - 180), Math.abs(y - 130)) < 11 ? [215, 30, 30] : [235, 235, 235];
  if (Math.abs(x - 300) < 22 && Math.abs(y - 130) < 22)
    return Math.hypot(x - 300, y - 130) < 11 ? [20, 20, 20] : [235, 235, 235];
  return [110 + 25 * Math.sin(x / 9), 115 + 25 * Math.sin(y / 7), 105];
}

/** Markers near the four corners, in order from the top, at a random scale and size. */
function flatScene(seed, { backdrop = clutter, count = 4 } = {}) {
  const { uniform, normal } = seededRandom(seed);
  const pixels = [
    [70, 50],
    [400, 75],
    [60, 270],
    [410, 300],
  ]
    .slice(0, count)
    .map((place) => place.map((value) => value + 20 * uniform() - 10));
  const [resolution, origin, side] = [
    0.001 + 0.004 * uniform(),
    [600 * uniform() - 60, 450 * uniform() - 45],
    28 + 40 * uniform(),
  ];
  const image = renderMarkerScene({
    width: WIDTH,
    height: HEIGHT,
    toWorld: (x, y) => [x, y],
    markers: pixels,
    side,
    backdrop,
    noise: () => 8 * normal(),
  });
  const distances =
    count < 4
      ? []
      : PAIRS.map((between) => ({ between, distance: resolution * apart(pixels[between[0]], pixels[between[1]]) }));
  const originDistances = pixels.map((pixel, marker) => ({ marker, distance: resolution * apart(pixel, origin) }));
  return { image, pixels, resolution, origin, distances, originDistances };
}

const STORAGE = {
  'as rendered': async (image) => image,
  'from a JPEG': async (image) => Frame.read(await Frame.from(image).encode('jpeg', { quality: 70 })),
  'from 4:2:0 video': async (image) =>
    (await openForTest((await encode([{ ...image, time: 0 }], { quality: 60 })).blob)).frame(0),
};

describe.each(['redness', 'template'])('by %s, among noise and red clutter', (method) => {
  test.each(Object.keys(STORAGE))(
    '%s: markers within 0.5 px, resolution within 0.5%%, origin within 1 px',
    async (storage) => {
      for (let seed = 10; seed <= 14; seed++) {
        const { image, pixels, resolution, origin, distances, originDistances } = flatScene(seed);
        const system = await fromDistances(await STORAGE[storage](image), distances, { method, originDistances });
        expect(Math.max(...pixels.map((pixel, i) => apart(pixel, system.markers[i])))).toBeLessThan(0.5);
        expect(Math.abs(system.resolution / resolution - 1)).toBeLessThan(0.005);
        expect(apart(system.origin, origin)).toBeLessThan(1);
        expect(codes(system).filter((code) => code !== 'MARKERS_LEVEL')).toEqual([]);
      }
    },
  );

  test('the wrong number of markers is an error that says how many were found', async () => {
    const error = await expectError(
      findMarkers(flatScene(1, { count: 3 }).image, { method }),
      'NOT_FOUND',
      /Found 3 markers, not 4: at \(/,
    );
    expect(error.details.markers).toHaveLength(3);
    await expectError(
      findMarkers(flatScene(1).image, { method, markerCount: 3 }),
      'NOT_FOUND',
      /Found 4 markers, not 3/,
    );
    await expectError(
      findMarkers({ format: 'GRAY', width: 9, height: 9, data: new Uint8Array(81) }, { method }),
      'NOT_FOUND',
      /Found 0 markers, not 4/,
    );
  });

  test('an ROI limits the search, and positions stay those of the frame', async () => {
    const { image, pixels } = flatScene(2);
    const {
      markers: [{ x, y }],
    } = await findMarkers(image, { method, markerCount: 1, roi: [341, 231, 139, 129] });
    expect(apart([x, y], pixels[3])).toBeLessThan(0.5);
  });
});

test.each([
  { minRedness: 0.95 },
  { maxDistance: 4 },
  { method: 'template', threshold: 0.999 },
  { method: 'template', minSize: 8, maxSize: 9 },
  { method: 'template', minSize: 150, maxSize: 160 },
])('the options %o rule the markers out', async (options) => {
  await expectError(findMarkers(flatScene(1).image, options), 'NOT_FOUND', /Found 0/);
});

test('a red dot on a pale wall is told from markers by their squares', async () => {
  const { image } = flatScene(3, {
    backdrop: (x, y) => (Math.hypot(x - 240, y - 180) < 11 ? [205, 30, 30] : [180, 180, 180]),
  });
  expect(codes(await findMarkers(image))).toContain('DOTS_IGNORED');
});

test('a red speck on a white label is told from markers by its size', async () => {
  const label = (x, y) =>
    Math.hypot(x - 240, y - 180) < 2.6
      ? [205, 30, 30]
      : Math.max(Math.abs(x - 240), Math.abs(y - 180)) < 6
        ? [235, 235, 235]
        : [90, 90, 90];
  const image = renderMarkerScene({
    width: 300,
    height: 240,
    toWorld: (x, y) => [x, y],
    markers: [
      [60, 60],
      [120, 150],
    ],
    side: 50,
    backdrop: label,
  });
  expect((await findMarkers(image, { markerCount: 2 })).warnings).toEqual([
    { code: 'DOTS_IGNORED', message: expect.stringMatching(/far smaller.*\(240, 180\)/) },
  ]);
});

test('level markers are numbered from the left, with a warning', async () => {
  const markers = [
    [40, 30.4],
    [120, 30],
  ];
  const found = await findMarkers(
    renderMarkerScene({
      width: 160,
      height: 60,
      toWorld: (x, y) => [x, y],
      markers,
      side: 40,
      backdrop: () => [60, 60, 60],
    }),
    { markerCount: 2 },
  );
  expect([found.markers.map(({ x }) => Math.round(x)), codes(found)]).toEqual([[40, 120], ['MARKERS_LEVEL']]);
});

describe('from given markers', () => {
  const blank = { format: 'GRAY', width: 100, height: 100, data: new Uint8Array(1e4) };
  const markers = [
    [10, 10],
    [70, 10],
    [10, 90],
  ];
  const one = [{ between: [0, 1], distance: 6 }];
  const two = [0, 1].map((marker) => ({ marker, distance: 5 }));

  test('two distances leave two origins, and the guess chooses', async () => {
    for (const [originGuess, y, otherY] of [
      [undefined, -30, 50],
      [[50, 90], 50, -30],
    ]) {
      const system = await fromDistances(blank, one, { markers, originDistances: two, originGuess });
      expect(codes(system)).toEqual(['AMBIGUOUS_ORIGIN']);
      expect(apart(system.origin, [40, y]) + apart(system.otherOrigin, [40, otherY])).toBeLessThan(1e-6);
    }
  });

  test('a third distance overrules the guess', async () => {
    const system = await fromDistances(blank, one, {
      markers,
      originDistances: [...two, { marker: 2, distance: 5 }],
      yAxis: 'up',
    });
    expect([codes(system), system.otherOrigin, system.resolutionError]).toEqual([[], undefined, NaN]);
    expect(apart(system.toWorld([50, 30]), [1, 2])).toBeLessThan(1e-6);
    expect(apart(system.toPixel([1, 2]), [50, 30])).toBeLessThan(1e-6);
  });

  test('the resolution is the least-squares slope, with its standard error', async () => {
    const system = await fromDistances(
      blank,
      [
        { between: [0, 1], distance: 6.04 },
        { between: [0, 2], distance: 7.97 },
      ],
      { markers },
    );
    // The residuals 0.04 and -0.03 are orthogonal to the lengths 60 and 80, so the error is 0.05 / 100.
    expect(system.resolution).toBeCloseTo(0.1, 12);
    expect(system.resolutionError).toBeCloseTo(0.0005, 12);
    const { x, y } = system.toWorld({ x: [10, NaN], y: [20, 0] });
    expect([x[0], y[0], x[1]]).toEqual([expect.closeTo(1), expect.closeTo(2), NaN]);
  });

  test('measurements that disagree are warned of', async () => {
    expect(codes(await fromDistances(blank, [...one, { between: [0, 2], distance: 9 }], { markers }))).toEqual([
      'DISTANCES_DISAGREE',
    ]);
    const originDistances = two.map(({ marker }) => ({ marker, distance: 2 }));
    expect(codes(await fromDistances(blank, one, { markers, originDistances }))).toEqual(['DISTANCES_DISAGREE']);
    const five = [...markers, [70, 90], [40, 50]];
    expect(codes(await fromPositions(blank, five.with(4, [45, 50]), { markers: five }))).toEqual([
      'POSITIONS_DISAGREE',
    ]);
  });

  test.each([
    [() => fromDistances(blank, [], { markers }), /at least one/],
    [
      () => fromDistances(blank, [{ between: [1, 3], distance: 1 }], { markers }),
      /marker 3, but the markers are numbered 0 to 2/,
    ],
    [() => fromDistances(blank, [{ between: [1, 1], distance: 1 }], { markers }), /different places/],
    [() => fromDistances(blank, [{ between: [0, 1] }], { markers }), /distances\[0\].distance is missing/],
    [() => fromDistances(blank, one, { markers, originDistances: [two[0]] }), /two different markers/],
    [() => fromDistances(blank, one, { threshold: 0.5 }), /threshold is for the method "template"/],
    [() => fromPositions(blank, markers), /four markers at least/],
    [() => CoordinateSystem.fromJSON({ more: 1 }), /formatVersion must be/],
  ])('misuse %# is refused', (work, message) => expectError(work, 'INVALID_INPUT', message));

  test('a saved system from a later release is refused as such', () =>
    expectError(() => CoordinateSystem.fromJSON({ formatVersion: 2, more: 1 }), 'UNSUPPORTED_FORMAT', /version 2/));
});

describe('under perspective', () => {
  // The plane's y runs up, and its right side is further away.
  const toPixel = ([x, y]) => [240 + (420 * (x - 0.5)) / (1 + 0.5 * x), 180 - (420 * (y - 0.3)) / (1 + 0.5 * x)];
  const toWorld = (u, v) => {
    const x = (u - 240 + 210) / (420 - 0.5 * (u - 240));
    return [x, 0.3 - ((v - 180) * (1 + 0.5 * x)) / 420];
  };
  const positions = [
    [0.1, 0.6],
    [1, 0.6],
    [1, 0],
    [0.1, 0],
  ];
  const { normal } = seededRandom(9);
  const image = renderMarkerScene({
    width: WIDTH,
    height: HEIGHT,
    toWorld,
    markers: positions,
    side: 0.13,
    backdrop: () => [90, 100, 110],
    noise: () => 5 * normal(),
  });

  test.each(['redness', 'template'])('four positions map the whole plane, by %s', async (method) => {
    const system = await fromPositions(image, positions, { method });
    for (const point of [
      [0.5, 0.3],
      [0.2, 0.1],
      [0.9, 0.55],
      [0, 0],
    ]) {
      expect(apart(system.toPixel(point), toPixel(point))).toBeLessThan(0.5);
      expect(apart(system.toWorld(toPixel(point)), point)).toBeLessThan(0.002);
    }
    expect(system.toWorld([1200, 180])).toEqual([NaN, NaN]);
  });

  test('the rectified picture has the markers upright and to scale, also after JSON', async () => {
    const system = CoordinateSystem.fromJSON(JSON.parse(JSON.stringify(await fromPositions(image, positions))));
    const { frame, system: rectified } = await system.rectify(image, {
      bounds: [0, -0.1, 1.1, 0.7],
      resolution: 0.0025,
    });
    expect([frame.width, frame.height]).toEqual([440, 320]);
    const { markers } = await findMarkers(frame);
    [
      [39.5, 39.5],
      [399.5, 39.5],
      [39.5, 279.5],
      [399.5, 279.5],
    ].forEach((pixel, i) => expect(apart([markers[i].x, markers[i].y], pixel)).toBeLessThan(0.5));
    expect(apart(rectified.origin, [-0.5, 279.5])).toBeLessThan(1e-6);
    await expectError(system.rectify(frame), 'INVALID_INPUT', /440×320, but the coordinate system is for 480×360/);
  });

  test('positions in a crossed order are rejected', async () => {
    await expectError(
      fromPositions(image, [positions[1], positions[0], positions[2], positions[3]]),
      'FIT_REJECTED',
      /No view of a plane/,
    );
  });

  test('the plot holds the picture, the grid and the origin, and a unit stays text', async () => {
    const svg = await plot.coordinateSystem(image, await fromPositions(image, positions, { unit: '<m>' }));
    for (const part of ['href="data:image/png', '>origin<', '>0.4 &#60;m&#62;<']) expect(svg).toContain(part);
    expect(await plot.frame(Frame.from(image, { index: 3, time: 0.1 }), { roi: [1, 2, 30, 40] })).toMatch(
      /stroke="red".*Frame 3, at 0.100 s/,
    );
  });
});
