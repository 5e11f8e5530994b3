import { expect, test } from 'vitest';
import * as surface from '../../../ts/subpaths/surface.js';
import { expectError } from '../../support/errors.js';
import { drawMarkers } from '../../support/surface.js';

test("a scan that runs out of WebAssembly's memory is over a limit, and the next one works", async () => {
  const side = 16_000;
  const data = new Uint8Array(side * side);
  // Stripes of one pixel give as many runs as pixels.
  new Uint16Array(data.buffer).fill(255);
  const stripes = { format: 'GRAY', width: side, height: side, data, colorRange: 'full' };
  await expectError(surface.detectMarkers(stripes, { detector: { decimate: 1 } }), 'LIMIT_EXCEEDED', /more memory/);

  const pattern = await surface.markerPattern('36h11_3');
  const found = await surface.detectMarkers(drawMarkers(120, 110, [{ pattern, left: 30, top: 24, cell: 7 }]));
  expect(found.texts('marker name')).toEqual(['36h11_3']);
});
