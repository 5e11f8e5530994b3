import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compare, pooled, scores, spansIn } from '../../../scripts/fixation-scores.js';
import {
  cleanPupils,
  dataQuality,
  detectFixations,
  findFixations,
  gazeInWorld,
  measureLightReflexes,
  measureAois,
} from '../../../ts/subpaths/eye.js';
import { Epochs, open, openEvents, openTable } from '../../../ts/subpaths/neon.js';
import { dataPath, describeWithData } from '../../support/real-data.js';

const counts = (gaze, ours, theirs) => compare(gaze.times, spansIn(gaze, ours), spansIn(gaze, theirs));

describeWithData('eye measures of real recordings', () => {
  const cloud = () => open(dataPath('neon', 'cloud-2.3'));

  test.each(['cloud-2.3', 'cloud-invisible-1.4'])("I-VT agrees with Pupil Cloud's fixations in %s", async (name) => {
    const recording = await open(dataPath('neon', name));
    const [gaze, theirs] = [await recording.gaze(), await recording.fixations()];
    const ours = detectFixations(gaze);
    expect(scores(counts(gaze, ours, theirs)).kappa).toBeGreaterThan(0.8);
    const blinks = gaze.numbers('blink id');
    expect(
      gaze
        .annotateEvents(ours, { overwrite: true })
        .numbers('fixation id')
        .filter((id, row) => id + blinks[row] > 0),
    ).toHaveLength(0);
  });

  test("the adaptive method agrees with Pupil Cloud's fixations in a project", async () => {
    const all = [];
    for (const name of readdirSync(dataPath('neon', 'project-invisible')).filter((one) => !one.endsWith('.csv'))) {
      const recording = await open(dataPath('neon', 'project-invisible', name));
      all.push(counts(await recording.gaze(), await findFixations(recording), await recording.fixations()));
    }
    const { kappa, f1 } = scores(pooled(all));
    expect(kappa).toBeGreaterThan(0.83);
    expect(f1).toBeGreaterThan(0.92);
  });

  test('within fixations, gaze moves less in the world than in the head', async () => {
    const recording = await open(dataPath('neon', 'native-2.5'));
    const world = gazeInWorld(await recording.gaze(), await recording.imu());
    const ids = world.numbers('fixation id');
    const drift = (name) =>
      world
        .numbers(name)
        .reduce(
          (sum, value, row, all) => sum + (ids[row] === ids[row + 30] ? (all[row + 30] - value) ** 2 || 0 : 0),
          0,
        );
    for (const name of ['azimuth [deg]', 'elevation [deg]']) expect(drift(`world ${name}`)).toBeLessThan(drift(name));
  });

  test("a Marker Mapper's fixations give Cloud's own metrics", async () => {
    const file = (name) => dataPath('neon', 'marker-mapper', name);
    // Cloud does not export its areas. These are the halves of a band across the two cards.
    const cards = ['leftCard', 'rightCard'].map((name, i) => ({ name, x: i / 2, y: 0.5, width: 0.5, height: 0.3 }));
    const ours = measureAois(await openEvents(file('fixations.csv')), cards).toRows();
    const theirs = (await openTable(file('aoi_metrics.csv'))).toRows();
    expect(ours).toHaveLength(theirs.length);
    for (const row of theirs) {
      const own = ours.find((one) => one.aoi === row['aoi name'] && one['recording id'] === row['recording id']);
      expect(own['fixation count']).toBe(row['total fixations']);
      expect(Math.abs(own['dwell time [ms]'] - (row['total fixation duration [ms]'] || 0))).toBeLessThan(1);
    }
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
