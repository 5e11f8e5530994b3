import { describeValue, PhysiolensError } from '../../../runtime/errors.js';
import { CLOCK, END, START, stackRows, TIMESTAMP, type Column } from '../../../table/columns.js';
import { Events, MISSING_INT64, Table } from '../../../table/index.js';
import { NS_PER_S, toNanoseconds } from '../../../table/timestamps.js';
import type { EventEdit } from './edits.js';

const EDITED = 'edited';
const EVENT_ID = 'event id';
/** Whoever types a time gives it to the millisecond. */
const TOLERANCE_NS = 500_000;

/** The row that each edit is about, or -1 for a new event. Of events that are alike, each edit takes the next. */
export function rowsOfEdits(events: Events, edits: readonly EventEdit[], origin: bigint): number[] {
  const [names, { timestamps }] = [events.texts('name'), events];
  const taken = new Set<number>();
  return edits.map(({ was }) => {
    if (!was) return -1;
    const distance = (row: number): number =>
      Math.abs(Number(timestamps[row] - origin - toNanoseconds(was.timeS, NS_PER_S)));
    const row = [...names.keys()]
      .filter((one) => names[one] === was.name && !taken.has(one) && distance(one) <= TOLERANCE_NS)
      .sort((a, b) => distance(a) - distance(b))
      .at(0);
    if (row === undefined)
      throw new PhysiolensError(
        'NOT_FOUND',
        `The edits change an event ${describeValue(was.name)} at ${was.timeS} s, which the recording does not have.`,
      );
    taken.add(row);
    return row;
  });
}

/** A recording's events after their edits, which the column `edited` marks. Their other columns go with them. */
export function editedEvents(recorded: Events | undefined, edits: readonly EventEdit[], origin: bigint): Events {
  const at = (seconds: number): bigint => origin + toNanoseconds(seconds, NS_PER_S);
  const events = recorded ?? new Events({ [TIMESTAMP]: new BigInt64Array(), name: [] });
  const { columns, options } = events.toData();
  const start = events.has(START) ? START : TIMESTAMP;
  const names = [...events.texts('name')];
  const starts = events.timestamps.slice();
  const ends = events.has(END) ? events.endTimestamps.slice() : undefined;
  const marks = new Float64Array(events.length);
  const removed = new Set<number>();
  rowsOfEdits(events, edits, origin).forEach((row, i) => {
    if (row < 0) return;
    const { name = names[row], timeS, remove } = edits[i];
    const shift = timeS === undefined ? 0n : at(timeS) - starts[row];
    if (remove) removed.add(row);
    if (ends && ends[row] !== MISSING_INT64) ends[row] += shift;
    starts[row] += shift;
    names[row] = name;
    marks[row] = 1;
  });
  columns.set('name', names).set(start, starts).set(EDITED, marks);
  if (ends) columns.set(END, ends);
  // The recording places the events on its clocks again.
  columns.delete(CLOCK);

  const fresh = edits.filter(({ was }) => !was);
  const added = new Map<string, Column>([
    [start, BigInt64Array.from(fresh, ({ timeS = 0 }) => at(timeS))],
    ['name', fresh.map(({ name = '' }) => name)],
    [EDITED, new Float64Array(fresh.length).fill(1)],
  ]);
  if (events.has(EVENT_ID)) {
    const last = events.numbers(EVENT_ID).reduce((most, id) => (id > most ? id : most), 0);
    added.set(
      EVENT_ID,
      Float64Array.from(fresh, (_, i) => last + 1 + i),
    );
  }
  const kept = new Table(columns, { copy: false }).filter((row) => !removed.has(row));
  return new Events(stackRows([kept.toData().columns, added]), options);
}
