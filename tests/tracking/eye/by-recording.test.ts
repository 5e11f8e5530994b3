import { describe, expect, test } from 'vitest';
import { eye, neon, plot } from '../../../ts/index.js';
import { stackRows } from '../../../ts/table/columns.js';
import { expectError } from '../../support/errors.js';
import { evenTimes, scanpath, spansOf, stamps, streamOf, ZERO } from '../../support/eye-signals.js';

const labelled = (table, name, value) => table.withColumns({ [name]: new Array(table.length).fill(value) });
/** Tables of one class as one, with a column that tells them apart. */
const pool = (tables, name, values) =>
  new tables[0].constructor(stackRows(tables.map((table, i) => labelled(table, name, values[i]).toData().columns)));
const rowsOf = (table, name, value) =>
  table
    .filter((row) => table.column(name)[row] === value)
    .drop(name)
    .toRows();

/** Two streams over the same time, which only their labels keep apart. */
const streams = [1, 2].map((seed) => {
  const { times, x, y } = scanpath({ seed, count: 6 });
  return streamOf(times, {
    'azimuth [deg]': x,
    'elevation [deg]': y,
    'pupil diameter [mm]': x.map((v) => 2 + 2 * seed + v / 1000),
  });
});

describe.each([
  ['recording id', ['a', 'b']],
  ['section id', ['a', 'b']],
  ['clock index', [0, 1]],
])('with two of %s', (name, values) => {
  const pooled = pool(streams, name, values);
  const blinks = [spansOf([[0.1, 0.2]]), spansOf([[0.9, 1.2]])];
  const halves = [-90, 0].map((x) => ({ name: `from ${x}`, x, y: -90, width: 90, height: 180 }));
  const detect = (gaze, blinks) => eye.detectFixations(gaze, { method: 'ivt', blinks });

  test.each([
    ['fixations', detect],
    ['areas', (gaze, blinks) => eye.measureAois(detect(gaze, blinks), halves, { space: 'angles' })],
    ['transitions', (gaze, blinks) => eye.aoiTransitions(detect(gaze, blinks), halves, { space: 'angles' })],
    ['the sequence', (gaze, blinks) => eye.aoiSequence(detect(gaze, blinks), halves, { space: 'angles' })],
    ['pupils', (stream, blinks) => eye.cleanPupils(stream, { blinks })],
    ['quality', (stream, blinks) => eye.dataQuality(stream, { blinks })],
  ])('%s are as of each alone', async (_, measure) => {
    const together = await measure(pooled, pool(blinks, name, values));
    for (const i of [0, 1])
      expect(rowsOf(together, name, values[i])).toEqual((await measure(streams[i], blinks[i])).toRows());
  });

  test('a plot sets one after the other, and names them', async () => {
    const svg = await plot.stream(pooled, { columns: 'azimuth [deg]' });
    for (const value of values) expect(svg).toContain(`>${name.split(' ')[0]} ${value}<`);
    expect(svg.match(/aria-label="line"/g)).toHaveLength(2);
  });
});

describe("an enrichment's fixations", () => {
  const spans = [spansOf([[10, 10.2]]), spansOf([[500, 500.3]])];
  const pooled = (columns) =>
    pool(
      spans.map((one) => one.withColumns(columns)),
      'recording id',
      ['a', 'b'],
    );
  const marked = pooled({ 'fixation x [normalized]': [0.2], 'fixation y [normalized]': [0.5] });
  const area = [{ name: 'all', x: 0, y: 0, width: 1, height: 1 }];

  test('are on the surface already', () => {
    const inImage = pooled({
      'fixation detected in reference image': [1],
      'fixation x [px]': [0.2],
      'fixation y [px]': [0.5],
    });
    for (const fixations of [marked, inImage])
      expect([...eye.measureAois(fixations, area).numbers('dwell time [ms]')]).toEqual([200, 300]);
  });

  test("count their time from each section's start, and never from one origin", async () => {
    const origin = new neon.Table({ 'recording id': ['b', 'a'], 'section start time [ns]': stamps([498, 9]) });
    expect([...eye.measureAois(marked, area, { origin }).numbers('time to first fixation [ms]')]).toEqual([1000, 2000]);
    await expectError(
      () => eye.measureAois(marked, area, { origin: ZERO }),
      'INVALID_INPUT',
      /cannot serve 2 recordings/,
    );
    await expectError(() => eye.measureAois(marked, area, { origin: origin.slice(1) }), 'NOT_FOUND', /recording b/);
  });

  test('have no time to first fixation after a jump of the clock', () => {
    const jumped = marked.drop('recording id').withColumns({ 'clock index': [0, 1] });
    expect([...eye.measureAois(jumped, area, { origin: ZERO }).numbers('time to first fixation [ms]')]).toEqual([
      10_000,
      NaN,
    ]);
  });
});

test('rows that repeat a timestamp add nothing to the rate, and take nothing from the noise', async () => {
  const twice = [...streams[0].toData().columns].map(([name, values]) => [name, [...values].flatMap((v) => [v, v])]);
  const [doubled, single] = [await eye.dataQuality(new neon.Stream(twice)), await eye.dataQuality(streams[0])];
  expect(doubled.toRows()).toEqual(single.toRows());
});

test('a heatmap leaves out blinks and what was not worn, says so, and outlines areas', async () => {
  const times = evenTimes(0, 1, 10);
  const gaze = streamOf(times, {
    'gaze x [px]': times.map((t) => 100 + 1000 * t),
    'gaze y [px]': times.map(() => 600),
    worn: times.map((t) => Number(t < 0.75)),
    'blink id': times.map((t) => (t < 0.25 ? 1 : NaN)),
  });
  const draw = (options, blinks?) => plot.distribution({ gaze, blinks }, { scatter: 'gaze', ...options });
  const dots = (svg) => /aria-label="dot"[^>]*>(.*?)<\/g>/.exec(svg)[1].match(/<circle/g).length;
  const svg = await draw({ aois: [{ name: 'door', x: 300, y: 500, radius: 50 }] });
  expect([dots(svg), svg.includes('5 of 10 samples'), svg.includes('>door<')]).toEqual([5, true, true]);
  expect(dots(await draw({}, spansOf([[0, 0.05]])))).toBe(7);
  expect(dots(await draw({ includeBlinks: true }))).toBe(10);
});

test('epochs of two recordings are measured and drawn apart, even where one is empty', async () => {
  const pooled = pool(streams, 'recording id', ['a', 'b']);
  const events = new neon.Events({
    'timestamp [ns]': stamps([0.5, 1, 50]),
    'recording id': ['a', 'b', 'b'],
    name: ['go', 'go', 'go'],
  });
  const cut = (source) => neon.Epochs.fromEvents(source, events, { before: { s: 0.2 }, after: { s: 0.5 } });
  const reflexes = await eye.measureLightReflexes(cut(pooled));
  expect(reflexes.toRows().map((row) => [row['recording id'], Math.round(row['baseline [mm]'])])).toEqual([
    ['a', 4],
    ['b', 6],
    ['b', NaN],
  ]);
  const fixations = cut(eye.detectFixations(pooled));
  const dwell = eye.measureAois(fixations, [{ name: 'all', x: -90, y: -90, width: 180, height: 180 }], {
    space: 'angles',
  });
  expect(dwell.texts('recording id')).toEqual(['a', 'b', 'b']);
  // Both recordings together would fill an epoch of 700 ms twice over.
  expect(dwell.numbers('dwell time [ms]').map((ms) => Math.round(ms / 700))).toEqual(Float64Array.of(1, 1, NaN));
  for (const svg of [
    await plot.epochs(cut(pooled)),
    await plot.epochs(cut(pooled), { kind: 'mean' }),
    await plot.epochs(fixations),
  ])
    expect(svg).toMatch(/>recording a<.*>recording b</);
});
