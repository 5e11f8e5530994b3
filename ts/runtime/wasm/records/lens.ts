// Generated from scripts/records/descriptions/lens.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function writePoint(value: Point, out: number[] = []): number[] {
  out.push(value.x);
  out.push(value.y);
  return out;
}

export function readPoint(record: RecordReader): Point {
  return {
    x: record.number(),
    y: record.number(),
  };
}

export const LENS_MODEL_VALUES = ['rational', 'fisheye'] as const;
export type LensModel = (typeof LENS_MODEL_VALUES)[number];

export interface Lens {
  readonly model: LensModel;
  readonly focalLength: Point;
  readonly centre: Point;
  readonly coefficients: readonly number[];
}

export function writeLens(value: Lens, out: number[] = []): number[] {
  out.push(LENS_MODEL_VALUES.indexOf(value.model));
  writePoint(value.focalLength, out);
  writePoint(value.centre, out);
  for (let i = 0; i < 8; i++) out.push(value.coefficients[i]);
  return out;
}
