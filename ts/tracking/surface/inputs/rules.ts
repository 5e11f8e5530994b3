import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { finiteNumbers, numberWhere, type Rule, type Rules } from '../../../runtime/options.js';
import { Stream } from '../../../table/stream.js';

export const numberFrom = (low: number, high: number): Rule<number> =>
  numberWhere(`a number from ${low} to ${high}`, (n) => n >= low && n <= high);

export const integerFrom = (low: number, high: number): Rule<number> =>
  numberWhere(`a whole number from ${low} to ${high}`, (n) => Number.isInteger(n) && n >= low && n <= high);

export const pairOfNumbers: Rule<[number, number]> = (value, name) => {
  const numbers = finiteNumbers(value, name);
  if (numbers.length !== 2) throw invalidInput(`${name} must be two numbers, not ${describeValue(value)}.`);
  return [numbers[0], numbers[1]];
};

/** A stream that has a column, where `what` names the argument and says where such streams come from. */
export function streamWith(value: unknown, columns: readonly string[], what: string): Stream {
  if (!(value instanceof Stream)) throw invalidInput(`${what}, not ${describeValue(value)}.`);
  const missing = columns.find((name) => !value.has(name));
  if (missing !== undefined) throw invalidInput(`${what}, but this stream has no column "${missing}".`);
  return value;
}

/** Those of a function's options that it hands to one of its steps, by that step's rules. */
export function pickOptions<Options extends object>(options: NoInfer<Options>, rules: Rules<Options>): Options {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in rules)) as Options;
}
