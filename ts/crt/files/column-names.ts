// What the name of a column in a trace file says of it.
import { nameKey } from '../../io/text.js';
import type { Channel } from '../trace/trace.js';
import type { PER_SECOND } from './trace-options.js';

type Unit = keyof typeof PER_SECOND;

const UNITS: Record<Unit, RegExp> = {
  s: /^(s|secs?|seconds?|scds(arr)?)$/,
  ms: /^(ms|msecs?|millis(econds?)?)$/,
  us: /^(us|usecs?|micros(econds?)?)$/,
  ns: /^(ns|nsecs?|nanos(econds?)?)$/,
  min: /^(min|minutes?)$/,
};
/** With the words for time in the languages of many spreadsheets. */
const TIME =
  /^((?:unix|epoch|elapsed|relative|date|frame)?time(?:stamp)?|epoch|elapsed|clock|zeit|tempo|tiempo|temps|tijd|t)(.*)$/;
const FRAMES = /^(frames?|slice|sample|image)(no|nr|num|number|index|idx|id)?$|^(index|timeframes?)$/;
const COLOUR = /^(?:mean|avg)?(?:(r)(?:ed)?|(g)(?:reen)?|(b)(?:lue)?)(?:mean|avg)?$/;
const INTENSITY = /^(intens(ity|ities)?|mean(\d*|intensity|gr[ae]y(value)?)|value|gr[ae]y(value)?)$/;

const unitOf = (key: string): Unit | undefined => (Object.keys(UNITS) as Unit[]).find((unit) => UNITS[unit].test(key));

/** The unit of a column of times: `'unstated'` for a name such as "time", and `undefined` for any other column. */
export function timeUnitIn(name: string): Unit | 'unstated' | undefined {
  const key = nameKey(name);
  const rest = TIME.exec(key)?.[2];
  if (rest === '' || /^(times|timestamps|ts)$/i.test(name.trim())) return 'unstated';
  // By itself, "Min" is a minimum and "S" a saturation.
  const alone = /^(s|min|us|ns)$/i.test(name.trim()) ? undefined : unitOf(key);
  return (rest === undefined ? undefined : unitOf(rest.replace(/^in/, ''))) ?? alone;
}

/** Data loggers put each unit in a row of its own, under the name. */
export function timeNameWithUnit(name: string, cell: string): string | undefined {
  const [stated, unit] = [timeUnitIn(name), unitOf(nameKey(cell))];
  if (unit === undefined) return undefined;
  return stated === 'unstated' ? `${name.trim()} [${unit}]` : stated === unit ? name : undefined;
}

export const countsFrames = (name: string): boolean => FRAMES.test(nameKey(name));

export const namesIntensity = (name: string): boolean => INTENSITY.test(nameKey(name));

export function colourIn(name: string): Channel | undefined {
  return COLOUR.exec(nameKey(name))?.slice(1).find(Boolean) as Channel | undefined;
}

export const isKnownName = (name: string): boolean =>
  Boolean(timeUnitIn(name) ?? colourIn(name)) || countsFrames(name) || namesIntensity(name);
