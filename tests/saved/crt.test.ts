// These files are as a release wrote them. Never write them again.
import { expect, test } from 'vitest';
import { crt } from '../../ts/index.js';

test('an archive of format 1 opens with all that it held', async () => {
  const result = await crt.load('tests/fixtures/saved/crt/refill.npz');
  // As numpy.load shows them.
  expect(result).toMatchObject({
    pCRT: 1.5639109669058158,
    relativeUncertainty: 0.02211068545481093,
    interval: [1.5297113057027105, 1.5988752278226364],
    method: 'stable',
    channel: 'g',
    fromTime: 2,
    toTime: 11.966666666666667,
    criticalTime: 9.933333333333334,
    crt9010: 3.437733782139935,
    crt10010: 3.6197258603242712,
    wholeWindowTimeConstant: 1.5631473609433606,
    roi: [55, 35, 50, 50],
    press: { pressTime: null, releaseTime: 1.9333333333333333, endTime: 11.966666666666667 },
    candidates: [{ chosen: true, stop: 'converged', pCRT: 1.5639109669058158 }],
    fits: { pCRT: { parameters: [0.9999141591053486, -0.6394225893680452, 0.009541742155119493] } },
    warnings: [],
  });
  const { b, g, r } = result.intensities;
  expect([b.length, b[100], g[100], r[100]]).toEqual([360, 136.11007243003917, 162.43683388927496, 209.57984185861056]);
});

test('an archive of format 2 opens with its raw trace and its tracking', async () => {
  const result = await crt.load('tests/fixtures/saved/crt/refill-2.npz');
  // As numpy.load shows them.
  expect(result).toMatchObject({
    pCRT: 1.5541093305704399,
    relativeUncertainty: 0.05552725438551392,
    interval: [1.4701660437998934, 1.6428455966262576],
    roi: [64, 42, 34, 34],
    recoveryTime: null,
    fps: 30,
    tracking: { size: [34, 34] },
  });
  const { intensities, raw, tracking } = result;
  expect([intensities.g[100], raw.g[100], tracking.x[100], tracking.y[100], tracking.reference[0][0]]).toEqual([
    164.02797256337223, 164.15583436959344, 81.25541389215905, 59.00415757039126, -59.51667974742652,
  ]);
});

test('a trace opens with its three channels', async () => {
  const { times, intensities, pCRT } = await crt.fromCsv('tests/fixtures/saved/crt/trace.csv', { method: 'stable' });
  expect([times.length, times[8], intensities.b[0], intensities.g[0], intensities.r[0]]).toEqual([
    60, 1, 110, 120, 105,
  ]);
  expect(pCRT).toBeCloseTo(1.25, 3);
});
