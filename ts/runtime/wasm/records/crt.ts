// Generated from scripts/records/descriptions/crt.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';
import { readExponentialFit, readPolynomialFit, type ExponentialFit, type PolynomialFit } from './fit.js';

export interface DivergingFits {
  readonly exponential: readonly number[];
  readonly polynomial: readonly number[];
}

export function writeDivergingFits(value: DivergingFits, out: number[] = []): number[] {
  for (let i = 0; i < 3; i++) out.push(value.exponential[i]);
  out.push(value.polynomial.length);
  for (const item of value.polynomial) out.push(item);
  return out;
}

export const EXCLUSION_METHOD_VALUES = ['first that works', 'best fit', 'strict'] as const;
export type ExclusionMethod = (typeof EXCLUSION_METHOD_VALUES)[number];

export interface FallTimes {
  readonly at90: number;
  readonly at10: number;
}

export function readFallTimes(record: RecordReader): FallTimes {
  return {
    at90: record.number(),
    at10: record.number(),
  };
}

export interface PcrtCandidate {
  readonly index: number;
  readonly fit: ExponentialFit;
  readonly relativeUncertainty: number;
}

export function readPcrtCandidate(record: RecordReader): PcrtCandidate {
  return {
    index: record.number(),
    fit: readExponentialFit(record),
    relativeUncertainty: record.number(),
  };
}

export const SLICE_METHOD_VALUES = ['from local max', 'from max', 'by time'] as const;
export type SliceMethod = (typeof SLICE_METHOD_VALUES)[number];

export interface WindowOptions {
  readonly fromTime: number | undefined;
  readonly toTime: number | undefined;
  readonly method: SliceMethod;
}

export function writeWindowOptions(value: WindowOptions, out: number[] = []): number[] {
  out.push(Number(value.fromTime !== undefined));
  if (value.fromTime !== undefined) out.push(value.fromTime);
  out.push(Number(value.toTime !== undefined));
  if (value.toTime !== undefined) out.push(value.toTime);
  out.push(SLICE_METHOD_VALUES.indexOf(value.method));
  return out;
}

export interface PcrtOptions {
  readonly stable: boolean;
  readonly window: WindowOptions;
  readonly exponentialInitialB: number;
  readonly pcrtInitialB: number;
  readonly polynomialDegree: number;
  readonly exponential: readonly number[] | undefined;
  readonly polynomial: readonly number[];
  readonly criticalTimes: readonly number[];
  readonly exclusionCriteria: number;
  readonly exclusionMethod: ExclusionMethod;
}

export function writePcrtOptions(value: PcrtOptions, out: number[] = []): number[] {
  out.push(Number(value.stable));
  writeWindowOptions(value.window, out);
  out.push(value.exponentialInitialB);
  out.push(value.pcrtInitialB);
  out.push(value.polynomialDegree);
  out.push(Number(value.exponential !== undefined));
  if (value.exponential !== undefined) for (let i1 = 0; i1 < 3; i1++) out.push(value.exponential[i1]);
  out.push(value.polynomial.length);
  for (const item of value.polynomial) out.push(item);
  out.push(value.criticalTimes.length);
  for (const item of value.criticalTimes) out.push(item);
  out.push(value.exclusionCriteria);
  out.push(EXCLUSION_METHOD_VALUES.indexOf(value.exclusionMethod));
  return out;
}

export const PCRT_STATUS_VALUES = [
  'accepted',
  'short window',
  'flat',
  'rising',
  'no decay',
  'no candidates',
  'no answer',
  'over limit',
] as const;
export type PcrtStatus = (typeof PCRT_STATUS_VALUES)[number];

export interface PcrtWindow {
  readonly start: number;
  readonly end: number;
  readonly times: Float64Array;
  readonly intensities: Float64Array;
}

export function readPcrtWindow(record: RecordReader): PcrtWindow {
  return {
    start: record.number(),
    end: record.number(),
    times: record.list(),
    intensities: record.list(),
  };
}

export interface PcrtResult {
  readonly status: PcrtStatus;
  readonly window: PcrtWindow;
  readonly exponential: ExponentialFit;
  readonly residuals: Float64Array;
  readonly polynomial: PolynomialFit;
  readonly candidates: readonly PcrtCandidate[];
  readonly chosen: number;
  readonly relativeHalfWidth: number;
  readonly fallTimes: FallTimes;
}

export function readPcrtResult(record: RecordReader): PcrtResult {
  return {
    status: PCRT_STATUS_VALUES[record.number()],
    window: readPcrtWindow(record),
    exponential: readExponentialFit(record),
    residuals: record.list(),
    polynomial: readPolynomialFit(record),
    candidates: record.items(() => readPcrtCandidate(record)),
    chosen: record.number(),
    relativeHalfWidth: record.number(),
    fallTimes: readFallTimes(record),
  };
}
