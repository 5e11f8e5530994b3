// Generated from scripts/records/descriptions/fit.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';

export const FIT_STOP_VALUES = [
  'converged',
  'iteration limit',
  'zero rate',
  'zero amplitude',
  'undetermined',
  'too few samples',
] as const;
export type FitStop = (typeof FIT_STOP_VALUES)[number];

export interface ExponentialFit {
  readonly parameters: readonly number[];
  readonly covariance: readonly number[];
  readonly residualSumOfSquares: number;
  readonly iterations: number;
  readonly stop: FitStop;
}

export function readExponentialFit(record: RecordReader): ExponentialFit {
  return {
    parameters: record.items(() => record.number(), 3),
    covariance: record.items(() => record.number(), 9),
    residualSumOfSquares: record.number(),
    iterations: record.number(),
    stop: FIT_STOP_VALUES[record.number()],
  };
}

export interface PolynomialFit {
  readonly parameters: readonly number[];
  readonly standardDeviations: readonly number[];
  readonly residualSumOfSquares: number;
}

export function readPolynomialFit(record: RecordReader): PolynomialFit {
  return {
    parameters: record.items(() => record.number()),
    standardDeviations: record.items(() => record.number()),
    residualSumOfSquares: record.number(),
  };
}
