import { describeValue, invalidInput } from './errors.js';
import { nearestName } from './nearest-name.js';

/** Checks a caller's value and returns it typed, or throws `INVALID_INPUT` about `name`. */
export type Rule<T> = (value: unknown, name: string) => T;

/** One rule for every member of an options type. */
export type Rules<Options> = { readonly [Key in keyof Options]-?: Rule<NonNullable<Options[Key]>> };

/** A rule from a test and the words that finish "… must be". */
export function rule<T>(expected: string, test: (value: unknown) => value is T): Rule<T> {
  return (value, name) => {
    if (test(value)) return value;
    throw invalidInput(`${name} must be ${expected}, not ${describeValue(value)}.`);
  };
}

export function numberWhere(expected: string, test: (value: number) => boolean): Rule<number> {
  return rule(expected, (value): value is number => typeof value === 'number' && test(value));
}

export const finiteNumber = numberWhere('a finite number', Number.isFinite);
export const positiveNumber = numberWhere('a number above 0', (value) => value > 0 && value < Infinity);
export const wholeNumber = numberWhere('a whole number, 0 or more', (n) => Number.isSafeInteger(n) && n >= 0);
export const positiveInteger = numberWhere('a whole number above 0', (n) => Number.isSafeInteger(n) && n > 0);
export const boolean = rule('true or false', (value) => typeof value === 'boolean');
export const text = rule('a string', (value) => typeof value === 'string');

export function oneOf<const T extends string | number>(...choices: readonly T[]): Rule<T> {
  const expected = `one of ${choices.map(describeValue).join(', ')}`;
  return rule(expected, (value): value is T => choices.includes(value as T));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === 'object' && value !== null && 'length' in value && Number.isSafeInteger(value.length);
}

/** Copies any array of finite numbers; the error names the first element that is not one. */
export const finiteNumbers: Rule<Float64Array> = (value, name) => {
  if (!isArrayLike(value)) throw invalidInput(`${name} must be an array of numbers, not ${describeValue(value)}.`);
  const numbers = new Float64Array(value.length);
  for (let i = 0; i < numbers.length; i++) {
    const item = value[i];
    numbers[i] = typeof item === 'number' && Number.isFinite(item) ? item : finiteNumber(item, `${name}[${i}]`);
  }
  return numbers;
};

/** A rule for an options object inside another. */
export function nested<Options extends object>(rules: Rules<Options>): Rule<Options> {
  return (value, name) => readMembers(name, value, rules, `${name}.`);
}

/**
 * Checks the options object that was passed to the function `owner`, and returns a copy of what it sets.
 * `null` and `undefined` both leave an option unset.
 */
export function readOptions<Options extends object>(
  owner: string,
  options: Options | undefined,
  rules: Rules<Options>,
): Options {
  return readMembers(owner, options ?? {}, rules, '');
}

function readMembers<Options>(owner: string, options: unknown, rules: Rules<Options>, prefix: string): Options {
  if (!isRecord(options)) throw invalidInput(`${owner} takes an object of options, not ${describeValue(options)}.`);
  const checked: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, key)) {
      const nearest = nearestName(key, Object.keys(rules));
      throw invalidInput(
        `${owner} has no option ${describeValue(key)}.${nearest ? ` Did you mean "${nearest}"?` : ''}`,
      );
    }
    if (value !== undefined && value !== null) checked[key] = rules[key as keyof Options](value, prefix + key);
  }
  return checked as Options;
}
