// Generated from scripts/records/descriptions/orientation.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';

export interface Orientation {
  readonly transpose: boolean;
  readonly flipX: boolean;
  readonly flipY: boolean;
}

export function writeOrientation(value: Orientation, out: number[] = []): number[] {
  out.push(Number(value.transpose));
  out.push(Number(value.flipX));
  out.push(Number(value.flipY));
  return out;
}

export function readOrientation(record: RecordReader): Orientation {
  return {
    transpose: record.flag(),
    flipX: record.flag(),
    flipY: record.flag(),
  };
}
