// Generated from scripts/records/descriptions/skin.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';

export interface Blocks {
  readonly left: number;
  readonly top: number;
  readonly side: number;
  readonly columns: number;
  readonly rows: number;
}

export function writeBlocks(value: Blocks, out: number[] = []): number[] {
  out.push(value.left);
  out.push(value.top);
  out.push(value.side);
  out.push(value.columns);
  out.push(value.rows);
  return out;
}

export interface SkinPoint {
  readonly x: number;
  readonly y: number;
}

export function writeSkinPoint(value: SkinPoint, out: number[] = []): number[] {
  out.push(value.x);
  out.push(value.y);
  return out;
}

export function readSkinPoint(record: RecordReader): SkinPoint {
  return {
    x: record.number(),
    y: record.number(),
  };
}

export interface FollowerStart {
  readonly times: Float64Array;
  readonly anchor: number;
  readonly centre: SkinPoint;
  readonly radius: number;
}

export function writeFollowerStart(value: FollowerStart, out: number[] = []): number[] {
  out.push(value.times.length);
  for (const item of value.times) out.push(item);
  out.push(value.anchor);
  writeSkinPoint(value.centre, out);
  out.push(value.radius);
  return out;
}

export interface Hold {
  readonly from: number;
  readonly to: number;
  readonly seenThrough: boolean;
}

export function writeHold(value: Hold, out: number[] = []): number[] {
  out.push(value.from);
  out.push(value.to);
  out.push(Number(value.seenThrough));
  return out;
}

export interface Miniature {
  readonly samples: number;
  readonly width: number;
  readonly height: number;
}

export function writeMiniature(value: Miniature, out: number[] = []): number[] {
  out.push(value.samples);
  out.push(value.width);
  out.push(value.height);
  return out;
}

export interface Placement {
  readonly index: number;
  readonly centre: SkinPoint;
  readonly size: SkinPoint;
  readonly pressedRadius: number;
}

export function writePlacement(value: Placement, out: number[] = []): number[] {
  out.push(value.index);
  writeSkinPoint(value.centre, out);
  writeSkinPoint(value.size, out);
  out.push(value.pressedRadius);
  return out;
}

export interface PressTiming {
  readonly press: number;
  readonly lift: number;
  readonly release: number;
  readonly clear: number;
  readonly end: number;
  readonly fadingCentre: SkinPoint;
}

export function readPressTiming(record: RecordReader): PressTiming {
  return {
    press: record.number(),
    lift: record.number(),
    release: record.number(),
    clear: record.number(),
    end: record.number(),
    fadingCentre: readSkinPoint(record),
  };
}

export interface Reference {
  readonly cells: readonly SkinPoint[];
  readonly cellSize: SkinPoint;
  readonly isSkin: boolean;
}

export function readReference(record: RecordReader): Reference {
  return {
    cells: record.items(() => readSkinPoint(record)),
    cellSize: readSkinPoint(record),
    isSkin: record.flag(),
  };
}

export interface Sighting {
  readonly centre: SkinPoint;
  readonly radius: number;
  readonly firstHeld: number;
  readonly held: number;
  readonly lastHeld: number;
  readonly seenThrough: boolean;
}

export function readSighting(record: RecordReader): Sighting {
  return {
    centre: readSkinPoint(record),
    radius: record.number(),
    firstHeld: record.number(),
    held: record.number(),
    lastHeld: record.number(),
    seenThrough: record.flag(),
  };
}

export interface Sightings {
  readonly presses: readonly Sighting[];
}

export function readSightings(record: RecordReader): Sightings {
  return {
    presses: record.items(() => readSighting(record)),
  };
}

export interface SkinReading {
  readonly fixed: readonly number[];
  readonly levels: readonly (readonly number[])[];
  readonly light: readonly (readonly number[])[];
  readonly clipped: readonly number[];
  readonly centre: SkinPoint;
  readonly agreement: number;
}

export function readSkinReading(record: RecordReader): SkinReading {
  return {
    fixed: record.items(() => record.number(), 3),
    levels: record.items(() => record.items(() => record.number(), 3), 7),
    light: record.items(() => record.items(() => record.number(), 3), 5),
    clipped: record.items(() => record.number(), 3),
    centre: readSkinPoint(record),
    agreement: record.number(),
  };
}
