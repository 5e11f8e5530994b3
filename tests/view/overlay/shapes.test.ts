import { describe, expect, test } from 'vitest';
import * as overlay from '../../../ts/subpaths/overlay.js';
import { Stream, Table } from '../../../ts/table/index.js';
import { expectError } from '../../support/errors.js';

const ns = (...ms) => BigInt64Array.from(ms, (value) => BigInt(value * 1e6));
const VIDEO = { width: 800, height: 600, frameCount: 4, timestamps: ns(0, 40, 80, 120) };
const ofKind = (drawing, kind) => drawing.filter((shape) => shape.kind === kind);
const texts = (drawing) => ofKind(drawing, 'text').map(({ text }) => text);
const shifted = (points) => points.map(([x, y]) => [x + 100, y]);

describe('gaze', () => {
  const samples = new Stream({
    'timestamp [ns]': ns(0, 30, 35, 45, 50, 115),
    'gaze x [px]': [1, 10, NaN, 20, 60, NaN],
    'gaze y [px]': [2, 5, NaN, 5, 5, NaN],
  });

  test('is the mean of the samples around a frame, and absent where there are none', () => {
    const gaze = overlay.gaze(VIDEO, samples, { circleRadius: 9, color: '#00ff00' });
    expect(gaze.at(1).at(-1)).toMatchObject({ kind: 'circle', x: 30, y: 5, radius: 9, stroke: '#00ff00' });
    expect(gaze.at(0, shifted).at(-1)).toMatchObject({ x: 101, y: 2 });
    expect([gaze.at(2), gaze.at(3)]).toEqual([[], []]);
  });

  test('needs a video on the same clock, and one of its frames', async () => {
    await expectError(
      () => overlay.gaze({ ...VIDEO, timestamps: undefined }, samples),
      'INVALID_INPUT',
      /video with timestamps/,
    );
    await expectError(
      () => overlay.gaze({ ...VIDEO, timestamps: ns(900, 940, 980, 1020) }, samples),
      'INVALID_INPUT',
      /no time in common/,
    );
    await expectError(() => overlay.gaze(VIDEO, samples).at(4), 'INVALID_INPUT', /from 0 to 3/);
  });
});

describe('a scanpath', () => {
  const table = new Table({
    'frame index': [2, 2, 2, 2, 2],
    'fixation id': [1, 2, 3, 4, 5],
    'fixation x [px]': [10, 20, NaN, 40, 50],
    'fixation y [px]': [1, 2, NaN, 4, 5],
    'fixation status': ['tracked', 'tracked', 'lost', 'tracked', 'active'],
  });
  const at = (options?) => overlay.scanpath(VIDEO, table, options).at(2);

  test('joins only fixations that followed each other, and marks the one under way', () => {
    const lines = ofKind(at({ color: '#0000ff' }), 'path').filter(({ stroke }) => stroke === '#0000ff');
    expect(lines.map(({ points, lineWidth }) => [points.flat(), lineWidth])).toEqual([
      [[10, 1, 20, 2], 2],
      [[40, 4, 50, 5], 2],
    ]);
    expect(
      ofKind(at({ activeColor: '#ff0000' }), 'circle').map(({ fill, radius }) => [fill === '#ff0000', radius]),
    ).toEqual([
      [false, 10],
      [false, 10],
      [false, 10],
      [true, 10],
    ]);
    expect(overlay.scanpath(VIDEO, table).at(1)).toEqual([]);
  });

  test('follows its options, and is plain data', () => {
    expect(texts(at({ maxFixations: 3 }))).toEqual(['2', '4', '5']);
    expect(at({ lineWidth: 0, showIds: false, circleRadius: 3 }).map(({ radius }) => radius)).toEqual([3, 3, 3, 3]);
    expect(ofKind(at({ textSize: 31 }), 'text')[0].size).toBe(31);
    expect(JSON.parse(JSON.stringify(at()))).toEqual(at());
  });
});

describe('detections', () => {
  const places = {
    'top left': [0, 0],
    'top right': [8, 0],
    'bottom right': [8, 6],
    'bottom left': [0, 6],
    center: [4, 3],
  };
  const corners = Object.fromEntries(
    Object.entries(places).flatMap(([name, [x, y]]) => [
      [`${name} x [px]`, [x, x]],
      [`${name} y [px]`, [y, y]],
    ]),
  );
  const markers = (families, more = {}) =>
    new Table({
      'frame index': [1, 1],
      'marker family': families,
      'marker id': [7, 9],
      'marker name': [`${families[0]}_7`, `${families[1]}_9`],
      ...corners,
      ...more,
    });

  test('are outlined, and named in full only among several families', () => {
    const drawing = overlay.detections(VIDEO, markers(['36h11', '36h11'])).at(1, shifted);
    expect(drawing[0]).toMatchObject({
      points: [
        [100, 0],
        [108, 0],
        [108, 6],
        [100, 6],
      ],
      closed: true,
      stroke: '#ff00ff',
    });
    expect(ofKind(drawing, 'text').map(({ text, x, y }) => [text, x, y])).toEqual([
      ['7', 104, 3],
      ['9', 104, 3],
    ]);
    expect(texts(overlay.detections(VIDEO, markers(['36h11', '4x4_50'])).at(1))).toEqual(['36h11_7', '4x4_50_9']);
    expect(texts(overlay.detections(VIDEO, markers(['a', 'b']), { showIds: false }).at(1))).toEqual([]);
    expect(ofKind(overlay.detections(VIDEO, markers(['a', 'b']), { textSize: 31 }).at(1), 'text')[0].size).toBe(31);
  });

  test('from another video are refused', async () => {
    await expectError(
      () => overlay.detections(VIDEO, markers(['a', 'a'], { 'frame index': [1, 4] })),
      'INVALID_INPUT',
      /Row 1 .* frame 4, but the video's frames are 0 to 3/,
    );
    await expectError(
      () => overlay.detections(VIDEO, markers(['a', 'a'], { 'timestamp [ns]': ns(40, 80) })),
      'INVALID_INPUT',
      /Row 1 .* that frame was taken at/,
    );
  });
});

describe('the view from above', () => {
  function poses(positions, rotation) {
    const columns = (name, unit, rows) =>
      ['x', 'y', 'z'].map((axis, i) => [`${name} ${axis} [${unit}]`, rows.map((row) => row[i])]);
    return new Table(
      Object.fromEntries([
        ['frame index', [0, 1]],
        ...columns('camera', 'm', positions),
        ...columns('rotation vector', 'rad', [rotation, rotation]),
      ]),
    );
  }
  test('has a trail of trailFrames', () => {
    const table = poses(
      [
        [0, 0, -1],
        [0.5, 0, -1],
      ],
      [0, 0, 0],
    );
    const points = (options) =>
      ofKind(overlay.cameraPose(VIDEO, table, options).at(1), 'path').flatMap((path) => path.points).length;
    expect(points({ trailFrames: 0 })).toBeLessThan(points({ trailFrames: 5 }));
  });

  function cameraIn(drawing) {
    const [[x, y], left, right] = drawing.at(-2).points;
    return { x, y, degrees: (Math.atan2(2 * y - left[1] - right[1], left[0] + right[0] - 2 * x) * 180) / Math.PI };
  }

  test.each([
    // Turning the world by -30° about y, which points down, is turning the camera 30° to the right.
    [
      'y down',
      [
        [0, 0, -2],
        [1, 0, -1],
      ],
      [0, -Math.PI / 6, 0],
      'From above: x →, z ↑',
      60,
    ],
    // A quarter turn about x takes the world's y to the camera's z, and the world's z to the camera's top.
    [
      'z up',
      [
        [0, -2, 1.7],
        [1, -1, 1.7],
      ],
      [Math.PI / 2, 0, 0],
      'From above: x →, y ↑',
      90,
    ],
  ])('finds which way is up in a world with %s', (_, positions, rotation, caption, degrees) => {
    const pose = overlay.cameraPose(VIDEO, poses(positions, rotation));
    const [first, second] = [cameraIn(pose.at(0)), cameraIn(pose.at(1))];
    expect(texts(pose.at(0))[0]).toBe(caption);
    expect(second.degrees).toBeCloseTo(degrees);
    // The step of 1 m right and 1 m forward, against the scale bar.
    const [[from], [to]] = pose.at(0)[5].points;
    const perMetre = (to - from) / parseFloat(texts(pose.at(0))[1]);
    expect([second.x - first.x, first.y - second.y]).toEqual([expect.closeTo(perMetre), expect.closeTo(perMetre)]);
    expect(ofKind(pose.at(2), 'circle')).toEqual([]);
  });

  test('keeps the room inside its panel, in any corner', () => {
    const options = {
      roomCorners: [
        [-4, -9],
        [4, -9],
        [4, 0],
        [-4, 0],
      ],
      graphSize: [200, 100],
      corner: 'bottom right',
    };
    const points = ofKind(
      overlay
        .cameraPose(
          VIDEO,
          poses(
            [
              [0, 0, -2],
              [1, 0, -1],
            ],
            [0, 0, 0],
          ),
          options,
        )
        .at(1),
      'path',
    ).flatMap((path) => path.points);
    expect(points.length).toBeGreaterThan(15);
    expect(points.filter(([x, y]) => !(x > 590 && x < 800 && y > 490 && y < 600))).toEqual([]);
  });
});
