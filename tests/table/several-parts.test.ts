import { describe, expect, test } from 'vitest';
import { concatEvents, concatStreams, Epochs, Events, Stream, Table } from '../../ts/table/index.js';
import { expectError } from '../support/errors.js';
import { at, blinksAt, codes, range, streamAt, values } from '../support/tables.js';

const run = (fromMs, count) => range(count, 10).map((ms) => fromMs + ms);
const same = (count, value) => new Array(count).fill(value);
const messages = (ms, columns = {}) =>
  new Events({ 'timestamp [ns]': at(...ms), name: same(ms.length, 'go'), ...columns });
const reach = { before: { ms: 100 }, after: { ms: 100 } };
const distinct = (table, name) => [...new Set(values(table, name))];

describe('a clock that was reset', () => {
  // y is 1 before the reset and 2 after it, so any other value is made from both clocks.
  const ms = [...run(2000, 200), ...run(0, 300)];
  const stream = streamAt(ms, { y: [...same(200, 1), ...same(300, 2)] });
  const other = streamAt([...run(1995, 202), ...run(-5, 302)], { z: [...same(202, 1), ...same(302, 2)] });

  test('times, rates and crops leave the jump out', () => {
    expect([stream.durationS, stream.effectiveRateHz, stream.medianRateHz]).toEqual([4.98, expect.closeTo(100), 100]);
    expect([stream.times[200], stream.isUniform]).toEqual([2, true]);
    expect(stream.timeToTimestamp(2.1)).toBe(at(100)[0]);
    expect(values(stream.crop({ fromS: 1.98, toS: 2.01 }), 'y')).toEqual([1, 1, 2, 2]);
    expect(values(stream.crop({ fromNs: at(2500)[0], toNs: at(2510)[0] }), 'y')).toEqual([1, 1, 2, 2]);
    expect(distinct(stream.restrict(other.byClock()[1]), 'y')).toEqual([2]);
  });

  test('nothing is made from both clocks', () => {
    const even = stream.interpolate({ rateHz: 200, maxGapMs: Infinity });
    expect(values(even, 'y')).toEqual([...same(399, 1), ...same(599, 2)]);
    expect(values(other.interpolate(stream.timestamps), 'z')).toEqual(values(stream, 'y'));
    expect(values(other.windowAverage(stream.timestamps, { windowMs: 500 }), 'z')).toEqual(values(stream, 'y'));
    expect(values(stream.concat(other), 'z')).toEqual(values(stream, 'y'));
    const joined = concatStreams([stream, other]);
    expect([values(joined, 'z'), values(joined, 'y')]).toEqual([values(stream, 'y'), values(stream, 'y')]);
  });

  test('timestamps that could mean either clock are refused', async () => {
    expect(values(stream.interpolate(at(500)), 'y')).toEqual([2]);
    await expectError(() => stream.interpolate(at(2500)), 'INVALID_INPUT', /byClock/);
  });

  test('events apply to their own clock, and a doubt about it is told', () => {
    const blinks = blinksAt([2500, 2520]);
    const marked = (events) => stream.annotateEvents(events);
    const rows = (table) => values(table, 'blink id').flatMap((id, row) => (id === 1 ? [row] : []));
    expect(rows(marked(blinks.withColumns({ 'clock index': [1] })))).toEqual([450, 451]);
    expect([rows(marked(blinks)), codes(marked(blinks))]).toEqual([
      [50, 51],
      ['CLOCK_JUMP', 'CLOCK_AMBIGUOUS'],
    ]);
    // A blink at the end of the first stretch has nothing after it to be filled from.
    expect(values(stream.interpolateEvents(blinksAt([3980, 3990])), 'y').slice(198, 201)).toEqual([NaN, NaN, 2]);
  });

  test('an epoch is cut from one clock', () => {
    const epochs = Epochs.fromEvents(stream, messages([3950, 2500], { 'clock index': [0, 1] }), {
      before: { ms: 100 },
      after: { ms: 300 },
    });
    expect([...epochs].map(({ data }) => distinct(data, 'y'))).toEqual([[1], [2]]);
    expect(codes(epochs)).toEqual(['CLOCK_JUMP', 'PARTIAL_EPOCHS']);
    expect(values(epochs.annotatedSource(), 'epoch index').indexOf(1)).toBe(440);
    expect(codes(Epochs.fromEvents(stream, messages([2500]), reach))).toContain('CLOCK_AMBIGUOUS');
  });

  test('joined events stay on their clocks', () => {
    const blinks = blinksAt([3000, 3100], [3900, 3950], [100, 200]).withColumns({ 'clock index': [1, 0, 0] });
    expect(values(concatEvents([blinks, messages([3500, 50])]), 'clock index')).toEqual([0, 0, 0, 1, 1]);
  });
});

describe('two recordings at the same time', () => {
  const ids = [...same(100, 'a'), ...same(100, 'b')];
  const pooled = streamAt([...run(0, 100), ...run(505, 100)], {
    'recording id': ids,
    y: ids.map((id) => (id === 'a' ? 1 : 2)),
  });
  const each = (table, name) => table.byRecording().map((one) => [one.metadata.recordingId, distinct(one, name)]);
  const own = [
    ['a', [1]],
    ['b', [2]],
  ];

  test('each has its own times', async () => {
    expect([pooled.durationS, pooled.medianRateHz]).toEqual([1.98, 100]);
    expect(
      pooled
        .crop({ toS: 0.1 })
        .byRecording()
        .map(({ length }) => length),
    ).toEqual([11, 11]);
    await expectError(() => pooled.timeToTimestamp(0), 'INVALID_INPUT', /byRecording/);
  });

  test('no value is made from both', async () => {
    expect(each(pooled.select('y').interpolate({ rateHz: 70 }), 'y')).toEqual(own);
    expect(each(pooled.windowAverage(at(600, 700)), 'y')).toEqual(own);
    expect(each(pooled.concat(pooled, { prefix: 'other ' }), 'other y')).toEqual(own);
    expect(each(concatStreams([pooled]), 'y')).toEqual(own);
    await expectError(() => streamAt([600, 700], {}).concat(pooled), 'INVALID_INPUT', /byRecording/);
  });

  test('events apply to their own recording', () => {
    const blinks = blinksAt([700, 750]).withColumns({}, { metadata: { recordingId: 'b' } });
    const filled = pooled.interpolateEvents(blinks);
    expect(each(filled, 'y')).toEqual(own);
    expect(each(filled, 'interpolated')).toEqual([
      ['a', [0]],
      ['b', [0, 1]],
    ]);
  });

  test('epochs and their average say whose they are', () => {
    const epochs = Epochs.fromEvents(pooled, messages([650, 700, 700], { 'recording id': [...'abc'] }), reach);
    expect([...epochs].map(({ recordingId }) => recordingId)).toEqual(['a', 'b']);
    expect([codes(epochs), epochs.toArray().recordingIds]).toEqual([[], ['a', 'b']]);
    expect(each(epochs.average('y'), 'mean')).toEqual(own);
    expect(each(Epochs.fromTimes(pooled, { ns: at(700) }, reach).toTable(), 'y')).toEqual(own);
  });

  test('joined and renumbered events keep their recordings', () => {
    const of = (recordingId) => blinksAt([0, 5], [10, 90]).withColumns({}, { metadata: { recordingId } });
    const joined = concatEvents([of('a'), of('b')]);
    expect([values(joined, 'recording id'), joined.metadata]).toEqual([[...'abab'], {}]);
    expect(values(joined.filterByDuration({ minMs: 50, resetId: true }), 'blink id')).toEqual([1, 1]);
  });
});

test('doubled timestamps do not double the rate', () => {
  expect(streamAt([0, 0, 10, 10, 20, 20], {}).effectiveRateHz).toBe(100);
});

describe('JSON', () => {
  const columns = { y: [0.1 + 0.2, NaN, -Infinity], code: Int8Array.of(1, 2, 3), text: ['1', '', 'é'] };
  const stream = streamAt([0, 1, 2], { ...columns, 'sent [ns]': [at(0)[0], null, 5n] }, { nominalRateHz: 1000 });
  const parsed = (table) => JSON.parse(JSON.stringify(table));

  test('has every sample, with exact timestamps', () => {
    expect(parsed(stream)).toMatchObject({ length: 3, columns: stream.columns, nominalRateHz: 1000 });
    expect(parsed(stream).data['sent [ns]']).toEqual(['1726564011084656665', null, '5']);
    expect(parsed(stream.withColumns({}, { metadata: { start: 2n ** 60n } })).metadata.start).toBe(
      '1152921504606846976',
    );
  });

  test('gives the same table back', () => {
    expect(Stream.fromJSON(parsed(stream)).toData()).toEqual(stream.toData());
    expect(Table.fromJSON(parsed(stream)).toRows()).toEqual(stream.toRows());
    expect(Events.fromJSON(parsed(blinksAt([0, 1]))).toData()).toEqual(blinksAt([0, 1]).toData());
  });

  test('that has lost digits, or is no table, is refused', async () => {
    const json = parsed(stream);
    json.data['sent [ns]'][0] = 1.7e18;
    await expectError(() => Stream.fromJSON(json), 'INVALID_INPUT', /"sent \[ns\]"/);
    await expectError(() => Table.fromJSON(undefined), 'INVALID_INPUT', /toJSON/);
  });
});
