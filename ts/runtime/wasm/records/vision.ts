// Generated from scripts/records/descriptions/vision.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';
import { writeLens, type Lens } from './lens.js';

export interface CameraLens {
  readonly lens: Lens | undefined;
}

export function writeCameraLens(value: CameraLens, out: number[] = []): number[] {
  out.push(Number(value.lens !== undefined));
  if (value.lens !== undefined) writeLens(value.lens, out);
  return out;
}

export interface ImagePoint {
  readonly x: number;
  readonly y: number;
}

export function writeImagePoint(value: ImagePoint, out: number[] = []): number[] {
  out.push(value.x);
  out.push(value.y);
  return out;
}

export function readImagePoint(record: RecordReader): ImagePoint {
  return {
    x: record.number(),
    y: record.number(),
  };
}

export interface Outline {
  readonly corners: readonly ImagePoint[];
  readonly centre: ImagePoint;
}

export function readOutline(record: RecordReader): Outline {
  return {
    corners: record.items(() => readImagePoint(record), 4),
    centre: readImagePoint(record),
  };
}

export interface ImageSize {
  readonly width: number;
  readonly height: number;
}

export function writeImageSize(value: ImageSize, out: number[] = []): number[] {
  out.push(value.width);
  out.push(value.height);
  return out;
}

export interface ImagePlane {
  readonly data: number;
  readonly size: ImageSize;
  readonly stride: number;
  readonly channels: number;
  readonly limitedRange: boolean;
}

export function writeImagePlane(value: ImagePlane, out: number[] = []): number[] {
  out.push(value.data);
  writeImageSize(value.size, out);
  out.push(value.stride);
  out.push(value.channels);
  out.push(Number(value.limitedRange));
  return out;
}

export interface ImagePoints {
  readonly points: readonly ImagePoint[];
}

export function writeImagePoints(value: ImagePoints, out: number[] = []): number[] {
  out.push(value.points.length);
  for (const item of value.points) writeImagePoint(item, out);
  return out;
}

export function readImagePoints(record: RecordReader): ImagePoints {
  return {
    points: record.items(() => readImagePoint(record)),
  };
}

export interface OpenedWork {
  readonly work: number;
}

export function readOpenedWork(record: RecordReader): OpenedWork {
  return {
    work: record.number(),
  };
}

export interface VisionFailure {
  readonly message: readonly number[];
}

export function readVisionFailure(record: RecordReader): VisionFailure {
  return {
    message: record.items(() => record.number()),
  };
}
