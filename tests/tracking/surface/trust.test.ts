// What keeps a wrong position from looking sound, on exact geometry with no video.
import { describe, expect, test } from 'vitest';
import * as neon from '../../../ts/subpaths/neon.js';
import * as plot from '../../../ts/subpaths/plot.js';
import * as surface from '../../../ts/subpaths/surface.js';
import { expectError } from '../../support/errors.js';
import { at, detectionsSeen, errorsOf, gazeSeen, LENS, shrunk } from '../../support/head.js';
import { codes, detectionsOf, LAYOUT, quantile, range } from '../../support/surface.js';

const still = () => ({});
const TARGET = [1500, 700];
const ERROR = 'mapping error [surface coord]';
const locate = async (frames, head, real = LAYOUT, layout = real, options = undefined) =>
  surface.findHomographies(await detectionsSeen(frames, head, real), layout, options);

describe('frames in which the surface was not located', () => {
  const glance = (frame) => ({ yaw: frame > 5 && frame < 23 ? 0.55 * (1 - Math.cos(((frame - 5) * Math.PI) / 9)) : 0 });
  const located = [...range(0, 8), ...range(21, 30)];
  const samples = range(0, 116).map((i) => i / 4);

  test('give NaN where the head turned away and back', async () => {
    const gaze = await surface.mapGaze(await gazeSeen(samples, glance, TARGET), await locate(located, glance));
    const errors = errorsOf(gaze, () => TARGET);
    expect(samples.filter((_, i) => Number.isNaN(errors[i]))).toEqual(
      samples.filter((frame) => frame > 7 && frame < 21),
    );
    expect(errors.filter((error, i) => error > gaze.numbers(ERROR)[i])).toHaveLength(0);
    expect(gaze.numbers('bridged').includes(1)).toBe(false);
  });

  test('are blended and marked where it moved evenly, with an error that grows toward the middle', async () => {
    const drift = (frame) => ({ yaw: 0.002 * frame });
    const gaze = await surface.mapGaze(
      await gazeSeen([6.5, 7, 10, 14, 21], drift, TARGET),
      await locate(located, drift),
    );
    expect([...gaze.numbers('bridged')]).toEqual([0, 0, 1, 1, 0]);
    expect(Math.max(...errorsOf(gaze, () => TARGET))).toBeLessThan(1);
    const [, end, near, middle] = gaze.numbers(ERROR);
    expect(end < near && near < middle).toBe(true);
  });

  test('count as such where the camera dropped them, though the indices run on', async () => {
    const found = await locate(located, glance);
    const renumbered = found.withColumns({ 'frame index': range(0, found.length) });
    const { x } = await surface.mapPoints([at(14)], { x: [800], y: [600] }, renumbered);
    expect([...x]).toEqual([NaN]);
  });

  test('are a warning when they are most frames', async () => {
    for (const [framesRead, expected] of [
      [8, []],
      [9, ['FEW_FRAMES_LOCATED']],
    ]) {
      const seen = await detectionsSeen(range(0, 4), still, LAYOUT);
      const markers = seen.withColumns({}, { metadata: { framesRead, rowCount: seen.length } });
      expect(codes(await surface.findHomographies(markers, LAYOUT))).toEqual(expected);
    }
  });
});

describe('the error estimate', () => {
  const sway = (frame) => ({ yaw: 0.1 + 0.003 * frame });
  const targets = range(0, 40).map((i) => [100 + 43 * i, 100 + ((370 * i) % 900)]);
  const mapWith = async (layout, real, noise) => {
    const found = await surface.findHomographies(await detectionsSeen(range(0, 40), sway, real, noise), layout);
    const gaze = await surface.mapGaze(await gazeSeen(range(0, 40), sway, (frame) => targets[frame]), found);
    const errors = errorsOf(gaze, (row) => targets[row]);
    const estimates = gaze.numbers(ERROR);
    return {
      gaze,
      error: quantile(errors, 0.5),
      estimate: quantile(estimates, 0.5),
      held: errors.filter((error, i) => error <= estimates[i]).length / 40,
    };
  };
  const oneSide = [LAYOUT[0], LAYOUT[3]];

  test.each([
    ['six markers with noisy corners', LAYOUT, LAYOUT, 0.5, []],
    ['two on one side with noisy corners', oneSide, oneSide, 0.5, ['LARGE_MAPPING_ERROR']],
    ['two on one side that glare has shrunk', oneSide, shrunk(oneSide, 0.96), 0, ['LARGE_MAPPING_ERROR']],
  ])('holds the true error, and is of its size, for %s', async (_, layout, real, noise, warnings) => {
    const { gaze, error, estimate, held } = await mapWith(layout, real, noise);
    expect(held).toBeGreaterThanOrEqual(0.9);
    expect(estimate / error).toBeLessThan(6);
    expect(codes(gaze)).toEqual(warnings);
  });

  test('lasts in a saved table, and is NaN for one that states no support', async () => {
    const found = await locate([0, 1], still);
    const gaze = await gazeSeen([0.5], still, TARGET);
    const estimate = async (table) => (await surface.mapGaze(gaze, table, { camera: LENS })).numbers(ERROR)[0];
    expect(await estimate(await neon.openStream(new Blob([found.toCsv()])))).toBeCloseTo(await estimate(found), 6);
    expect(await estimate(found)).toBeGreaterThan(0);
    expect(await estimate(found.drop('support angle [deg]'))).toBeNaN();
  });
});

describe('markers that are mounted wrongly', () => {
  const corners = [0, 2, 3, 5].map((id) => LAYOUT[id]);
  const swapped = (layout, a, b) =>
    layout.map((row, i) => ({ ...row, 'marker name': layout[i === a ? b : i === b ? a : i]['marker name'] }));
  const turned = (layout, rotations) => layout.map((row, i) => ({ ...row, rotation: rotations[i] ?? 0 }));

  test.each([
    [
      'two of four turned',
      corners,
      turned(corners, [0, 90, 180]),
      ['MARKERS_TURNED'],
      /36h11_2 is turned by 270°.*36h11_3 is turned by 180°/,
    ],
    [
      'three of four turned',
      corners,
      turned(corners, [90, 180, 270]),
      ['MARKERS_TURNED'],
      /36h11_0 is turned by 270°.*_2 .* 180°.*_3 .* 90°/,
    ],
    ['two of four swapped', corners, swapped(corners, 2, 3), ['MARKERS_SWAPPED'], /36h11_5 and 36h11_3 are swapped/],
    [
      'one of six turned',
      LAYOUT,
      turned(LAYOUT, [0, 90]),
      ['MARKERS_TURNED', 'MISPLACED_MARKER'],
      /^36h11_1 is turned by 270°/,
    ],
  ])('are named, and gaze is right: %s', async (_, real, layout, expected, message) => {
    const found = await locate([0, 1, 2], still, real, layout);
    expect(codes(found)).toEqual(expected);
    expect(found.warnings[0].message).toMatch(message);
    expect(errorsOf(await surface.mapGaze(await gazeSeen([1], still, TARGET), found), () => TARGET)[0]).toBeLessThan(
      1e-3,
    );
  });

  test('one that strays in a single frame, and one that is never seen, are named too', async () => {
    const seen = (await detectionsSeen([0, 1, 2], still, LAYOUT.slice(0, 5))).toRows();
    const rows = seen.map((row, i) => [
      row['frame index'],
      row['marker name'],
      ['top left', 'top right', 'bottom right', 'bottom left'].map((name) => [
        row[`${name} x [px]`] + (i === 1 ? 25 : 0),
        row[`${name} y [px]`],
      ]),
    ]);
    const { warnings } = await surface.findHomographies(detectionsOf(rows), LAYOUT, { camera: LENS });
    expect(warnings).toEqual([
      { code: 'OUTLIER_MARKER', message: expect.stringContaining('36h11_1 (1 of 3 frames)') },
      { code: 'MARKER_NOT_SEEN', message: expect.stringContaining('36h11_5') },
    ]);
    // No one pair of markers can be counted on to hold the stray one, but some seed draws it first.
    const counts = [];
    for (const maxIterations of [1, 2000]) {
      const fits = range(0, 8).map((seed) =>
        surface.findHomographies(detectionsOf(rows.slice(0, 5)), LAYOUT, {
          camera: LENS,
          method: 'ransac',
          threshold: 0.5,
          maxIterations,
          seed,
        }),
      );
      counts.push(Math.min(...(await Promise.all(fits)).map((found) => found.numbers('marker count')[0] ?? 0)));
    }
    expect(counts).toEqual([0, 4]);
  });
});

test.each([
  [
    'inside the picture',
    0.6,
    [{ code: 'LENS_POLE', message: expect.stringMatching(/about 5[34]\d px from its centre/) }],
  ],
  ['outside it', 1.6, []],
])('a lens model with a pole %s', async (_, radius, expected) => {
  const k = -1 / radius ** 2;
  const camera = { ...LENS, distortionCoefficients: [0.9999 * k, 0, 0, 0, 0, k, 0, 0] };
  const found = await locate([0], still, LAYOUT, LAYOUT, { camera, threshold: 30 });
  expect(found.warnings.filter(({ code }) => code === 'LENS_POLE')).toEqual(expected);
});

describe('blinks and samples that were not worn', () => {
  const gaze = new neon.Stream({
    'timestamp [ns]': range(0, 5).map(at),
    'gaze x [surface coord]': [500, 500, 900, 1400, 500],
    'gaze y [surface coord]': [500, 500, 500, 500, 500],
    'blink id': [NaN, NaN, 1, NaN, NaN],
    worn: [1, 1, 1, 0, 1],
  });
  const fixations = new neon.Events({
    'start timestamp [ns]': [at(0)],
    'end timestamp [ns]': [at(5)],
    'fixation id': [1],
  });

  test.each([
    [{}, 500, 0.4, '3 of 5 samples (2 left out'],
    [{ keepBlinks: true }, 600, 0.2, '4 of 5 samples (1 left out'],
    [{ keepUnworn: true }, 725, 0.2, '4 of 5 samples (1 left out'],
    [{ keepBlinks: true, keepUnworn: true }, 760, 0, '5 of 5 samples<'],
  ])('with %j', async (options, x, leftOut, title) => {
    expect((await surface.mapFixations(fixations, gaze, options)).toRows()[0]).toMatchObject({
      'fixation x [surface coord]': x,
      'share left out': leftOut,
      'share mapped': 1 - leftOut,
    });
    expect(await plot.surfaceHeatmap(gaze, LAYOUT, options)).toContain(title);
  });

  test('leave no trace in the heatmap', async () => {
    const clean = gaze.filter((row) => row !== 2 && row !== 3);
    const [all, kept] = await Promise.all(
      [gaze, clean].map((table) => plot.surfaceHeatmap(table, LAYOUT, { title: 'Gaze' })),
    );
    expect(all).toBe(kept);
  });
});

describe.each([
  ['recordings', 'recording id', ['a', 'b']],
  ['clocks', 'clock index', [0, 1]],
])('two %s over the same times', (_, column, labels) => {
  const heads = [() => ({ yaw: 0.2 }), () => ({ yaw: -0.2 })];
  const targets = [TARGET, [300, 400]];
  const pooled = (tables, Type = neon.Stream, options = {}) => {
    const rows = tables.flatMap((table, i) => table.toRows().map((row) => ({ ...row, [column]: labels[i] })));
    return new Type(
      Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])])),
      options,
    );
  };
  const pooledGaze = async () =>
    pooled(await Promise.all(heads.map((head, i) => gazeSeen([0.5, 1.5], head, targets[i]))));

  test('are each located and mapped by themselves', async () => {
    const markers = pooled(await Promise.all(heads.map((head) => detectionsSeen([0, 1, 2], head, LAYOUT))));
    const found = await surface.findHomographies(markers, LAYOUT, { camera: LENS });
    expect([...found.column(column)].sort()).toEqual(labels.flatMap((label) => [label, label, label]));
    const gaze = await surface.mapGaze(await pooledGaze(), found);
    expect(Math.max(...errorsOf(gaze, (row) => targets[labels.indexOf(gaze.column(column)[row])]))).toBeLessThan(1e-3);

    const one = new neon.Events({ 'start timestamp [ns]': [at(0)], 'end timestamp [ns]': [at(2)], 'fixation id': [1] });
    const fixations = await surface.mapFixations(pooled([one, one], neon.Events), gaze);
    expect([...fixations.numbers('fixation x [surface coord]')].map(Math.round)).toEqual([1500, 300]);

    const pose = await surface.estimateCameraPose(markers, LAYOUT, { camera: LENS, metersPerUnit: 0.0003 });
    expect([...(await surface.smoothCameraPose(pose)).column(column)]).toEqual([...found.column(column)]);
  });

  test('are refused with homographies that do not say whose they are', async () => {
    await expectError(
      surface.mapGaze(await pooledGaze(), await locate([0, 1, 2], heads[0])),
      'INVALID_INPUT',
      /overlap in time/,
    );
  });
});
