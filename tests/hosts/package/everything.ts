import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect } from 'vitest';

export const PROGRAMS = 'tests/hosts/package/programs';
export const CLIP = resolve('examples/refill.mp4');

/** Checks what programs/use-everything.mjs gave. Its curve has a time constant of 2 s, and the clip one of 1.6 s. */
export function expectEverything(outcome, plotPath) {
  expect(outcome).toEqual({ fitted: expect.closeTo(2, 6), framesSearched: 3, measured: expect.closeTo(1.6, 1) });
  expect(readFileSync(plotPath).subarray(1, 4).toString()).toBe('PNG');
}
