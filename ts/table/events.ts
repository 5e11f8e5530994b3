import { MISSING_INT64 } from '../io/csv/columns.js';
import { describeValue, invalidInput, PhysiolensError } from '../runtime/errors.js';
import { boolean, numberWhere, readOptions, text } from '../runtime/options.js';
import { DURATION, END, START, TIMESTAMP, type ColumnsInput } from './columns.js';
import { cropped, restricted } from './part-times.js';
import { columnsByPart, recordingParts } from './parts.js';
import { names, optionsFromJson, Table, type TableOptions } from './table.js';
import { columnsFromJson, type TableJson } from './table-json.js';
import type { CropRange, Timed } from './time-index.js';
import { eventsInOrder } from './time-order.js';
import { NS_PER_MS } from './timestamps.js';

/** `events` are the named messages of a recording. */
export type EventType = 'blinks' | 'fixations' | 'saccades' | 'events' | 'custom';

export interface EventFilterOptions {
  /** Number the events that remain from 1. Default: false, which keeps their ids. */
  resetId?: boolean;
}

/** At least one of the two limits is needed. */
export interface DurationFilter extends EventFilterOptions {
  /** The shortest duration to keep. */
  minMs?: number;
  /** The longest duration to keep. */
  maxMs?: number;
}

export interface NameFilterOptions extends EventFilterOptions {
  /** The column to match. Default: `'name'`. */
  column?: string;
}

const ID_NAMES = { blinks: 'blink id', fixations: 'fixation id', saccades: 'saccade id', events: 'event id' } as const;

const nonNegative = numberWhere('a number, 0 or more', (value) => value >= 0);

/** 1, 2, 3 and so on, as Pupil Cloud numbers events. */
export const countingIds = (length: number): Float64Array => new Float64Array(length).map((_, row) => row + 1);

/** Milliseconds from each start to its end; `NaN` where there is no end. */
export function durationsBetween(starts: BigInt64Array, ends: BigInt64Array): Float64Array {
  return Float64Array.from(ends, (end, row) => (end === MISSING_INT64 ? NaN : Number(end - starts[row]) / NS_PER_MS));
}

/** Things that happen at a time (`timestamp [ns]`) or last a while (`start timestamp [ns]`, `end timestamp [ns]`). */
export class Events extends Table {
  /** What the events are, judged by their columns. */
  readonly type: EventType;

  /** The rows are put in order of their start. */
  constructor(columns: ColumnsInput, options?: TableOptions) {
    super(eventsInOrder(columns), options);
    const types = (Object.keys(ID_NAMES) as (keyof typeof ID_NAMES)[]).filter((type) => this.has(ID_NAMES[type]));
    const messages = types.length === 0 && this.has('name') && !this.has(END);
    const joined = this.has('type') && this.has(START);
    this.type = types.length === 1 && !joined ? types[0] : messages ? 'events' : 'custom';
    const starts = this.timestamps;
    const row = this.has(END) ? this.endTimestamps.findIndex((end, i) => end < starts[i] && end !== MISSING_INT64) : -1;
    if (row >= 0) throw invalidInput(`The event that starts at ${String(starts[row])} ns ends before it starts.`);
  }

  /** When each event starts, in nanoseconds. */
  get timestamps(): BigInt64Array {
    return this.column(this.has(START) ? START : TIMESTAMP);
  }

  /** The same as `timestamps`. */
  get startTimestamps(): BigInt64Array {
    return this.timestamps;
  }

  /** When each event ends, in nanoseconds. Messages have no end, which makes this a `NOT_FOUND` error. */
  get endTimestamps(): BigInt64Array {
    return this.column(END);
  }

  /** The column `duration [ms]`, or else the time from start to end. */
  get durationsMs(): Float64Array {
    return this.has(DURATION) ? this.numbers(DURATION) : durationsBetween(this.timestamps, this.endTimestamps);
  }

  /** The column that numbers the events, such as `blink id`; for custom events, their only column that ends in ` id`. */
  get idName(): string | undefined {
    const own = this.columns.filter((name) => name.endsWith(' id') && !/^(recording|section) /.test(name));
    if (this.type !== 'custom') return own.find((name) => name === ID_NAMES[this.type as keyof typeof ID_NAMES]);
    return own.length === 1 ? own[0] : undefined;
  }

  /** The values of the id column; where there is none, 1, 2, 3 and so on. */
  get ids(): Float64Array {
    return this.idName === undefined ? countingIds(this.length) : this.numbers(this.idName);
  }

  /** The events that start within a range. */
  crop(range: CropRange): this {
    return cropped(this, range);
  }

  /** The events that start between the first and last timestamp of a stream or video. */
  restrict(other: Timed): this {
    return restricted(this, other);
  }

  /** The events whose duration lies within limits, both inclusive. */
  filterByDuration(limits: DurationFilter): this {
    const rules = { minMs: nonNegative, maxMs: nonNegative, resetId: boolean };
    const checked = readOptions('filterByDuration', limits, rules);
    if ((checked.minMs ?? checked.maxMs) === undefined) throw invalidInput('filterByDuration needs minMs or maxMs.');
    const { minMs = 0, maxMs = Infinity, resetId } = checked;
    if (minMs > maxMs) throw invalidInput(`minMs (${minMs}) is more than maxMs (${maxMs}).`);
    const durations = this.durationsMs;
    return this.filter((row) => durations[row] >= minMs && durations[row] <= maxMs).#renumbered(resetId);
  }

  /**
   * The events with one of these exact names, or whose name matches a pattern. That none has is a `NOT_FOUND` error,
   * which lists the names; that only some of the names occur is a warning.
   */
  filterByName(wanted: string | readonly string[] | RegExp, options?: NameFilterOptions): this {
    const { column = 'name', resetId } = readOptions('filterByName', options, { column: text, resetId: boolean });
    const values = this.texts(column);
    const present = [...new Set(values)];
    const asked =
      wanted instanceof RegExp ? present.filter((name) => name.search(wanted) >= 0) : names(wanted, 'The name');
    const absent = asked.filter((name) => !present.includes(name));
    const listed = present.slice(0, 30).map(describeValue).join(', ') + (present.length > 30 ? ', …' : '');
    const missed = wanted instanceof RegExp ? String(wanted) : absent.map(describeValue).join(' or ');
    const message = `No event has the ${column} ${missed}. There are ${listed || 'no events'}.`;
    if (absent.length === asked.length) throw new PhysiolensError('NOT_FOUND', message);
    const keep = new Set(asked);
    const kept = this.filter((row) => keep.has(values[row])).#renumbered(resetId);
    return absent.length > 0 ? kept.withColumns({}, { warnings: [{ code: 'NAME_NOT_FOUND', message }] }) : kept;
  }

  /** The events with all their values, for `JSON.stringify`. */
  override toJSON(): TableJson & { readonly type: EventType } {
    return { type: this.type, ...super.toJSON() };
  }

  /** Events from what `toJSON` gave. */
  static override fromJSON(json: TableJson): Events {
    return new Events(columnsFromJson(json), optionsFromJson(json));
  }

  /** @internal */
  protected override keyColumns(): string[] {
    return [this.has(START) ? START : TIMESTAMP];
  }

  #renumbered(reset = false): this {
    if (!reset) return this;
    const name = this.idName ?? ID_NAMES.events;
    return this.withColumns(
      columnsByPart(recordingParts(this), ({ table }) => new Map([[name, countingIds(table.length)]])),
    );
  }
}

/** Checks that a caller's value is a table of events. */
export function eventsArgument(value: unknown, owner: string): Events {
  if (value instanceof Events) return value;
  throw invalidInput(`${owner} needs events, not ${describeValue(value)}.`);
}

/** What one event of a type is called, as in the column `type` of joined events. */
export const singular = (type: EventType): string =>
  ({ events: 'message', custom: 'event' })[type as string] ?? type.slice(0, -1);
