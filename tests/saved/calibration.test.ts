// This file is as the first release wrote it. Never write it again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CoordinateSystem } from '../../ts/subpaths/calibration.js';

test('a coordinate system of format 1 opens', () => {
  const text = readFileSync('tests/fixtures/saved/calibration/coordinate-system.json', 'utf8');
  const system = CoordinateSystem.fromJSON(JSON.parse(text));
  expect(system).toMatchObject({
    width: 640,
    height: 480,
    unit: 'cm',
    markers: [
      [100, 100],
      [500, 100],
      [100, 400],
    ],
    resolution: 0.2,
    resolutionError: 0,
    origin: [100, 400],
    otherOrigin: [100, -200],
    warnings: [{ code: 'AMBIGUOUS_ORIGIN' }],
  });
  expect(system.toWorld([500, 100])).toEqual([expect.closeTo(80, 9), expect.closeTo(60, 9)]);
});
