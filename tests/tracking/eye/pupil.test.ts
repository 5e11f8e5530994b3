import { describe, expect, test } from 'vitest';
import { cleanPupils, cleanPupilTrace, measureLightReflexes, lightReflex } from '../../../ts/subpaths/eye.js';
import { Epochs } from '../../../ts/table/index.js';
import { expectError } from '../../support/errors.js';
import { evenTimes, reflexModel, spansOf, streamOf, ZERO } from '../../support/eye-signals.js';
import { expectClose } from '../../support/numbers.js';
import { seededRandom } from '../../support/random.js';

const [LEFT, RIGHT] = ['pupil diameter left [mm]', 'pupil diameter right [mm]'];
const between = (t, from, to) => t >= from - 1e-9 && t < to - 1e-9;
const codes = (table) => table.warnings.map(({ code }) => code);

describe('cleaning', () => {
  const times = evenTimes(0, 10);
  const slow = (t) => 4 + 0.3 * Math.sin(t);

  test.each([1, 4, 8])('passes %d Hz as a Butterworth filter run twice does, with no delay', (hz) => {
    const gain = 1 / (1 + (Math.tan((Math.PI * hz) / 200) / Math.tan((Math.PI * 4) / 200)) ** 8);
    const wave = (size) => times.map((t) => 4 + size * Math.sin(2 * Math.PI * hz * t));
    expectClose(
      cleanPupilTrace(times, wave(0.05)).diameters.slice(400, 1600),
      wave(0.05 * gain).slice(400, 1600),
      1e-8,
    );
  });

  test('replaces a blink with its padding, and marks just that', () => {
    const raw = times.map((t) => (between(t, 2.97, 3.23) ? slow(t) - 1 : slow(t)));
    const { diameters, interpolated, dropped } = cleanPupilTrace(times, raw, { blinks: [[3, 3.2]] });
    expect(interpolated).toEqual(times.map((t) => +between(t, 2.95, 3.25)));
    expect(dropped).toEqual({ missing: 0, blink: 60, range: 0, speed: 0, gapEdge: 0 });
    // A chord of 0.3 s misses the curve by at most 0.3 × 0.3² / 8.
    expectClose(diameters, times.map(slow), 0.004);
  });

  test('finds a blink that shows only as zeros, and spikes in noise', () => {
    const { normal } = seededRandom(1);
    const raw = times.map((t, i) => (between(t, 3, 3.2) ? 0 : slow(t) + 0.01 * normal() + (i % 400 === 100 ? 1 : 0)));
    const { diameters, dropped } = cleanPupilTrace(times, raw);
    expect(dropped).toEqual({ missing: 0, blink: 0, range: 40, speed: 15, gapEdge: 20 });
    expectClose(diameters, times.map(slow), 0.03);
  });

  test('leaves a long gap open, and filters nothing across it', () => {
    const raw = times.map((t) => (t < 4 ? 3 : t < 5 ? NaN : 6));
    const { diameters, interpolated } = cleanPupilTrace(times, raw);
    expectClose(
      diameters,
      times.map((t) => (between(t, 3.95, 5.05) ? NaN : t < 4 ? 3 : 6)),
      1e-12,
    );
    expect(interpolated).not.toContain(1);
  });

  test('keeps a reflex in a signal without noise, whose median speed is 0', () => {
    expect(
      cleanPupilTrace(
        times,
        times.map((t) => reflexModel().at(t - 7)),
      ).dropped.speed,
    ).toBe(0);
  });

  test.each([[[]], [[NaN, NaN, NaN]], [[4]]])('copes with %j', (values) => {
    expect([
      ...cleanPupilTrace(
        values.map((_, i) => i),
        values,
      ).diameters,
    ]).toEqual(values);
  });

  test("cleans Pupil Core's eyes apart, by each one's confidence", () => {
    const both = evenTimes(0, 4, 240);
    const eye = both.map((_, i) => i % 2);
    const stream = streamOf(
      both,
      {
        'eye id': eye,
        confidence: both.map((t, i) => (eye[i] === 1 && between(t, 1, 1.8) ? 0.2 : 0.9)),
        [LEFT]: eye.map((id) => (id === 1 ? 3 : NaN)),
        [RIGHT]: eye.map((id) => (id === 0 ? 5 : NaN)),
      },
      { metadata: { interleaved: true } },
    );
    const cleaned = cleanPupils(stream);
    expect(new Set(cleaned.numbers(RIGHT).slice(0, -1))).toEqual(new Set([5]));
    expect(cleaned.numbers('interpolated')).not.toContain(1);
    expect([0.5, 1.4].map((s) => cleaned.interpolate().crop({ fromS: s }).numbers(LEFT)[0])).toEqual([3, NaN]);
  });

  test('says what it filled, and doubts the unit and absent blinks', () => {
    const cleaned = cleanPupils(streamOf(times, { [LEFT]: times.map(slow) }), { blinks: spansOf([[3, 3.2]]) });
    expect(cleaned.warnings).toEqual([
      { code: 'PUPIL_GAPS', message: expect.stringMatching(/^60 of 2000 .* and 0 are missing/) },
    ]);
    expect(cleaned.kindOf('pupil diameter left interpolated')).toBe('label');
    expect(codes(cleanPupils(streamOf(times, { [LEFT]: times.map(() => 40) })))).toEqual([
      'BLINKS_UNKNOWN',
      'OUT_OF_RANGE',
      'PUPIL_GAPS',
    ]);
  });
});

describe('the light reflex', () => {
  const times = evenTimes(-1, 7);
  const { at, truth } = reflexModel();
  const missingIn = (reflex) => Object.keys(truth).filter((key) => Number.isNaN(reflex[key]));
  const allBut = (...keys) => Object.keys(truth).filter((key) => !keys.includes(key));

  test('recovers the closed forms from a clean signal', async () => {
    const reflex = await lightReflex(times, times.map(at));
    expect(reflex).toMatchObject({ status: 'complete', missingShare: 0 });
    for (const [key, value] of Object.entries(truth)) {
      // Speeds are taken over 50 ms, which rounds off the model's corners; the latency is that of a sample.
      const share = key.startsWith('max') ? 0.05 : /latency|meanCon/.test(key) ? 0.021 : 1e-4;
      expect(Math.abs(reflex[key] / value - 1), key).toBeLessThan(share);
    }
  });

  test('stays within the documented errors after noise and cleaning', async () => {
    const limits = {
      amplitude: 0.01,
      recovery75S: 0.02,
      redilationTimeConstantS: 0.01,
      meanConstrictionSpeed: 0.08,
      maxConstrictionSpeed: 0.11,
      meanRedilationSpeed: 0.03,
      maxRedilationSpeed: 0.14,
    };
    for (let seed = 0; seed < 20; seed++) {
      const [{ normal }, model] = [
        seededRandom(seed),
        reflexModel({ tauS: 0.6 + 0.07 * seed, latencyS: 0.2 + 0.005 * seed }),
      ];
      const { diameters, interpolated } = cleanPupilTrace(
        times,
        times.map((t) => model.at(t) + 0.02 * normal()),
      );
      const reflex = await lightReflex(times, diameters, { interpolated });
      expect(Math.abs(reflex.latencyS - model.truth.latencyS)).toBeLessThan(0.0101);
      expect(Math.abs(reflex.timeToPeakS - model.truth.timeToPeakS)).toBeLessThan(0.0301);
      for (const [key, share] of Object.entries(limits))
        expect(Math.abs(reflex[key] / model.truth[key] - 1), key).toBeLessThan(share);
    }
  });

  const gap = (from, to) => (t) => (between(t, from, to) ? NaN : at(t));
  const RISE = ['meanRedilationSpeed', 'maxRedilationSpeed', 'recovery75S', 'redilationTimeConstantS'];
  test.each([
    ['a steady pupil', () => 5, 'no response', allBut('baseline')],
    ['a dilation', (t) => 10 - at(t), 'no response', allBut('baseline')],
    ['a pupil that stays small', (t) => at(Math.min(t, 0.95)), 'not recovered', RISE],
    ['one that is still closing', (t) => 5 - 0.2 * Math.max(t, 0), 'peak not seen', allBut('baseline')],
    ['a lost baseline', gap(-1, 0), 'no baseline', allBut()],
    ['a gap over the peak', gap(0.8, 1.2), 'peak not seen', allBut('baseline')],
    [
      'a gap before a shallow dip',
      (t) => (t < 0.1 ? 5 : t < 3 ? NaN : 4.7 + 0.02 * (t - 3.5) ** 2),
      'peak not seen',
      allBut('baseline'),
    ],
    ['a gap over the whole response', gap(0.1, 7), 'gap', allBut('baseline')],
    ['a gap over the onset', gap(0.15, 0.35), 'gap', ['latencyS', 'meanConstrictionSpeed', 'maxConstrictionSpeed']],
    ['a gap over 75% recovery', gap(2.6, 3), 'gap', ['meanRedilationSpeed', 'recovery75S']],
    ['a gap after it', gap(4, 5), 'complete', []],
    [
      'a straight redilation',
      (t) => (t < 0.95 ? at(t) : 3.5 + 0.24 * (t - 0.95)),
      'no fit',
      ['redilationTimeConstantS'],
    ],
  ])('gives NaN for what %s does not show', async (_, signal, status, missing) => {
    const reflex = await lightReflex(times, times.map(signal));
    expect([reflex.status, missingIn(reflex)]).toEqual([status, missing]);
  });

  test('takes a gap for one whether it was filled in or has no rows', async () => {
    const { diameters, interpolated } = cleanPupilTrace(times, times.map(at), { blinks: [[0.8, 1.1]] });
    expect(diameters).not.toContain(NaN);
    const kept = times.filter((t) => !between(t, 0.75, 1.15));
    for (const reflex of [await lightReflex(times, diameters, { interpolated }), await lightReflex(kept, kept.map(at))])
      expect(reflex).toMatchObject({ status: 'peak not seen', amplitude: NaN, missingShare: expect.closeTo(0.05, 9) });
  });

  test('does not take the end of peakWithinS for the peak', async () => {
    expect((await lightReflex(times, times.map(at), { peakWithinS: 0.6 })).status).toBe('peak not seen');
  });

  test('gives a row for each epoch and eye, and refuses corrected epochs', async () => {
    const all = evenTimes(0, 20);
    const stream = streamOf(all, {
      [LEFT]: all.map((t) => at(t - 2)),
      [RIGHT]: all.map((t) => reflexModel({ amplitude: 1 }).at(t - 12)),
    });
    const cut = (source) =>
      Epochs.fromTimes(source, { s: [2, 12, 50] }, { origin: ZERO, before: { s: 0.5 }, after: { s: 6 } });
    const epochs = cut(cleanPupils(stream));
    const table = await measureLightReflexes(epochs);
    expect(table.texts('status')).toEqual([
      'complete',
      'no response',
      'no response',
      'complete',
      'no baseline',
      'no baseline',
    ]);
    expectClose(table.numbers('amplitude [mm]'), [1.5, NaN, NaN, 1, NaN, NaN], 0.002);
    expectClose(table.numbers('redilation time constant [s]'), [1.2, NaN, NaN, 1.2, NaN, NaN], 0.002);
    expect(codes(table)).toContain('INCOMPLETE_REFLEXES');
    expect(codes(await measureLightReflexes(cut(stream)))).toContain('NOT_CLEANED');
    await expectError(
      measureLightReflexes(epochs.baselineCorrection()),
      'INVALID_INPUT',
      /do not correct their baseline/,
    );
  });
});
