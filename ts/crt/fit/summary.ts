import { median, nanMean, standardDeviation } from '../../numeric/statistics.js';
import { isRecord, rule } from '../../runtime/options.js';
import type { PressResult } from './each-press.js';
import type { CrtResult } from './result.js';

/** One measure over repeated presses, in seconds. */
export interface Spread {
  /** How many presses have the measure. */
  readonly count: number;
  readonly median: number;
  readonly min: number;
  readonly max: number;
  /** The sample standard deviation over the mean; `null` for a single press. */
  readonly spread: number | null;
}

/** What repeated presses say together. A measure that no press has is `null`. */
export interface PressSummary {
  /** All of them, with those that were refused. */
  readonly presses: number;
  readonly pCRT: Spread | null;
  readonly recoveryTime: Spread | null;
}

export function spreadOf(measures: readonly (number | null | undefined)[]): Spread | null {
  const values = Float64Array.from(measures.filter((value) => typeof value === 'number')).sort();
  const count = values.length;
  if (count === 0) return null;
  const spread = count > 1 ? standardDeviation(values) / nanMean(values) : null;
  return { count, median: median(values), min: values[0], max: values[count - 1], spread };
}

const pressList = rule(
  'a list of presses or of results',
  (value): value is readonly (PressResult | CrtResult)[] =>
    Array.isArray(value) && value.every((item) => isRecord(item) && ('pCRT' in item || 'releaseTime' in item)),
);

/** The median and spread of repeated presses: those of `fitPresses` or `pressesFromVideo`, or several results. */
export function summarize(presses: readonly (PressResult | CrtResult)[]): PressSummary {
  const results = pressList(presses, 'presses').map((press) => ('pCRT' in press ? press : press.result));
  return {
    presses: results.length,
    pCRT: spreadOf(results.map((result) => result?.pCRT)),
    recoveryTime: spreadOf(results.map((result) => result?.recoveryTime)),
  };
}
