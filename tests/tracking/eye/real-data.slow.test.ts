import { expect, test } from 'vitest';
import {
  cleanPupils,
  dataQuality,
  detectFixations,
  measureLightReflexes,
  measureAois,
} from '../../../ts/subpaths/eye.js';
import { Epochs, open } from '../../../ts/subpaths/neon.js';
import { dataPath, describeWithData } from '../../support/real-data.js';

/** Cohen's kappa over the samples, for being in a fixation or not. */
function kappa(gaze, ...tables) {
  const [a, b] = tables.map((events) =>
    Array.from(gaze.annotateEvents(events, { overwrite: true }).numbers('fixation id'), Number.isFinite),
  );
  const share = (flags) => flags.filter(Boolean).length / flags.length;
  const chance = share(a) * share(b) + (1 - share(a)) * (1 - share(b));
  return (share(a.map((flag, i) => flag === b[i])) - chance) / (1 - chance);
}

describeWithData('eye measures of real recordings', () => {
  const cloud = () => open(dataPath('neon', 'cloud-2.3'));

  test.each(['cloud-2.3', 'cloud-invisible-1.4'])("I-VT agrees with Pupil Cloud's fixations in %s", async (name) => {
    const recording = await open(dataPath('neon', name));
    const [gaze, theirs] = [await recording.gaze(), await recording.fixations()];
    const ours = detectFixations(gaze);
    expect(kappa(gaze, ours, theirs)).toBeGreaterThan(0.8);
    const blinks = gaze.numbers('blink id');
    expect(
      gaze
        .annotateEvents(ours, { overwrite: true })
        .numbers('fixation id')
        .filter((id, row) => id + blinks[row] > 0),
    ).toHaveLength(0);
  });

  test("cleaning removes Cloud's blinks, and follows the pupil elsewhere", async () => {
    const recording = await cloud();
    const [raw, blinks, name] = [await recording.eyeStates(), await recording.blinks(), 'pupil diameter left [mm]'];
    const cleaned = cleanPupils(raw, { blinks });
    const [before, after, filled] = [
      raw.numbers(name),
      cleaned.numbers(name),
      cleaned.numbers('pupil diameter left interpolated'),
    ];
    const inBlink = raw.annotateEvents(blinks).numbers('blink id');
    expect(after.filter((size, row) => inBlink[row] > 0 && size > 0 && filled[row] === 0)).toHaveLength(0);
    expect(after.filter((size, row) => Math.abs(size - before[row]) < 0.1).length / raw.length).toBeGreaterThan(0.9);
    const epochs = Epochs.fromEvents(cleaned, await recording.events(), {
      name: /_start$/,
      before: { s: 0.5 },
      after: { s: 3.5 },
    });
    const baselines = (await measureLightReflexes(epochs)).numbers('baseline [mm]');
    expect(baselines.filter((size) => size > 2.5 && size < 3.5)).toHaveLength(10);
  });

  test("two halves of the picture share all of Cloud's fixations, and its blinks are the loss", async () => {
    const recording = await cloud();
    const halves = [0, 800].map((x) => ({ name: x, x, y: 0, width: 800, height: 1200 }));
    const [left, right] = measureAois(await recording.fixations(), halves, { space: 'scene' }).numbers(
      'fixation count',
    );
    expect(left + right).toBe(100);
    const [gaze] = (await dataQuality(recording)).toRows();
    expect(gaze['gap count']).toBe(3);
    expect(gaze['share in blinks']).toBeCloseTo((290 + 235 + 215) / 33_255, 3);
  });

  test("Pupil Core's unsure samples count as lost", async () => {
    const recording = await open(dataPath('pupil-core', 'capture-1.22'));
    const gaze = await recording.gaze();
    const unsure = gaze.numbers('confidence').filter((value) => value < 0.6).length;
    expect((await dataQuality(recording)).numbers('share invalid')[0]).toBeCloseTo(unsure / gaze.length, 9);
    expect(detectFixations(gaze).length).toBeGreaterThan(10);
  });
});
