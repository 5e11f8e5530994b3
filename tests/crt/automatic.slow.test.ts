import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { crt } from '../../ts/index.js';
import { expectError } from '../support/errors.js';
import { seededRandom } from '../support/random.js';
import { dataPath, describeWithData } from '../support/real-data.js';
import { renderPresses, SKINS } from '../support/rendered-press.js';

const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe('presses in a trace', () => {
  /** Skin at 120 that blanches by 15, under a finger of some level that takes 0.3 s to come and to go. */
  function trace(finger, presses, seconds, extra = () => 0) {
    const { normal } = seededRandom(4);
    const times = Array.from({ length: 30 * seconds }, (_, i) => i / 30);
    const values = times.map((t) => {
      const [from, to, tau] = presses.findLast(([start]) => t > start) ?? [Infinity, Infinity, 1];
      const cover = Math.max(0, Math.min(1, (t - from) / 0.3, (to - t) / 0.3));
      const skin = 120 + (t > from + 0.3 ? 15 * Math.min(1, Math.exp((to - t) / tau)) : 0);
      return cover * finger + (1 - cover) * skin + 0.15 * normal() + extra(t);
    });
    return [times, values];
  }

  test.each([
    ['a dark finger', 40, () => 0],
    ['a finger brighter than the release', 220, () => 0],
    ['a finger a little brighter', 150, () => 0],
    ['a finger as bright as the skin', 120, () => 0],
    ['a finger as bright as the blanched skin', 135, () => 0],
    ['a flash before the press', 40, (t) => (t > 1.2 && t < 1.5 ? 90 : 0)],
    ['a camera that settles from bright', 40, (t) => 40 * Math.exp(-t / 0.4)],
    ['a bright finger that dims', 220, (t) => (t > 3.3 && t < 6.7 ? 20 * Math.exp(3.3 - t) : 0)],
    ['a hand in view at the end', 40, (t) => (t > 15 ? 80 : 0)],
  ])('the refill is found with %s', async (_name, finger, extra) => {
    const [times, values] = trace(finger, [[3, 7, 1.4]], 17, extra);
    expect(crt.findPresses(times, values)).toMatchObject([{ releaseTime: expect.closeTo(7, 0) }]);
    for (const options of [{ method: 'stable' }, { sliceMethod: 'auto', exclusionMethod: 'best fit' }]) {
      const result = await crt.fit(times, values, options);
      expect(Math.abs(result.pCRT / 1.4 - 1)).toBeLessThan(0.05);
      expect(result.warnings).toEqual([]);
    }
  });

  test.each([40, 220])('each of several presses gets a result, under a finger at %i', async (finger) => {
    const presses = [
      [2, 5, 0.8],
      [13, 16, 2],
      [27, 29, 1.2],
    ];
    const [times, values] = trace(finger, presses, 38);
    expect(await crt.fitPresses(times, values, { method: 'stable' })).toMatchObject(
      presses.map(([from, to, tau]) => ({
        pressTime: expect.closeTo(from, 0),
        releaseTime: expect.closeTo(to, 0),
        result: { pCRT: expect.closeTo(tau, 1), warnings: [] },
      })),
    );
    expect(codes(await crt.fit(times, values, { method: 'stable' }))).toEqual(['SEVERAL_PRESSES']);
    expect((await crt.fit(times, values, { method: 'stable', sliceMethod: 'auto', fromTime: 25 })).pCRT).toBeCloseTo(
      1.2,
      1,
    );
    const rejected = await crt.fitPresses(times, values, { exclusionCriteria: 1e-6 });
    expect(rejected.map(({ error }) => error.code)).toEqual(Array(3).fill('FIT_REJECTED'));
  });

  test('a recording may start under the finger, and one with no press has none', async () => {
    expect(crt.findPresses(...trace(220, [[-1, 3, 1]], 10))).toMatchObject([
      { pressTime: null, releaseTime: expect.closeTo(3, 0) },
    ]);
    expect(crt.findPresses(...trace(0, [], 10))).toEqual([]);
    await expectError(crt.fitPresses(...trace(0, [], 10)), 'FIT_REJECTED', /No press/);
  });
});

describe('warnings name the cause', () => {
  const roi = [33, 27, 14, 14];
  test.each([
    ['EXPOSURE_STEP', { gain: (t) => (t > 6 ? 0.97 : 1) }],
    ['EXPOSURE_DRIFT', { gain: (t) => 1 - 0.01 * Math.max(0, t - 4) }],
    ['MOTION', { shift: (t) => Math.max(0, t - 5) }],
    ['CLIPPED_PIXELS', { skin: SKINS.light, gain: () => 1.25 }],
    ['WEAK_SIGNAL', { skin: { ...SKINS.dark, blanch: [1, 1, 1] } }],
    ['LOW_FRAME_RATE', { rate: 3 }],
    ['ENDS_TOO_SOON', { seconds: 7 }],
  ])('%s', async (code, scene) => {
    const outcome = await crt
      .fromFrames(renderPresses(scene), { roi, method: 'stable' })
      .catch((error) => error.details);
    expect(codes(outcome)).toContain(code);
  });

  test('a sound recording has none', async () => {
    expect((await crt.fromFrames(renderPresses(), { roi, method: 'stable' })).warnings).toEqual([]);
  });
});

describeWithData('real videos', () => {
  test('the automatic window starts within 0.5 s of the brightest frame in all 40', async () => {
    const names = readdirSync(dataPath('crt/videos'));
    expect(names).toHaveLength(40);
    for (const name of names) {
      const result = await crt.fromVideo(dataPath('crt/videos', name), {
        roi: 'all',
        sliceMethod: 'auto',
        exclusionCriteria: Infinity,
        exclusionMethod: 'best fit',
      });
      const stable = await crt.fit(result.times, result.intensities, { method: 'stable' });
      const brightest = result.times[result.intensities.g.indexOf(Math.max(...result.intensities.g))];
      for (const { fromTime, press } of [result, stable]) {
        expect(Math.abs(fromTime - brightest), name).toBeLessThan(0.5);
        expect(press.pressTime, name).toBeLessThan(fromTime - 3);
      }
    }
  });

  const CAUSES = /exposure|moves|motion|ends too soon|too weak|clipped/i;
  test.each(readdirSync(dataPath('crt/phone-clips')).filter((name) => name.includes('.roi-')))(
    '%s never comes back clean',
    async (table) => {
      const [, name, roi] = /(.*)\.roi-(.*)\.csv/.exec(table);
      const [video, trace] = [`${name}.mp4`, table].map((file) => dataPath('crt/phone-clips', file));
      for (const method of ['pycrt', 'stable']) {
        const ways = [
          () => crt.fromCsv(trace, { method }),
          ...[roi.split('-').map(Number), 'auto'].map((roi) => () => crt.fromVideo(video, { method, roi })),
        ];
        for (const way of ways) {
          const said = await way().then(
            ({ warnings }) => warnings.map(({ message }) => message).join(' '),
            (error) => error.message,
          );

          expect.soft(said).toMatch(CAUSES);
        }
      }
    },
  );
});
