// Generated from scripts/records/descriptions/homography.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';

export interface HomographyEstimate {
  readonly toSurface: readonly number[];
  readonly errorPx: number;
  readonly inliers: readonly number[];
}

export function readHomographyEstimate(record: RecordReader): HomographyEstimate {
  return {
    toSurface: record.items(() => record.number()),
    errorPx: record.number(),
    inliers: record.items(() => record.number()),
  };
}

export const HOMOGRAPHY_METHOD_VALUES = ['least squares', 'ransac', 'lmeds', 'rho'] as const;
export type HomographyMethod = (typeof HOMOGRAPHY_METHOD_VALUES)[number];

export interface HomographyOutcome {
  readonly estimate: HomographyEstimate | undefined;
}

export function readHomographyOutcome(record: RecordReader): HomographyOutcome {
  return {
    estimate: record.flag() ? readHomographyEstimate(record) : undefined,
  };
}

export interface HomographyPatch {
  readonly surface: readonly (readonly number[])[];
  readonly image: readonly (readonly number[])[];
  readonly weight: number;
}

export function writeHomographyPatch(value: HomographyPatch, out: number[] = []): number[] {
  for (let i = 0; i < 4; i++) for (let i1 = 0; i1 < 2; i1++) out.push(value.surface[i][i1]);
  for (let i = 0; i < 4; i++) for (let i1 = 0; i1 < 2; i1++) out.push(value.image[i][i1]);
  out.push(value.weight);
  return out;
}

export interface HomographySettings {
  readonly method: HomographyMethod;
  readonly thresholdPx: number;
  readonly maxIterations: number;
  readonly confidence: number;
  readonly seed: number;
}

export function writeHomographySettings(value: HomographySettings, out: number[] = []): number[] {
  out.push(HOMOGRAPHY_METHOD_VALUES.indexOf(value.method));
  out.push(value.thresholdPx);
  out.push(value.maxIterations);
  out.push(value.confidence);
  out.push(value.seed);
  return out;
}

export interface HomographyProblem {
  readonly settings: HomographySettings;
  readonly patches: readonly HomographyPatch[];
}

export function writeHomographyProblem(value: HomographyProblem, out: number[] = []): number[] {
  writeHomographySettings(value.settings, out);
  out.push(value.patches.length);
  for (const item of value.patches) writeHomographyPatch(item, out);
  return out;
}
