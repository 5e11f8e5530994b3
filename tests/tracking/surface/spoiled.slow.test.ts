// The rendered screen, spoiled as real recordings are.
import { expect, test } from 'vitest';
import { neon, plot, surface } from '../../../ts/index.js';
import { figure } from '../../support/figure.js';
import { errorsOf } from '../../support/head.js';
import { dataPath, describeWithData } from '../../support/real-data.js';
import { codes, quantile } from '../../support/surface.js';

const casePath = (...parts) => dataPath('../cases/surfaces', ...parts);

async function mapped(name, layout: unknown = casePath(name, 'layout.csv')) {
  await using recording = await neon.open(casePath(name));
  const result = await surface.mapRecording(recording, { layout }, { workers: 0 });
  const truth = (await neon.openStream(casePath(name, 'truth_gaze.csv'))).toRows();
  const all = errorsOf(result.gaze, (row) => ['x', 'y'].map((axis) => truth[row][`gaze ${axis} [surface coord]`]));
  // In a blink the tracker's own gaze is false, which is no error of the mapping.
  result.gaze.toRows().forEach((row, i) => {
    if (row['blink id'] > 0 || !row.worn) all[i] = NaN;
  });
  const estimates = result.gaze.numbers('mapping error [surface coord]');
  const errors = all.filter(Number.isFinite);
  const held = all.filter((error, row) => error <= estimates[row]).length / errors.length;
  const estimate = quantile([...estimates].filter(Number.isFinite), 0.5);
  figure(name, {
    of: all.length,
    mapped: errors.length,
    median: quantile(errors, 0.5),
    most: Math.max(...errors),
    estimate,
    held,
    codes: codes(result.summary),
  });
  expect(held).toBeGreaterThanOrEqual(0.9);
  return { ...result, errors, estimate };
}

describeWithData('a spoiled screen', () => {
  test('has no sample over 50 px wrong when the head glances away', async () => {
    expect(Math.max(...(await mapped('glance')).errors)).toBeLessThan(50);
  });

  test('has all its markers and gaze within 1 px in dim light', async () => {
    const { detections, layout, errors } = await mapped('dim');
    const names = layout.markers.map(({ name }) => name);
    expect(detections.toRows().filter((row) => names.includes(row['marker name']))).toHaveLength(360);
    expect(quantile(errors, 0.95)).toBeLessThan(1);
  });

  test('has no blink in its heatmap', async () => {
    const { gaze, layout } = await mapped('blinks');
    expect(await plot.surfaceHeatmap(gaze, layout, { surfaceSize: [1920, 1080] })).toMatch(/\b89 of 189 samples/);
  });

  test('is known to be poorly mapped by two markers on one side', async () => {
    const table = await neon.openTable(casePath('overexposed/layout.csv'));
    const [header, ...rows] = table.toCsv().trim().split('\n');
    const { errors, estimate, summary } = await mapped(
      'overexposed',
      Buffer.from([header, rows[0], rows[3]].join('\n')),
    );
    expect(estimate).toBeLessThan(10 * quantile(errors, 0.5));
    expect(codes(summary)).toContain('LARGE_MAPPING_ERROR');
  });

  test.each([
    ['two-turned.csv', /turned/],
    ['two-swapped.csv', /swapped/],
  ])('names the markers that %s has wrong', async (name, cause) => {
    await using recording = await neon.open(casePath('blinks'));
    const { summary } = await surface.mapRecording(recording, { layout: casePath(name) }, { workers: 0 });
    const told = summary.warnings.map(({ message }) => message).join(' ');
    figure(name, told);
    expect(told).toMatch(cause);
    expect(new Set(told.match(/36h11_\d/g)).size).toBe(2);
  });
});
