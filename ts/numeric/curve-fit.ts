import type { Heap } from '../runtime/wasm/heap.js';
import { RecordReader } from '../runtime/wasm/record.js';
import {
  FIT_STOP_VALUES,
  readExponentialFit,
  type ExponentialFit as ExponentialFitRecord,
} from '../runtime/wasm/records/fit.js';
import { runWasm } from '../runtime/wasm/wasm-instance.js';

/** `a, b, c` of `a·exp(b·t) + c`, or a polynomial's coefficients from the constant up. */
export interface Fit {
  readonly parameters: readonly number[];
  /** Infinite where the data do not fix a parameter. */
  readonly standardDeviations: readonly number[];
}

/**
 * Why an exponential fit stopped. Only `'converged'` is an answer. `'zero rate'`: no decay fits better than a straight
 * line. `'zero amplitude'`: the data do not fall. `'undetermined'`: they do not fix the rate, as when the whole fall
 * lies between two samples.
 */
export type FitStop =
  'converged' | 'iteration limit' | 'zero rate' | 'zero amplitude' | 'undetermined' | 'too few samples';

export interface PolynomialFit extends Fit {
  readonly residualSumOfSquares: number;
}

export interface ExponentialFit extends PolynomialFit {
  /** Of `a`, `b` and `c`, as SciPy's `curve_fit` defines it. */
  readonly covariance: readonly (readonly number[])[];
  readonly iterations: number;
  readonly stop: FitStop;
}

export const FIT_STOPS: readonly FitStop[] = FIT_STOP_VALUES;

/** A fit as the core gives it, with its covariance in rows and the standard deviations from that. */
export function toExponentialFit(record: ExponentialFitRecord): ExponentialFit {
  const { parameters, residualSumOfSquares, iterations, stop } = record;
  const covariance = [0, 3, 6].map((start) => record.covariance.slice(start, start + 3));
  const standardDeviations = covariance.map((row, i) => Math.sqrt(row[i]));
  return { parameters, standardDeviations, covariance, residualSumOfSquares, iterations, stop };
}

interface ExponentialExports {
  pl_fit_exponential(x: number, y: number, count: number, initialRate: number): number;
}

/** Fits `a·exp(b·x) + c` with `a ≥ 0` and `b ≤ 0` to more than three finite samples, starting from `b = initialRate`. */
export function fitDecay(x: Float64Array, y: Float64Array, initialRate: number): Promise<ExponentialFit> {
  return runWasm('core', (core: ExponentialExports, heap: Heap) => {
    const pointer = core.pl_fit_exponential(heap.write(x), heap.write(y), x.length, initialRate);
    return toExponentialFit(readExponentialFit(new RecordReader(heap, pointer)));
  });
}
