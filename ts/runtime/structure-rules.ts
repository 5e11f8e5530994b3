import { describeValue, invalidInput } from './errors.js';
import { nested, type Rule, type Rules } from './options.js';

/** A rule for an array whose every item passes `item`. */
export function listOf<T>(item: Rule<T>): Rule<T[]> {
  return (value, name) => {
    if (!Array.isArray(value)) throw invalidInput(`${name} must be an array, not ${describeValue(value)}.`);
    return Array.from(value, (each, i) => item(each, `${name}[${i}]`));
  };
}

/** A rule for `[x, y]`. */
export function pointOf(number: Rule<number>): Rule<readonly [x: number, y: number]> {
  return (value, name) => {
    if (!Array.isArray(value) || value.length !== 2)
      throw invalidInput(`${name} must be [x, y], not ${describeValue(value)}.`);
    return [number(value[0], `${name}[0]`), number(value[1], `${name}[1]`)];
  };
}

/** A rule for an object that must have the `required` members. */
export function objectOf<T extends object>(rules: Rules<T>, required: readonly (keyof T & string)[]): Rule<T> {
  return (value, name) => {
    const checked = nested(rules)(value, name);
    const missing = required.find((key) => checked[key] === undefined);
    if (missing) throw invalidInput(`${name}.${missing} is missing.`);
    return checked;
  };
}
