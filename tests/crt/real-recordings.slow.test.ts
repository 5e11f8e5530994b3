import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { crt } from '../../ts/index.js';
import { expectError } from '../support/errors.js';
import { figure } from '../support/figure.js';
import { dataPath, describeWithData } from '../support/real-data.js';

const relativeError = (value, expected) => Math.abs(value / expected - 1);

describeWithData('real refill recordings', () => {
  const recordings = Object.entries(JSON.parse(readFileSync(dataPath('crt/expected.json'), 'utf8')));

  test("all 240 traces and options give pyCRT 2.1.0's result", async () => {
    const cases = recordings.flatMap(([name, { pyCRT }]) => pyCRT.map((entry) => ({ name, ...entry })));
    expect(cases).toHaveLength(240);
    for (const { name, options, result: expected } of cases) {
      const measuring = crt.fromCsv(dataPath(`crt/traces/${name}.csv`), options);
      if (expected.rejected) {
        await expectError(measuring, 'FIT_REJECTED', /./);
        continue;
      }
      const result = await measuring;
      const { criticalTime, fromTime, toTime } = expected;
      expect(result, name).toMatchObject({ criticalTime, fromTime, toTime });
      expect(relativeError(result.pCRT, expected.pCRT), name).toBeLessThan(0.001);
      expect(relativeError(result.uncertainty, expected.uncertainty), name).toBeLessThan(0.001);
    }
  });

  test("the 40 videos give the author's published values", async () => {
    const errors = [];
    for (const [name, { published }] of recordings) {
      const options = { roi: 'all', exclusionMethod: 'best fit', exclusionCriteria: Infinity };
      errors.push(
        relativeError((await crt.fromVideo(dataPath(`crt/videos/${name}.mp4`), options)).pCRT, published.pCRT),
      );
    }
    errors.sort((a, b) => a - b);
    figure('against the published values', { median: (errors[19] + errors[20]) / 2, largest: errors.slice(-3) });
    expect(errors).toHaveLength(40);
    expect((errors[19] + errors[20]) / 2).toBeLessThan(0.01);
    expect(errors[35]).toBeLessThan(0.04);
  });

  test.each(['pycrt-1.x-rCRTTuple.npz', 'pycrt-2.1.0.npz'])('%s loads, and fitting it again agrees', async (name) => {
    const stored = await crt.load(dataPath('crt/archives', name));
    expect(stored).toMatchObject({
      pCRT: expect.closeTo(3.161728, 6),
      criticalTime: 7.709,
      channel: 'g',
      warnings: [],
    });
    const { fits } = await crt.fit(stored.times, stored.intensities, { criticalTime: 7.7 });
    for (const [kind, fit] of Object.entries(fits)) {
      for (const [part, values] of Object.entries(fit)) {
        // SciPy stops at about this distance from the minimum, and takes its Jacobian from differences.
        values.forEach((value, i) => expect(relativeError(value, stored.fits[kind][part][i])).toBeLessThan(1e-3));
      }
    }
  });

  test.each(readdirSync(dataPath('crt/phone-clips')).filter((name) => name.includes('.roi-')))(
    "%s is near OpenCV's means",
    async (table) => {
      const [, name, roi] = /(.*)\.roi-(.*)\.csv/.exec(table);
      const traceOf = async (measuring) => (await expectError(measuring, 'FIT_REJECTED', /./)).details;
      const theirs = await traceOf(crt.fromCsv(dataPath('crt/phone-clips', table)));
      // OpenCV takes BT.601 whatever the stream says, and reads up to 2 levels low.
      const options = { roi: roi.split('-').map(Number), colorMatrix: 'bt601' };
      const ours = await crt.fromVideo(dataPath('crt/phone-clips', `${name}.mp4`), options).catch((e) => e.details);
      for (const channel of 'rgb') {
        const gaps = theirs.intensities[channel].map((level, i) => ours.intensities[channel][i] - level);
        const offset = gaps.reduce((a, b) => a + b) / gaps.length;
        expect(Math.abs(offset)).toBeLessThan(2);
        // Its rounding varies with the colour, by up to a level.
        expect(Math.max(...gaps.map((gap) => Math.abs(gap - offset)))).toBeLessThan(1);
      }
      theirs.times.forEach((time, i) => expect(ours.times[i]).toBeCloseTo(time, 6));
    },
  );
});
