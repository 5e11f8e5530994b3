import {
  readExponentialFit,
  readPolynomialFit,
  type ExponentialFit,
  type PolynomialFit,
} from '../../numeric/curve-fit.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { recordList, RecordReader } from '../../runtime/wasm/record.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import {
  DEFAULT_DEGREE,
  DEFAULT_RATE,
  exclusionLimit,
  EXCLUSION_METHODS,
  SLICE_METHODS,
  type CheckedFitOptions,
} from './options.js';
import type { Candidate, FitWindow } from './result.js';

/** In the order of PcrtStatus in cpp/crt/pcrt.h. */
const STATUSES = [
  'accepted',
  'short window',
  'flat',
  'rising',
  'no decay',
  'no candidates',
  'no answer',
  'over limit',
] as const;

/** What the core made of a trace, accepted or not. */
export interface Computation {
  readonly status: (typeof STATUSES)[number];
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

/** For ReadOptions in bindings/core/crt.cpp. */
function optionsRecord(options: CheckedFitOptions): number[] {
  const { initialGuesses: guesses, funcParamsTuples: given } = options;
  return [
    Number(options.method === 'stable'),
    options.fromTime ?? NaN,
    options.toTime ?? NaN,
    SLICE_METHODS.indexOf(options.sliceMethod ?? 'from local max'),
    guesses?.exponential?.[1] ?? DEFAULT_RATE,
    guesses?.pCRT?.[1] ?? DEFAULT_RATE,
    polynomialDegree(options),
    ...recordList(given?.exponential?.parameters),
    ...recordList(given?.polynomial?.parameters),
    ...recordList(options.criticalTime),
    exclusionLimit(options),
    EXCLUSION_METHODS.indexOf(options.exclusionMethod ?? 'first that works'),
  ];
}

/** The whole pCRT computation, in one call to the core. */
export async function compute(
  times: Float64Array,
  values: Float64Array,
  options: CheckedFitOptions,
): Promise<Computation> {
  const record = await runWasm('core', (core: PcrtExports, heap: Heap) => {
    const settings = heap.writeDoubles(optionsRecord(options));
    return new RecordReader(heap, core.pl_pcrt(heap.write(times), heap.write(values), times.length, settings));
  });
  const status = STATUSES[record.number()];
  const window = { start: record.number(), end: record.number(), times: record.list(), intensities: record.list() };
  const residuals = record.view();
  const [exponential, polynomial] = [readExponentialFit(record), readPolynomialFit(record)];
  const fallTimes = { at90: record.number(), at10: record.number() };
  const [relativeHalfWidth, nearest] = [record.number(), record.number()];
  const candidates = Array.from({ length: record.number() }, (_, i): Candidate => {
    const [criticalTime, relativeUncertainty] = [window.times[record.number()], record.number()];
    const { parameters, standardDeviations, stop } = readExponentialFit(record);
    const answer = Number.isFinite(relativeUncertainty)
      ? { pCRT: -1 / parameters[1], relativeUncertainty, fit: { parameters, standardDeviations } }
      : { pCRT: null, relativeUncertainty: null, fit: null };
    return { criticalTime, stop, ...answer, chosen: status === 'accepted' && i === nearest };
  });
  return {
    status,
    window,
    exponential,
    residuals,
    polynomial,
    candidates,
    nearest: candidates[nearest],
    relativeHalfWidth,
    fallTimes,
  };
}
