import { expect, test } from 'vitest';
import { concatEvents, Events } from '../../ts/table/index.js';
import { expectError } from '../support/errors.js';
import { at, blinksAt, codes, streamAt, values } from '../support/tables.js';

const blinks = blinksAt([0, 100], [200, 250], [400, 700]);
const messages = new Events({ 'timestamp [ns]': at(300, 50, 500), name: ['b', 'a1', 'a2'], type: ['x', 'y', 'z'] });

test('events know their type, ids and durations', () => {
  expect([blinks.type, blinks.idName, [...blinks.ids], [...blinks.durationsMs]]).toEqual([
    'blinks',
    'blink id',
    [1, 2, 3],
    [100, 50, 300],
  ]);
  expect([messages.type, values(messages, 'name')]).toEqual(['events', ['a1', 'b', 'a2']]);
});

test('crop and restrict go by the start', () => {
  expect([...blinks.crop({ fromNs: at(50)[0], toNs: at(400)[0] }).ids]).toEqual([2, 3]);
  expect([...blinks.crop({ toRow: 0 }).ids]).toEqual([1]);
  expect([...blinks.restrict(streamAt([1, 210], {})).ids]).toEqual([2]);
});

test('filtering by duration includes its limits, and can number anew', () => {
  expect([...blinks.filterByDuration({ minMs: 100 }).ids]).toEqual([1, 3]);
  expect([...blinks.filterByDuration({ minMs: 100, maxMs: 300, resetId: true }).ids]).toEqual([1, 2]);
  expect(blinks.filterByDuration({ maxMs: 1 }).length).toBe(0);
});

test('filtering by name', () => {
  expect(values(messages.filterByName(/^a/g), 'name')).toEqual(['a1', 'a2']);
  expect(values(messages.filterByName('x', { column: 'type' }), 'name')).toEqual(['b']);
  expect(codes(messages.filterByName(['b', 'c']))).toEqual(['NAME_NOT_FOUND']);
});

test('joined events keep every column, in order of time', () => {
  const joined = concatEvents([blinks, messages]);
  expect(values(joined, 'type')).toEqual(['blink', 'message', 'blink', 'message', 'blink', 'message']);
  expect(joined.toRows()[1]).toEqual({
    type: 'message',
    'blink id': NaN,
    'start timestamp [ns]': at(50)[0],
    'end timestamp [ns]': null,
    'message name': 'a1',
    'message type': 'y',
  });
  expect(joined.type).toBe('custom');
});

test.each([
  [() => messages.filterByName('A1'), 'NOT_FOUND', /"A1". There are "a1", "b", "a2"/],
  [() => messages.endTimestamps, 'NOT_FOUND', /no column "end timestamp/],
  [() => blinks.filterByDuration({}), 'INVALID_INPUT', /needs minMs or maxMs/],
  [() => blinksAt([5, 4]), 'INVALID_INPUT', /ends before it starts/],
])('refuses %s', (work, code, message) => expectError(work, code, message));
