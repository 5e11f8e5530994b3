import { invalidInput } from '../runtime/errors.js';
import { isRecord, readOptions, rule, type Rule } from '../runtime/options.js';
import { eventsArgument, singular, type Events } from './events.js';
import { names } from './table.js';
import { readTimes, type Times } from './time-units.js';
import { timestamp } from './timestamps.js';

/** The stretch of time that an epoch covers, both ends included. */
export interface EpochWindow {
  /** Its time zero, in nanoseconds. */
  readonly timestamp: bigint;
  /** How far it reaches back from time zero. */
  readonly beforeNs: bigint;
  /** How far it reaches on. */
  readonly afterNs: bigint;
  /** Its label, such as the name of its event. */
  readonly description: string;
}

export interface EpochOptions {
  /** How far each epoch reaches back, such as `{ s: 0.5 }`; with a list, one for each epoch. */
  before: Times;
  /** How far each epoch reaches on. */
  after: Times;
  /** One for all epochs, or one for each. Default: an event's name or type; for times, nothing. */
  description?: string | readonly string[];
}

export interface EventEpochOptions extends EpochOptions {
  /** Use only the events with these names, as by `filterByName`. */
  name?: string | readonly string[] | RegExp;
}

export interface TimeEpochOptions extends EpochOptions {
  /** The timestamp from which the times count, such as a recording's `startTime`. Default: 0, the Unix epoch. */
  origin?: bigint;
}

const times = rule('a time with its unit, such as { s: 0.5 }', isRecord) as unknown as Rule<Times>;
const epochRules = {
  before: times,
  after: times,
  description: (value: unknown, name: string) => (typeof value === 'string' ? value : names(value, name)),
};

function windowsAt(
  zeros: readonly bigint[],
  options: EpochOptions,
  descriptions: string | readonly string[],
): EpochWindow[] {
  const each = <T extends bigint | string>(value: T | readonly T[], name: string): readonly T[] => {
    if (typeof value !== 'object') return zeros.map(() => value);
    if (value.length === zeros.length) return value;
    throw invalidInput(`${name} has ${value.length} values for ${zeros.length} epochs.`);
  };
  const [before, after] = (['before', 'after'] as const).map((name) => each(readTimes(options[name], name), name));
  return each(options.description ?? descriptions, 'description').map((description, i) => {
    if (before[i] + after[i] < 0n)
      throw invalidInput(`Epoch ${i} ends before it starts. "before" counts back, so is usually positive.`);
    return { timestamp: zeros[i], beforeNs: before[i], afterNs: after[i], description };
  });
}

export function eventWindows(events: Events, options: EventEpochOptions): { windows: EpochWindow[]; used: Events } {
  const name: Rule<string[] | RegExp> = (value, label) => (value instanceof RegExp ? value : names(value, label));
  const checked = readOptions('Epochs.fromEvents', options, { ...epochRules, name });
  eventsArgument(events, 'Epochs.fromEvents');
  const used = checked.name === undefined ? events : events.filterByName(checked.name);
  return {
    windows: windowsAt([...used.timestamps], checked, used.has('name') ? used.texts('name') : singular(used.type)),
    used,
  };
}

export function timeWindows(zeros: Times, options: TimeEpochOptions): EpochWindow[] {
  const checked = readOptions('Epochs.fromTimes', options, { ...epochRules, origin: timestamp });
  return windowsAt(
    [readTimes(zeros, 'times')].flat().map((ns) => timestamp((checked.origin ?? 0n) + ns, 'origin + times')),
    checked,
    '',
  );
}
