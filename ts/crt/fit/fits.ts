import { fitDecay, type ExponentialFit, type Fit, type PolynomialFit } from '../../numeric/curve-fit.js';
import { invalidInput, PhysiolensError } from '../../runtime/errors.js';
import { finiteNumbers, isArrayLike, isRecord, numberWhere, readOptions } from '../../runtime/options.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import { writeDivergingFits } from '../../runtime/wasm/records/crt.js';
import { readPolynomialFit } from '../../runtime/wasm/records/fit.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import {
  DEFAULT_DEGREE,
  DEFAULT_RATE,
  exponentialParameters,
  givenFit,
  MAX_DEGREE,
  polynomialParameters,
  type GivenFit,
} from './options.js';

/** bindings/core/crt.cpp. */
interface FitExports {
  pl_fit_polynomial(x: number, y: number, count: number, degree: number): number;
  pl_divergence_peaks(x: number, count: number, fits: number): number;
}

function readSamples(x: unknown, y: unknown, parameterCount: number): [Float64Array, Float64Array] {
  const [xs, ys] = [finiteNumbers(x, 'x'), finiteNumbers(y, 'y')];
  if (xs.length !== ys.length)
    throw invalidInput(`x and y must be of equal length, not ${xs.length} and ${ys.length}.`);
  if (xs.length > parameterCount) return [xs, ys];
  throw invalidInput(`Too few samples: ${parameterCount} parameters need more than ${xs.length}.`);
}

function inRange<T extends Fit>(fit: T): T {
  if (fit.parameters.every(Number.isFinite) && !fit.standardDeviations.some(Number.isNaN)) return fit;
  throw new PhysiolensError(
    'FIT_REJECTED',
    'The parameters overflow. Count x from the first sample, and scale y down.',
  );
}

/**
 * Fits `a·exp(b·x) + c` with `a ≥ 0` and `b ≤ 0` by Levenberg–Marquardt. Data that hold no decay are no error here:
 * look at `stop`.
 */
export async function fitExponential(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  options?: {
    /** `[a, b, c]`. Default: `[1, -0.3, 0]`. Only `b` matters, since `a` and `c` are solved exactly for each `b`. */
    initialGuess?: ArrayLike<number>;
  },
): Promise<ExponentialFit> {
  const { initialGuess } = readOptions('crt.fitExponential', options, { initialGuess: exponentialParameters });
  const [xs, ys] = readSamples(x, y, 3);
  return inRange(await fitDecay(xs, ys, initialGuess?.[1] ?? DEFAULT_RATE));
}

/** Fits a polynomial by linear least squares. */
export async function fitPolynomial(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  options?: {
    /** Default: 6. */
    degree?: number;
  },
): Promise<PolynomialFit> {
  const degreeRule = numberWhere(
    `a whole number from 0 to ${MAX_DEGREE}`,
    (n) => Number.isInteger(n) && n >= 0 && n <= MAX_DEGREE,
  );
  const { degree = DEFAULT_DEGREE } = readOptions('crt.fitPolynomial', options, { degree: degreeRule });
  const [xs, ys] = readSamples(x, y, degree + 1);
  const fit = await runWasm('core', (core: FitExports, heap: Heap) =>
    readPolynomialFit(
      new RecordReader(heap, core.pl_fit_polynomial(heap.write(xs), heap.write(ys), xs.length, degree)),
    ),
  );
  if (fit.parameters.length === 0)
    throw invalidInput(`x has too few different values for a polynomial of degree ${degree}.`);
  return inRange(fit);
}

/**
 * The indices of `x` at which the exponential and the polynomial are locally furthest apart, furthest first: the
 * candidates for the critical time. Give the two fits, or the `y` to make them from.
 */
export async function findDivergencePeaks(
  x: ArrayLike<number>,
  yOrFits: ArrayLike<number> | { readonly exponential: GivenFit; readonly polynomial: GivenFit },
): Promise<number[]> {
  const xs = finiteNumbers(x, 'x');
  const fits =
    isRecord(yOrFits) && !isArrayLike(yOrFits)
      ? yOrFits
      : {
          exponential: await fitExponential(xs, yOrFits as ArrayLike<number>),
          polynomial: await fitPolynomial(xs, yOrFits as ArrayLike<number>),
        };
  const record = writeDivergingFits({
    exponential: givenFit(exponentialParameters)(fits.exponential, 'exponential').parameters,
    polynomial: givenFit(polynomialParameters)(fits.polynomial, 'polynomial').parameters,
  });
  return runWasm('core', (core: FitExports, heap: Heap) =>
    new RecordReader(heap, core.pl_divergence_peaks(heap.write(xs), xs.length, heap.writeDoubles(record))).numbers(),
  );
}
