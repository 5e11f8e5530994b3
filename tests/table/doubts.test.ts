import { expect, test } from 'vitest';
import { cleanPupils, dataQuality, detectFixations } from '../../ts/subpaths/eye.js';
import { CameraModel, Epochs, Events, openTable } from '../../ts/subpaths/neon.js';
import { regularRows } from '../../ts/tracking/export/regular-rows.js';
import { evenTimes, spansOf, stamps, streamOf, ZERO } from '../support/eye-signals.js';
import { codes } from '../support/tables.js';

const times = evenTimes(0, 4);
const stream = streamOf(times, { v: times });

test('interpolation says when it made up values within a gap', () => {
  const holed = stream.filter((row) => row < 200 || row >= 280);
  expect(holed.interpolate().warnings).toEqual([
    { code: 'GAPS_BRIDGED', message: expect.stringMatching(/1 gaps of up to 405 ms/) },
  ]);
  expect(codes(holed.interpolate({ maxGapMs: 50 }))).toEqual(['NOT_INTERPOLATED']);
  expect(codes(stream.filter((row) => row !== 200).interpolate())).toEqual([]);
});

test('a value that is blended from a filled one is marked as filled', () => {
  const flagged = streamOf(
    [0, 1, 2].map((i) => i / 100),
    { v: [1, 2, 3], 'v interpolated': [0, 0, 1] },
  );
  expect([...flagged.interpolate(stamps([0.005, 0.01, 0.011])).numbers('v interpolated')]).toEqual([0, 0, 1]);
  expect([...flagged.windowAverage(stamps([0.01]), { windowMs: 30 }).numbers('v interpolated')]).toEqual([1]);
});

test('filling says when events have no end, are on another clock, or were damaged', () => {
  const events = (start, end, options?) =>
    new Events({ 'start timestamp [ns]': [start], 'end timestamp [ns]': [end] }, options);
  expect(codes(stream.interpolateEvents(events(ZERO, null)))).toEqual(['EVENTS_UNUSED']);
  expect(codes(stream.interpolateEvents(events(1000n, 2000n)))).toEqual(['EVENTS_UNUSED']);
  const cutOff = spansOf([[1, 1.1]]).withColumns({}, { warnings: [{ code: 'TRUNCATED_FILE', message: '' }] });
  expect(codes(stream.interpolateEvents(cutOff))).toEqual(['TRUNCATED_FILE']);
});

test('epochs say when they, or their baselines, are shorter than was asked', () => {
  const cut = (...s) => Epochs.fromTimes(stream, { s }, { origin: ZERO, before: { s: 0.5 }, after: { s: 0.5 } });
  expect(cut(0.1, 2, 3.9).warnings).toEqual([{ code: 'PARTIAL_EPOCHS', message: expect.stringMatching(/: 0, 2\.$/) }]);
  expect([-1, -0.5].map((fromS) => codes(cut(2).baselineCorrection({ fromS })))).toEqual([['BASELINE_CLIPPED'], []]);
});

test("linear angles are doubted for another camera than Neon's", async () => {
  const camera = await CameraModel.create({
    cameraMatrix: [
      [640, 0, 640],
      [0, 640, 360],
      [0, 0, 1],
    ],
    width: 1280,
    height: 720,
  });
  const gaze = streamOf([0], { 'gaze x [px]': [640], 'gaze y [px]': [360] }, { camera });
  expect(codes(gaze.computeAzimuthAndElevation({ method: 'linear' }))).toEqual(['UNCALIBRATED_ANGLES']);
});

test("a row that holds a column's name is not taken for the header", async () => {
  const table = await openTable(Buffer.from('signal,mean\nforce,1\nworn,2\nspeed,3\n'));
  expect([table.columns, table.length]).toEqual([['signal', 'mean'], 3]);
});

test("Pupil Invisible's intervals of 4, 4, 4 and 8 ms are 200 Hz, and no samples are made up for them", () => {
  const uneven = streamOf(
    Array.from({ length: 401 }, (_, i) => (20 * Math.floor(i / 4) + 4 * (i % 4)) / 1000),
    {},
  );
  expect(regularRows(uneven)).toMatchObject({ rows: { length: 401 }, rateHz: 200 });
});

test('an array of epochs, and their mean, say when values were made up within a gap', () => {
  const holed = stream.filter((row) => row < 200 || row >= 280);
  const cut = (...s) => Epochs.fromTimes(holed, { s }, { origin: ZERO, before: { s: 0.5 }, after: { s: 1 } });
  const bridged = [{ code: 'GAPS_BRIDGED', message: expect.stringMatching(/1 gaps of up to 405 ms/) }];
  expect([cut(0.9, 2.5).toArray().warnings, cut(0.9, 2.5).average('v').warnings]).toEqual([bridged, bridged]);
  expect(codes(cut(0.9).toArray({ maxGapMs: 50 }))).toEqual(['MISSING_VALUES']);
  // The gap lies among the samples that this epoch keeps for its margin.
  expect(codes(cut(1.92).toArray())).toEqual([]);
});

test('a baseline that is asked to end after the epoch is clipped, with a warning', () => {
  const epochs = Epochs.fromTimes(stream, { s: 2 }, { origin: ZERO, before: { s: 0.5 }, after: { s: 0.5 } });
  expect([1, 0.5].map((toS) => codes(epochs.baselineCorrection({ toS })))).toEqual([['BASELINE_CLIPPED'], []]);
});

test('annotating says when events have no end, are on another clock, or were damaged', () => {
  const events = (start, end) => new Events({ 'start timestamp [ns]': [start], 'end timestamp [ns]': [end] });
  expect(codes(stream.annotateEvents(events(ZERO, null)))).toEqual(['EVENTS_UNUSED']);
  expect(codes(stream.annotateEvents(events(1000n, 2000n)))).toEqual(['EVENTS_UNUSED']);
  const cutOff = spansOf([[1, 1.1]]).withColumns({}, { warnings: [{ code: 'TRUNCATED_FILE', message: '' }] });
  expect(codes(stream.annotateEvents(cutOff))).toEqual(['TRUNCATED_FILE']);
});

test("filling a cleaned column marks the samples in that column's own flag", () => {
  const zeros = [0, 0, 0];
  const cleaned = streamOf([0, 0.01, 0.02], {
    'v [mm]': [1, 9, 3],
    'v interpolated': zeros,
    w: zeros,
    'w interpolated': zeros,
  });
  const filled = cleaned.interpolateEvents(spansOf([[0.01, 0.01]]), { bufferMs: 0, columns: 'v [mm]' });
  expect(filled.toRows()[1]).toMatchObject({ 'v [mm]': 2, 'v interpolated': 1, 'w interpolated': 0 });
});

test('the eye measures say when the blinks are on another clock', async () => {
  const level = times.map(() => 4);
  const eyes = streamOf(times, { 'pupil diameter [mm]': level, 'azimuth [deg]': level, 'elevation [deg]': level });
  const blinks = new Events({ 'start timestamp [ns]': [1000n], 'end timestamp [ns]': [2000n] });
  for (const measure of [cleanPupils, detectFixations, dataQuality])
    expect(codes(await measure(eyes, { blinks }))).toEqual(['EVENTS_UNUSED']);
});

test('areas whose names look like numbers or missing values are read back as text', async () => {
  expect((await openTable(Buffer.from('aoi,fixation count\nNone,1\n2,3\n'))).texts('aoi')).toEqual(['None', '2']);
});

test('a duration filter whose limits are all unset is refused', () => {
  expect(() => spansOf([[0, 1]]).filterByDuration({ maxMs: undefined })).toThrow(/needs minMs or maxMs/);
});
