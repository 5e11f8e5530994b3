import { toExponentialFit, type ExponentialFit, type PolynomialFit } from '../../numeric/curve-fit.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import { readPcrtResult, writePcrtOptions, type PcrtOptions, type PcrtStatus } from '../../runtime/wasm/records/crt.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { DEFAULT_DEGREE, DEFAULT_RATE, exclusionLimit, type CheckedFitOptions } from './options.js';
import type { Candidate, FitWindow } from './result.js';

/** What the core made of a trace, accepted or not. */
export interface Computation {
  readonly status: PcrtStatus;
  readonly window: FitWindow;
  readonly exponential: ExponentialFit;
  /** The window less that exponential. */
  readonly residuals: Float64Array;
  readonly polynomial: PolynomialFit;
  readonly candidates: Candidate[];
  /** The candidate that was accepted, or else the one that came nearest. */
  readonly nearest: Candidate | undefined;
  /** Half of its 95% interval under correlated noise, as a share of its rate; 0 or NaN where there is none. */
  readonly relativeHalfWidth: number;
  /** When 90% and 10% of the fall are left, in seconds from the window's start; NaN where there is no fall. */
  readonly fallTimes: { readonly at90: number; readonly at10: number };
}

interface PcrtExports {
  pl_pcrt(times: number, intensities: number, count: number, options: number): number;
}

export function polynomialDegree({ initialGuesses }: CheckedFitOptions): number {
  return initialGuesses?.polynomial ? initialGuesses.polynomial.length - 1 : DEFAULT_DEGREE;
}

function coreOptions(options: CheckedFitOptions): PcrtOptions {
  const { fromTime, toTime, sliceMethod = 'auto', initialGuesses: guesses, funcParamsTuples: given } = options;
  return {
    stable: options.method === 'stable',
    // An automatic window has been chosen by now, so 'auto' stands for the default alone.
    window: { fromTime, toTime, method: sliceMethod === 'auto' ? 'from local max' : sliceMethod },
    exponentialInitialB: guesses?.exponential?.[1] ?? DEFAULT_RATE,
    pcrtInitialB: guesses?.pCRT?.[1] ?? DEFAULT_RATE,
    polynomialDegree: polynomialDegree(options),
    exponential: given?.exponential?.parameters,
    polynomial: given?.polynomial?.parameters ?? [],
    criticalTimes: [...(options.criticalTime ?? [])],
    exclusionCriteria: exclusionLimit(options),
    exclusionMethod: options.exclusionMethod ?? 'first that works',
  };
}

/** The whole pCRT computation, in one call to the core. */
export async function compute(
  times: Float64Array,
  values: Float64Array,
  options: CheckedFitOptions,
): Promise<Computation> {
  const result = await runWasm('core', (core: PcrtExports, heap: Heap) => {
    const settings = heap.writeDoubles(writePcrtOptions(coreOptions(options)));
    const pointer = core.pl_pcrt(heap.write(times), heap.write(values), times.length, settings);
    return readPcrtResult(new RecordReader(heap, pointer));
  });
  const candidates = result.candidates.map(({ index, fit, relativeUncertainty }, i): Candidate => {
    const { parameters, standardDeviations, stop } = toExponentialFit(fit);
    const answer = Number.isFinite(relativeUncertainty)
      ? { pCRT: -1 / parameters[1], relativeUncertainty, fit: { parameters, standardDeviations } }
      : { pCRT: null, relativeUncertainty: null, fit: null };
    const chosen = result.status === 'accepted' && i === result.chosen;
    return { criticalTime: result.window.times[index], stop, ...answer, chosen };
  });
  const exponential = toExponentialFit(result.exponential);
  return { ...result, exponential, candidates, nearest: candidates[result.chosen] };
}
