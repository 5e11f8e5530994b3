import { encode } from '@msgpack/msgpack';
import { describe, expect, test } from 'vitest';
import * as surface from '../../../ts/subpaths/surface.js';
import { expectError } from '../../support/errors.js';
import { detectionsSeen, errorsOf, gazeSeen, seenBy } from '../../support/head.js';
import { codes, largestDifference, LAYOUT, range, squareOf } from '../../support/surface.js';

const SCREEN = [
  [0, 0],
  [1920, 0],
  [1920, 1080],
  [0, 1080],
];
const FRAMES = range(0, 20);
/** From well to one side, so that the screen is far from a rectangle in every frame. */
const head = (frame) => ({ x: 30 * frame - 300, y: 300 + 10 * frame, yaw: 0.45 - 0.01 * frame, roll: 0.1 });
const seen = (layout = LAYOUT, noise = 0.1) => detectionsSeen(FRAMES, head, layout, noise);
const names = ({ markers }) => markers.map(({ id }) => id);
const extra = (id, more) => ({ 'marker name': `36h11_${id}`, size: 160, 'center x': 600, 'center y': 540, ...more });

/** How far the corners are from those of the true layout, whose markers reach from 40 to 1880 and 1040. */
const miss = (layout, real = LAYOUT, [origin, scale] = [40, 1]) =>
  largestDifference(
    layout.markers.flatMap(({ corners }) => corners.flat()),
    real
      .flatMap(squareOf)
      .flat()
      .map((value) => (value - origin) * scale),
  );

describe('a layout from the video alone', () => {
  test('has the true shape, upright, in hundredths of a marker', async () => {
    const layout = await surface.defineLayout(await seen());
    expect(miss(layout, LAYOUT, [40, 100 / 160])).toBeLessThan(1);
    expect(largestDifference(layout.surfaceSize, [1150, 625])).toBeLessThan(1);
    expect(layout.warnings).toEqual([]);
  });

  test('is upright as the wearer saw it, though the markers hang upside down', async () => {
    const layout = await surface.defineLayout(await seen(LAYOUT.map((row) => ({ ...row, turns: 2 }))), {
      markerSize: 160,
    });
    expect(largestDifference(layout.markers[0].corners[0], [160, 160])).toBeLessThan(1.5);
  });

  test("takes its unit from one marker's size, or from the surface's", async () => {
    const real = LAYOUT.with(1, { ...LAYOUT[1], size: 120 });
    const markers = await seen(real);
    expect(
      miss(await surface.defineLayout(markers, { markerSize: 120, measuredMarker: '36h11_1' }), real),
    ).toBeLessThan(2.5);
    expect(miss(await surface.defineLayout(markers, { surfaceSize: [920, 500] }), real, [40, 0.5])).toBeLessThan(0.5);
    expect(codes(await surface.defineLayout(markers, { surfaceSize: [1920, 1200] }))).toEqual(['SURFACE_STRETCHED']);
  });

  test("with the screen's corners in one frame, maps another recording into its pixels, also after saving", async () => {
    const corners = SCREEN.map((corner) => seenBy(head(7), corner));
    const layout = await surface.defineLayout(await seen(), { corners, cornersFrame: 7, surfaceSize: [1920, 1080] });
    const other = () => ({ x: 1500, yaw: -0.3 });
    for (const saved of [(await surface.layoutTable(layout)).toCsv(), JSON.stringify(layout)]) {
      const read = await surface.readLayout(new Blob([saved]));
      expect(read).toEqual(layout);
      const found = await surface.findHomographies(await detectionsSeen([0], other, LAYOUT), read);
      expect(
        errorsOf(await surface.mapGaze(await gazeSeen([0], other, [700, 400]), found), () => [700, 400])[0],
      ).toBeLessThan(0.5);
    }
  });

  test('leaves out a marker that stands off the plane, one that moves, and one that is only seen alone', async () => {
    const real = (frame) =>
      frame === 19
        ? [extra(9)]
        : [...LAYOUT, extra(7, { z: -200 }), extra(8, { 'center x': frame < 14 ? 1300 : 1340 })];
    const layout = await surface.defineLayout(await seen(real), { markerSize: 160 });
    expect(names(layout)).toEqual([0, 1, 2, 3, 4, 5]);
    expect(miss(layout)).toBeLessThan(1.5);
    expect(layout.warnings).toEqual([
      {
        code: 'MARKER_LEFT_OUT',
        message: expect.stringMatching(/36h11_7 lies off.*36h11_8 lies off.*36h11_9 was never seen together/),
      },
    ]);
  });

  test('joins markers that no frame shows all at once', async () => {
    const halves = (frame) => (frame % 2 ? [0, 1, 3, 4] : [1, 2, 4, 5]).map((id) => LAYOUT[id]);
    expect(miss(await surface.defineLayout(await seen(halves), { markerSize: 160 }))).toBeLessThan(1.5);
  });

  test('takes the markers that are named, and needs no more than one', async () => {
    const markers = await seen();
    expect(names(await surface.defineLayout(markers, { markers: ['36h11_4', '36h11_1'] }))).toEqual([1, 4]);
    expect(
      largestDifference((await surface.defineLayout(markers, { markers: ['36h11_4'] })).surfaceSize, [100, 100]),
    ).toBeLessThan(1e-6);
  });

  test('refuses what cannot be right', async () => {
    const markers = await seen();
    const corners = SCREEN.map((corner) => seenBy(head(0), corner));
    for (const [options, message] of [
      [{ markers: ['36h11_30'] }, /36h11_30 was never detected/],
      [{ corners: corners.toReversed() }, /must go clockwise/],
      [{ corners, cornersFrame: 99 }, /cannot be located in frame 99/],
      [{ markerSize: 1, surfaceSize: [1, 1] }, /not both/],
    ])
      await expectError(surface.defineLayout(markers, options), 'INVALID_INPUT', message);
    await expectError(surface.defineLayout(markers.filter(() => false)), 'FIT_REJECTED', /No marker was detected/);
  });
});

describe('a layout of several surfaces', () => {
  /** As Pupil Capture has it: y up, and corners anticlockwise from the top right. */
  const pupilSurface = (name, rows, size, more) => ({
    version: 1,
    name,
    real_world_size: size,
    reg_markers: rows.map((row) => ({
      uid: `apriltag_v3:tag36h11:${row['marker name'].slice(6)}`,
      verts_uv: [1, 0, 3, 2].map((i) => [squareOf(row)[i][0] / 1920, 1 - squareOf(row)[i][1] / 1080]),
    })),
    ...more,
  });
  const definitions = (...surfaces) => encode({ surfaces });
  const two = definitions(
    pupilSurface('Screen', LAYOUT, { x: 1920, y: 1080 }),
    pupilSurface('Desk', LAYOUT.slice(0, 2), { x: 1, y: 1 }),
  );

  test("is read from Pupil Core's definitions, and from the table made of those", async () => {
    const layouts = await surface.readLayouts(two);
    expect(layouts.map(({ surfaceName, surfaceSize }) => [surfaceName, surfaceSize])).toEqual([
      ['Screen', [1920, 1080]],
      ['Desk', [1, 1]],
    ]);
    expect(miss(layouts[0], LAYOUT, [0, 1])).toBeLessThan(1e-9);
    expect(await surface.readLayouts(new Blob([(await surface.layoutTable(two)).toCsv()]))).toEqual(layouts);
    expect(codes(await surface.findHomographies(await seen(), two, { surface: 'Screen' }))).toEqual([]);
  });

  test('needs one to be chosen, and says what it cannot read', async () => {
    await expectError(surface.readLayout(two), 'INVALID_INPUT', /several surfaces: "Screen", "Desk"/);
    await expectError(surface.readLayout(two, { surface: 'Wall' }), 'NOT_FOUND', /It has "Screen", "Desk"/);
    const one = (more) => surface.readLayout(definitions(pupilSurface('A', LAYOUT, undefined, more)));
    await expectError(one({ version: 2 }), 'UNSUPPORTED_FORMAT', /version 2/);
    await expectError(one({ reg_markers: [{ uid: 'legacy:5' }] }), 'UNSUPPORTED_FORMAT', /legacy square markers/);
    await expectError(surface.readLayout(two.slice(0, 200)), 'CORRUPT_FILE', /msgpack/);
    await expectError(surface.readLayout(definitions()), 'INVALID_INPUT', /defines no surface/);
  });
});
