// Each flag goes through the library's option of the same meaning, so a flag that changes the result shows both at work.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { plot } from '../../../ts/index.js';
import { physiolens } from '../../support/cli.js';
import { eyeRecording } from '../../support/eye-recording.js';
import { evenTimes, reflexModel, spansOf, streamOf } from '../../support/eye-signals.js';
import { seededRandom } from '../../support/random.js';
import { below, writeFolder } from '../../support/recordings.js';

const random = seededRandom(3);
const times = evenTimes(0, 8);
const within = (t, from, to) => t >= from && t < to;
/** A twitch of 3° at 1 s, 60 ms missing at 3 s, and unsure samples at 5 s. */
const gaze = streamOf(times, {
  'azimuth [deg]': times.map((t) =>
    within(t, 3, 3.06) ? NaN : 3 * Number(within(t, 1, 1.02)) + 0.02 * random.normal(),
  ),
  'elevation [deg]': times.map(() => 0.02 * random.normal()),
  confidence: times.map((t) => (within(t, 5, 5.3) ? 0.7 : 1)),
});
/** A reflex to a flash at 2 s, on a drift, with a spike, and 100 ms missing at its onset and at 6 s. */
const diameter = (t) => reflexModel().at(t - 2) + 0.02 * t + 0.3 * Number(t === 1) + 0.01 * random.normal();
const pupils = streamOf(times, {
  'pupil diameter left [mm]': times.map((t) => (within(t, 2.2, 2.3) || within(t, 6, 6.1) ? NaN : diameter(t))),
  'pupil diameter right [mm]': times.map(diameter),
});
const FILES = {
  ...below('recording', eyeRecording()),
  'gaze.csv': gaze.toCsv(),
  'pupils.csv': pupils.toCsv(),
  'blinks.csv': spansOf([[4, 4.2]], { 'blink id': [1] }).toCsv(),
  'areas.csv': 'name,x,y,width,height\nall,0,0,1600,1600\n',
};
const COMMANDS = {
  fixations: ['gaze.csv', '--method', 'ivt'],
  quality: ['gaze.csv'],
  pupil: ['pupils.csv', '--events', 'recording/events.csv'],
  aoi: ['recording/fixations.csv', '--aois', 'areas.csv', '--space', 'scene'],
};

test.each([
  ['fixations', '--max-speed', '2'],
  ['fixations', '--window-ms', '400', '--merge-ms', '0'],
  ['fixations', '--merge-ms', '0'],
  ['fixations', '--merge-deg', '0'],
  ['fixations', '--min-duration-ms', '9000'],
  ['fixations', '--max-gap-ms', '30'],
  ['fixations', '--min-confidence', '0.8'],
  ['fixations', '--blinks', 'blinks.csv'],
  ['quality', '--min-gap-ms', '30'],
  ['quality', '--window-ms', '1000'],
  ['quality', '--probability', '0.95'],
  ['pupil', '--padding-ms', '10'],
  ['pupil', '--mad-multiplier', 'inf'],
  ['pupil', '--max-gap-ms', '20'],
  ['pupil', '--low-pass-hz', '2'],
  ['pupil', '--range', '4,9'],
  ['pupil', '--column', 'pupil diameter right [mm]'],
  ['pupil', '--before', '1.5'],
  ['pupil', '--baseline', '0.1'],
  ['pupil', '--peak-within', '0.6'],
  ['pupil', '--min-constriction', '50'],
  ['pupil', '--reflex-gap-ms', '400'],
  ['aoi', '--max-gap-ms', '10'],
])('%s %s changes the result', async (command, flag, value, ...beside) => {
  const folder = writeFolder(FILES);
  const result = async (...more) => {
    const words = [...COMMANDS[command], ...more].map((word) => (word.endsWith('.csv') ? join(folder, word) : word));
    const { rows, dropped, warnings } = JSON.parse((await physiolens(command, ...words, '--json')).stdout);
    expect(rows).toBeDefined();
    return [rows, dropped, warnings];
  };
  expect(await result(flag, value, ...beside)).not.toEqual(await result(...beside));
});

test("--preset and --head-gain reach the adaptive method's settings", async () => {
  const flat = times.map(() => 0);
  // A drift of 72°/s is under Neon's threshold, and over Pupil Invisible's.
  const drift = streamOf(times, {
    'gaze x [px]': times.map((t) => 800 + 15.45 * 72 * t),
    'gaze y [px]': flat.map(() => 600),
    'azimuth [deg]': times.map((t) => 72 * t),
    'elevation [deg]': flat,
  }).slice(0, 100);
  const imu = streamOf(times, {
    'gyro x [deg/s]': flat.map(() => 100),
    'gyro y [deg/s]': flat,
    'gyro z [deg/s]': flat,
  });
  const folder = writeFolder({
    'info.json': eyeRecording()['info.json'],
    'gaze.csv': drift.toCsv(),
    'imu.csv': imu.toCsv(),
  });
  const count = async (...flags) =>
    JSON.parse((await physiolens('fixations', folder, '--method', 'adaptive', ...flags, '--json')).stdout).rows.length;
  expect([await count('--preset', 'neon'), await count('--preset', 'invisible')]).toEqual([1, 0]);
  // The nod adds about 100°/s across the drift, for which only a gain allows.
  const nodding = (gain) => count('--head-motion', 'imu', '--head-gain', gain);
  expect([await nodding('0.8'), await nodding('0')]).toEqual([1, 0]);
});

test.each([{ stepPx: 40 }, { sigmaPx: 60 }, { colorScheme: 'viridis' }])('a heatmap follows %j', async (options) => {
  const tables = { gaze: streamOf([0], { 'gaze x [px]': [50], 'gaze y [px]': [50] }) };
  const draw = (more) => plot.distribution(tables, { sceneSize: [200, 200], ...more });
  expect(await draw(options)).not.toBe(await draw({}));
});
