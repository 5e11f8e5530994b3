import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as plot from '../../../ts/subpaths/plot.js';
import { detectMarkers } from '../../../ts/subpaths/surface.js';
import { Events, Stream } from '../../../ts/table/index.js';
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

const white = { format: 'GRAY', width: 16, height: 9, data: new Uint8Array(144).fill(255), colorRange: 'full' };
const SCREEN = { surfaceSize: [1920, 1080] };

testWithFfmpeg('a heatmap lies over its background, and is as wide as sigma', async () => {
  const gaze = new Stream({ 'timestamp [ns]': [0n], 'gaze x [surface coord]': [960], 'gaze y [surface coord]': [540] });
  const levelsWith = async (sigma) => {
    const { data, width } = await rasterised(
      await plot.surfaceHeatmap(gaze, LAYOUT, { ...SCREEN, background: white, sigma }),
    );
    return [0.6, 0.95].map((across) => data[(72 + 243) * width + Math.round(68 + across * 864)]);
  };
  expect(await levelsWith(20)).toEqual([255, 255]);
  const [near, far] = await levelsWith(100);
  // The colour map is dark there, and three tenths of the white come through.
  expect([near > 76 && near < 160, far]).toEqual([true, 255]);
});

test('a scanpath numbers the fixations on the surface, sizes them by duration and draws no line past one that is off it', async () => {
  const fixations = new Events({
    'start timestamp [ns]': [0n, 1_000_000_000n, 2_000_000_000n, 3_000_000_000n],
    'end timestamp [ns]': [250_000_000n, 2_000_000_000n, 2_250_000_000n, 3_250_000_000n],
    'fixation x [surface coord]': [400, 900, 5000, 1400],
    'fixation y [surface coord]': [400, 600, 400, 400],
  });
  const aois = [{ name: 'menu', x: 0, y: 700, width: 500, height: 300 }];
  const svg = await plot.surfaceScanpath(fixations, LAYOUT, { ...SCREEN, background: white, aois });
  expect(svg).toContain('3 of 4');
  expect(
    [...svg.matchAll(/<circle[^>]* r="(\d+)"/g)].map(([, radius]) => Number(radius)).sort((a, b) => a - b),
  ).toEqual([8, 8, 16]);
  expect(['1', '2', '3', '4', 'menu'].map((label) => svg.includes(`>${label}</text>`))).toEqual([
    true,
    true,
    false,
    true,
    true,
  ]);
  expect(svg).toMatch(/ d="M[\d.,]+L[\d.,]+M[\d.,]+Z"/);
});

test("a fixation's number keeps clear of an area's name", async () => {
  const fixations = new Events({
    'start timestamp [ns]': [0n],
    'end timestamp [ns]': [250_000_000n],
    'fixation x [surface coord]': [250],
    'fixation y [surface coord]': [724],
  });
  const aois = [{ name: 'menu', x: 0, y: 700, width: 500, height: 300 }];
  const svg = await plot.surfaceScanpath(fixations, LAYOUT, { ...SCREEN, aois });
  const [name, number] = ['menu', '1'].map((text) => Number(svg.match(` y="([\\d.]+)"[^>]*>${text}</text>`)[1]));
  expect(Math.abs(name - number)).toBeGreaterThan(12);
});

test('sheets have the size of their paper', async () => {
  expect((await plot.markerSheets(['36h11_0'], { paper: 'letter' }))[0]).toContain('width="215.9mm"');
});
