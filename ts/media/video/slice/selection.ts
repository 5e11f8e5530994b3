import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { isRecord, nested, numberWhere, type Rule } from '../../../runtime/options.js';
import { SPAN_BOUNDS, spanRules, type FrameSpan } from './span.js';

/** A video's axes, in the order in which its arrays have them. The channels are red, green and blue. */
export type Axis = 'time' | 'y' | 'x' | 'channel';

export const AXES: readonly Axis[] = ['time', 'y', 'x', 'channel'];

/** Python's `slice`. Negative ends count from the end, and ends out of range are clipped. */
export interface Slice {
  /** The first index. Default: the end that `step` leads away from. */
  start?: number;
  /** The index at which to stop, which is left out. Default: past the other end. */
  stop?: number;
  /** Below 0 to go backward. Default: 1. */
  step?: number;
}

/** One index, which drops its axis, or a slice: as an object, or as NumPy writes it (`'10:-10:2'`). */
export type Selector =
  number | Slice | `${number | ''}:${number | ''}` | `${number | ''}:${number | ''}:${number | ''}`;

/** What to take along each axis. An axis that is left out is taken whole. */
export type Selection = { [A in Axis]?: Selector };

/** A selection whose frames are a range, as in `{ time: { fromS: 2, toS: 5 } }`. It counts from the view's first frame. */
export type SpanSelection = Omit<Selection, 'time'> & { time: FrameSpan };

/** The indices `first`, `first + step` and so on. */
export interface Range {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

export type Ranges = Readonly<Record<Axis, Range>>;

export const wholeRange = (count: number): Range => ({ first: 0, step: 1, count });
export const indexIn = ({ first, step }: Range, position: number): number => first + position * step;

/** `count` of a range's indices, from the one at `position`. */
export const partOf = (range: Range, position: number, count: number): Range => ({
  first: indexIn(range, position),
  step: range.step,
  count: Math.min(count, range.count - position),
});

/** The same indices from the lowest up. */
export function ascending(range: Range): Range {
  return range.step > 0 ? range : { first: indexIn(range, range.count - 1), step: -range.step, count: range.count };
}

const integer = numberWhere('a whole number', Number.isSafeInteger);
const stepRule = numberWhere('a whole number other than 0', (n) => Number.isSafeInteger(n) && n !== 0);

export const selectorRule: Rule<number | Slice> = (value, name) => {
  if (typeof value === 'number') return integer(value, name);
  const sliceRule = nested<Slice>({ start: integer, stop: integer, step: stepRule });
  if (isRecord(value)) return sliceRule(value, name);
  const parts = typeof value === 'string' ? value.split(':').map((part) => part.trim()) : [];
  if (parts.length < 2 || parts.length > 3 || !parts.every((part) => /^([+-]?\d+)?$/.test(part))) {
    throw invalidInput(
      `${name} must be an index or a slice of whole numbers, such as 5 or "10:-10:2", not ${describeValue(value)}.`,
    );
  }
  const [start, stop, step] = parts.map((part) => (part ? Number(part) : undefined));
  return sliceRule({ start, stop, step }, name);
};

export const isSpan = (value: unknown): value is FrameSpan =>
  isRecord(value) && SPAN_BOUNDS.some((bound) => bound in value);

export const timeSelectorRule: Rule<number | Slice | FrameSpan> = (value, name) => {
  if (!isSpan(value)) return selectorRule(value, name);
  if ('start' in value || 'stop' in value) {
    throw invalidInput(`${name} takes either start and stop, or ${SPAN_BOUNDS.join(', ')}.`);
  }
  return nested(spanRules)(value, name);
};

/** Applies a selector to a range's indices, by the rules of Python's `slice.indices`. */
export function select(range: Range, selector: number | Slice, axis: Axis): Range {
  const { count } = range;
  if (typeof selector === 'number') {
    if (selector < -count || selector >= count) {
      throw invalidInput(`The index ${selector} is outside the ${axis} axis, whose length is ${count}.`);
    }
    return { first: indexIn(range, (selector + count) % count), step: 1, count: 1 };
  }
  const { step = 1 } = selector;
  const [lowest, highest] = step > 0 ? [0, count] : [-1, count - 1];
  const clip = (end: number): number => Math.min(Math.max(end < 0 ? end + count : end, lowest), highest);
  const start = clip(selector.start ?? (step > 0 ? -Infinity : Infinity));
  const stop = clip(selector.stop ?? (step > 0 ? Infinity : -Infinity));
  const taken = Math.max(0, Math.ceil((stop - start) / step));
  // A step that is never taken may be of any size, which the kernels' integers could not hold.
  return { first: indexIn(range, start), step: taken > 1 ? range.step * step : 1, count: taken };
}
