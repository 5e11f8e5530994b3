import { describeValue, invalidInput } from '../runtime/errors.js';
import { finiteNumber, isArrayLike, isRecord } from '../runtime/options.js';
import { timestamp, toNanoseconds } from './timestamps.js';

/** One time, or one for each epoch. */
export type TimeAmount = number | bigint | ArrayLike<number | bigint>;

/** A time, or one for each epoch, with its unit: `{ s: 0.5 }`, `{ ms: [200, 350] }`, `{ us: … }` or `{ ns: … }`. */
export type Times =
  { readonly s: TimeAmount } | { readonly ms: TimeAmount } | { readonly us: TimeAmount } | { readonly ns: TimeAmount };

const UNITS_NS = new Map(Object.entries({ s: 1e9, ms: 1e6, us: 1e3, ns: 1 }));

/** Checks a caller's `Times` and gives nanoseconds: a list where it was given one. */
export function readTimes(value: unknown, name: string): bigint | bigint[] {
  const entries = isRecord(value) ? Object.entries(value) : [];
  const unitNs = entries.length === 1 ? UNITS_NS.get(entries[0][0]) : undefined;
  if (unitNs === undefined) {
    throw invalidInput(
      `${name} must name one unit of s, ms, us and ns, as in { s: 0.5 }, not ${describeValue(value)}.`,
    );
  }
  const [[unit, amount]] = entries;
  const convert = (item: unknown, label: string): bigint => {
    const exact = unitNs === 1 || typeof item === 'bigint';
    const ns = toNanoseconds(exact ? timestamp(item, label) : finiteNumber(item, label), unitNs);
    if (ns !== BigInt.asIntN(63, ns)) throw invalidInput(`${label} is more than a century. Is ${unit} its unit?`);
    return ns;
  };
  if (!isArrayLike(amount)) return convert(amount, `${name}.${unit}`);
  return Array.from(amount, (item, i) => convert(item, `${name}.${unit}[${i}]`));
}
