import { invalidInput } from '../../runtime/errors.js';
import { finiteNumber, readOptions, type Rule, type Rules } from '../../runtime/options.js';
import { Epochs } from '../../table/epochs.js';
import { eventsArgument, type Events } from '../../table/events.js';
import { partnerOf, timeParts } from '../../table/parts.js';
import type { Stream } from '../../table/stream.js';
import { names } from '../../table/table.js';
import { NS_PER_S, toNanoseconds } from '../../table/timestamps.js';
import { warningIf } from './results.js';

/** Which events mark the trials. One of `end` and `afterS` is needed. */
export interface TrialOptions {
  /** The events that begin a trial: a name, several, or a pattern. Default: every event. */
  start?: string | readonly string[] | RegExp;
  /** The events that end one. A trial that has none before the next begins is left out, with a warning. */
  end?: string | readonly string[] | RegExp;
  /** In place of `end`: the length of every trial. */
  afterS?: number;
  /** The time before each start that belongs to the trial too. Default: 0. */
  beforeS?: number;
}

const eventNames: Rule<string[] | RegExp> = (value, name) => (value instanceof RegExp ? value : names(value, name));
const rules: Rules<TrialOptions> = { start: eventNames, end: eventNames, afterS: finiteNumber, beforeS: finiteNumber };

export const trialsRule: Rule<TrialOptions> = (value, name) => {
  const checked = readOptions(name, value as TrialOptions | undefined, rules);
  if ((checked.end === undefined) === (checked.afterS === undefined))
    throw invalidInput('Trials need one of end, for the events that end them, and afterS, for their length.');
  return checked;
};

/** Trials, which can be cut from any table of their recording. */
export interface Trials {
  readonly starts: Events;
  readonly beforeNs: bigint;
  /** One for each start. */
  readonly afterNs: readonly bigint[];
}

/** For each start, the time to the first end after it and not after the next start, on its own recording's clock. */
function lengthsOf(starts: Events, ends: Events): (bigint | undefined)[] {
  const lengths = new Array<bigint | undefined>(starts.length).fill(undefined);
  for (const part of timeParts(starts)) {
    const [own, theirs] = [part.table.timestamps, partnerOf(part, ends).timestamps];
    own.forEach((start, i) => {
      const end = theirs.find((at) => at > start);
      if (end !== undefined && end <= (own.at(i + 1) ?? end)) lengths[part.rows[i]] = end - start;
    });
  }
  return lengths;
}

/** `options` have passed `trialsRule`. */
export function findTrials(events: Events, { start, end, afterS = 0, beforeS = 0 }: TrialOptions): Trials {
  const begun = start === undefined ? events : events.filterByName(start);
  const beforeNs = toNanoseconds(beforeS, NS_PER_S);
  if (end === undefined)
    return { starts: begun, beforeNs, afterNs: new Array<bigint>(begun.length).fill(toNanoseconds(afterS, NS_PER_S)) };
  const ends = events.filterByName(end);
  const lengths = lengthsOf(begun, ends);
  const afterNs = lengths.filter((length) => length !== undefined);
  const open = begun.length - afterNs.length;
  const warnings = warningIf(
    open > 0,
    'TRIALS_WITHOUT_END',
    `${open} of ${begun.length} trials have no end before the next one begins, and were left out.`,
  );
  const starts = begun.filter((row) => lengths[row] !== undefined);
  return { starts: starts.withColumns({}, { warnings: [...ends.warnings, ...warnings] }), beforeNs, afterNs };
}

export function epochsOfTrials<Source extends Stream | Events>(source: Source, trials: Trials): Epochs<Source> {
  return Epochs.fromEvents(source, trials.starts, {
    before: { ns: trials.beforeNs },
    after: { ns: [...trials.afterNs] },
  });
}

/** An epoch of a stream or of events for each trial, from one event to another or for a fixed time. */
export function cutTrials<Source extends Stream | Events>(
  source: Source,
  events: Events,
  options: TrialOptions,
): Epochs<Source> {
  return epochsOfTrials(
    source,
    findTrials(eventsArgument(events, 'eye.cutTrials'), trialsRule(options, 'eye.cutTrials')),
  );
}
