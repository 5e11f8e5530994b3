// Generated from scripts/records/descriptions/calibration.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';
import { readPoint, writePoint, type Point } from './lens.js';

export interface Circle {
  readonly centre: Point;
  readonly radius: number;
}

export function writeCircle(value: Circle, out: number[] = []): number[] {
  writePoint(value.centre, out);
  out.push(value.radius);
  return out;
}

export interface Circles {
  readonly circles: readonly Circle[];
}

export function writeCircles(value: Circles, out: number[] = []): number[] {
  out.push(value.circles.length);
  for (const item of value.circles) writeCircle(item, out);
  return out;
}

export interface DotOptions {
  readonly minRedness: number;
  readonly maxDistance: number;
  readonly maxIterations: number;
}

export function writeDotOptions(value: DotOptions, out: number[] = []): number[] {
  out.push(value.minRedness);
  out.push(value.maxDistance);
  out.push(value.maxIterations);
  return out;
}

export interface Location {
  readonly point: Point;
  readonly rmsMiss: number;
}

export function readLocation(record: RecordReader): Location {
  return {
    point: readPoint(record),
    rmsMiss: record.number(),
  };
}

export interface Locations {
  readonly locations: readonly Location[];
}

export function readLocations(record: RecordReader): Locations {
  return {
    locations: record.items(() => readLocation(record)),
  };
}

export interface PlaneMapping {
  readonly matrix: readonly number[] | undefined;
}

export function readPlaneMapping(record: RecordReader): PlaneMapping {
  return {
    matrix: record.flag() ? record.items(() => record.number(), 9) : undefined,
  };
}

export interface PointPairs {
  readonly from: readonly Point[];
  readonly to: readonly Point[];
}

export function writePointPairs(value: PointPairs, out: number[] = []): number[] {
  out.push(value.from.length);
  for (const item of value.from) writePoint(item, out);
  out.push(value.to.length);
  for (const item of value.to) writePoint(item, out);
  return out;
}

export const VERDICT_VALUES = [
  'on a white square',
  'on white',
  'not on white',
  'not round',
  'too large',
  'cut off by the edge',
] as const;
export type Verdict = (typeof VERDICT_VALUES)[number];

export interface Spot {
  readonly verdict: Verdict;
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

export function readSpot(record: RecordReader): Spot {
  return {
    verdict: VERDICT_VALUES[record.number()],
    x: record.number(),
    y: record.number(),
    radius: record.number(),
  };
}

export interface Spots {
  readonly spots: readonly Spot[];
}

export function readSpots(record: RecordReader): Spots {
  return {
    spots: record.items(() => readSpot(record)),
  };
}

export interface TemplateOptions {
  readonly sizeMin: number;
  readonly sizeMax: number;
  readonly threshold: number;
  readonly maxVariance: number;
}

export function writeTemplateOptions(value: TemplateOptions, out: number[] = []): number[] {
  out.push(value.sizeMin);
  out.push(value.sizeMax);
  out.push(value.threshold);
  out.push(value.maxVariance);
  return out;
}
