import { describe, expect, test } from 'vitest';
import { findClocks } from '../../ts/table/clock-jumps.js';
import { Stream, Table } from '../../ts/table/index.js';
import { columnsByPart, partnerOf, requireOnePart, stackParts, timeParts } from '../../ts/table/parts.js';
import { expectError } from '../support/errors.js';
import { at, blinksAt, codes, range, streamAt, values } from '../support/tables.js';

/** Milliseconds at 100 Hz. */
const run = (fromMs, count) => range(count, 10).map((ms) => fromMs + ms);
const numbered = (ms, columns = {}) => streamAt(ms, { y: range(ms.length), ...columns });

describe('finding clocks', () => {
  const stated = (seconds, independent = true) => ({ seconds, independent });
  const turns = [...run(0, 100), 9e6, 1000, 9e6 + 10, 1010, ...run(9e6 + 20, 100)];
  test.each([
    ['a jump back', [...run(9e6, 200), ...run(0, 300)], undefined, [200]],
    ['a reset into times that were used', [...run(2000, 200), ...run(0, 300)], undefined, [200]],
    ['half a second back', [...run(0, 200), ...run(1500, 300)], undefined, [200]],
    ['a jump of hours', [...run(0, 10), ...run(9e6, 300)], stated(9003), [10]],
    ['a gap that the duration cannot hold', [...run(0, 200), ...run(12_000, 300)], stated(5), [200]],
    ['a pause and a jump', [...run(0, 100), ...run(9000, 100), ...run(50_000, 100)], stated(11), [200]],
    ['minutes between seconds', [...run(0, 200), ...run(300_000, 300)], stated(303, false), [200]],
    ['two eyes that change clocks in turn', turns, undefined, [100]],
    ['a pause that the duration holds', [...run(0, 200), ...run(300_000, 300)], stated(303), undefined],
    ['a pause of 20 s', [...run(0, 200), ...run(22_000, 300)], undefined, undefined],
    ['a duration of 0 after a crash', [...run(0, 200), ...run(22_000, 300)], stated(0), undefined],
    ['a step back of 86 ms', [...run(0, 200), ...run(1904, 300)], undefined, undefined],
    ['ten samples that came late', [...run(0, 200), ...run(1505, 10), ...run(2000, 99)], undefined, undefined],
    ['halves in the wrong order', [...run(2000, 200), ...run(0, 200)], undefined, undefined],
    ['rows in reverse', run(0, 500).reverse(), undefined, undefined],
    ['shuffled rows', range(500).map((i) => ((i * 211) % 500) * 10), undefined, undefined],
    ['a sample every two hours', range(20, 7.2e6), undefined, undefined],
  ])('%s', (_, ms, duration, rows) => {
    expect(findClocks(at(...ms), { stated: duration })?.jumps.map(({ row }) => row)).toEqual(rows);
  });
});

test('a stream keeps two clocks apart, in the order in which they ran', async () => {
  const stream = numbered([...run(2000, 200), ...run(0, 300)]);
  expect([values(stream, 'y'), codes(stream)]).toEqual([range(500), ['CLOCK_JUMP']]);
  const stretches = stream.select('y').byClock();
  expect(stretches.map((one) => one.timestamps)).toEqual([at(...run(2000, 200)), at(...run(0, 300))]);
  await expectError(() => requireOnePart(stream, 'This'), 'INVALID_INPUT', /byClock/);
});

describe('two recordings at the same time', () => {
  const pooled = numbered([0, 10, 20, 5, 15], { 'recording id': [...'aaabb'] });

  test('are split, and raise no warning', async () => {
    expect(codes(pooled)).toEqual([]);
    expect(pooled.byRecording().map((one) => [one.metadata.recordingId, values(one, 'y')])).toEqual([
      ['a', [0, 1, 2]],
      ['b', [3, 4]],
    ]);
    await expectError(() => requireOnePart(pooled, 'This'), 'INVALID_INPUT', /byRecording/);
  });

  test('have their own partners', () => {
    const blinks = blinksAt([0, 5], [10, 15]);
    const counts = (other) => timeParts(pooled).map((part) => partnerOf(part, other).length);
    expect(counts(blinks.withColumns({ 'recording id': ['b', 'c'] }))).toEqual([0, 1]);
    expect(counts(blinks.withColumns({}, { metadata: { recordingId: 'a' } }))).toEqual([2, 0]);
    expect(counts(blinks)).toEqual([2, 2]);
  });

  test('give results that say which is which', () => {
    const { columns, options } = stackParts(timeParts(pooled), ({ table }) => new Table({ count: [table.length] }));
    expect(new Table(columns, options).toRows()).toEqual([
      { 'recording id': 'a', count: 3 },
      { 'recording id': 'b', count: 2 },
    ]);
    const copied = columnsByPart(timeParts<Stream>(pooled), ({ table }) => new Map([['y', table.column('y')]]));
    expect(copied.get('y')).toEqual(pooled.column('y'));
  });
});
