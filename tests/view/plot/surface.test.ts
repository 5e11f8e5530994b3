import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as plot from '../../../ts/subpaths/plot.js';
import { detectMarkers } from '../../../ts/subpaths/surface.js';
import { Stream } from '../../../ts/table/index.js';
import { expectError } from '../../support/errors.js';
import { testWithFfmpeg } from '../../support/outside-tools.js';
import { scratchFolder } from '../../support/scratch.js';
import { cornersOf, greyPhoto, largestDifference, LAYOUT, squareOf } from '../../support/surface.js';

async function rasterised(svg) {
  const path = join(scratchFolder(), 'picture.png');
  await plot.save(svg, path);
  return greyPhoto(path);
}

testWithFfmpeg("a layout's picture has each marker where the layout says, in either coordinate system", async () => {
  const psychopy = LAYOUT.map((row) => ({
    ...row,
    'center x': row['center x'] - 960,
    'center y': 540 - row['center y'],
  }));
  const svg = await plot.markerLayout(LAYOUT, { surfaceSize: [1920, 1080] });
  expect(await plot.markerLayout(psychopy, { surfaceSize: [1920, 1080], coordinateSystem: 'psychopy' })).toBe(svg);
  const found = (await detectMarkers(await rasterised(svg))).toRows();
  expect(
    largestDifference(
      LAYOUT.flatMap(squareOf).flat(),
      found.flatMap(cornersOf).map((value) => value + 0.5),
    ),
  ).toBeLessThan(0.05);
  expect(await plot.markerLayout(LAYOUT, { labels: false })).not.toContain('<text');
});

testWithFfmpeg('sheets hold every marker at its true size', async () => {
  const names = [...Array.from({ length: 7 }, (_, id) => `36h11_${id}`), 'Standard41h12_0'];
  const pages = await plot.markerSheets(names, { sizeMm: 40 });
  expect(pages).toHaveLength(2);
  const found = [];
  for (const page of pages)
    found.push(...(await detectMarkers(await rasterised(page), { family: ['36h11', 'Standard41h12'] })).toRows());
  expect(found.map((row) => row['marker name'])).toEqual(names);
  for (const row of found) expect(((row['top right x [px]'] - row['top left x [px]']) * 25.4) / 96).toBeCloseTo(40, 0);
  await expectError(plot.markerSheets(names, { sizeMm: 190 }), 'INVALID_INPUT', /does not fit on a4/);
});

testWithFfmpeg('a heatmap is brightest where the gaze is, whichever way y points', async () => {
  for (const [coordinateSystem, x, y] of [
    ['opencv', 1440, 270],
    ['psychopy', 480, 270],
  ]) {
    const gaze = new Stream({
      'timestamp [ns]': [0n, 1n, 2n],
      'gaze x [surface coord]': [x, NaN, 9000],
      'gaze y [surface coord]': [y, NaN, 0],
    });
    const svg = await plot.surfaceHeatmap(gaze, LAYOUT, { surfaceSize: [1920, 1080], coordinateSystem });
    expect(svg).toContain('1 of 3 samples');
    const { data, width } = await rasterised(svg);
    const levelAt = (across, down) => data[Math.round(72 + down * 486) * width + Math.round(68 + across * 864)];
    expect(levelAt(0.75, 0.25)).toBeGreaterThan(200);
    expect(Math.max(levelAt(0.75, 0.75), levelAt(0.25, 0.25))).toBeLessThan(10);
  }
});

test('a heatmap needs mapped gaze', async () => {
  await expectError(
    plot.surfaceHeatmap(new Stream({ 'timestamp [ns]': [0n] }), LAYOUT),
    'INVALID_INPUT',
    /must come from surface.mapGaze/,
  );
});
