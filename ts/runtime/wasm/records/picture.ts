// Generated from scripts/records/descriptions/picture.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';

export const COLOUR_MODEL_VALUES = ['yuv', 'rgb', 'grey'] as const;
export type ColourModel = (typeof COLOUR_MODEL_VALUES)[number];

export interface ColourSpace {
  readonly model: ColourModel;
  readonly bitDepth: number;
  readonly fullRange: boolean;
  readonly kr: number;
  readonly kb: number;
}

export function writeColourSpace(value: ColourSpace, out: number[] = []): number[] {
  out.push(COLOUR_MODEL_VALUES.indexOf(value.model));
  out.push(value.bitDepth);
  out.push(Number(value.fullRange));
  out.push(value.kr);
  out.push(value.kb);
  return out;
}

export interface Component {
  readonly plane: number;
  readonly stride: number;
  readonly step: number;
  readonly offset: number;
  readonly shiftX: number;
  readonly shiftY: number;
}

export function writeComponent(value: Component, out: number[] = []): number[] {
  out.push(value.plane);
  out.push(value.stride);
  out.push(value.step);
  out.push(value.offset);
  out.push(value.shiftX);
  out.push(value.shiftY);
  return out;
}

export interface CorePicture {
  readonly colour: ColourSpace;
  readonly components: readonly Component[];
}

export function writeCorePicture(value: CorePicture, out: number[] = []): number[] {
  writeColourSpace(value.colour, out);
  for (let i = 0; i < 3; i++) writeComponent(value.components[i], out);
  return out;
}

export interface MeanColour {
  readonly r: number;
  readonly g: number;
  readonly b: number;
}

export function readMeanColour(record: RecordReader): MeanColour {
  return {
    r: record.number(),
    g: record.number(),
    b: record.number(),
  };
}

export interface StridedAxis {
  readonly count: number;
  readonly stride: number;
}

export function writeStridedAxis(value: StridedAxis, out: number[] = []): number[] {
  out.push(value.count);
  out.push(value.stride);
  return out;
}

export interface StridedAxes {
  readonly axes: readonly StridedAxis[];
}

export function writeStridedAxes(value: StridedAxes, out: number[] = []): number[] {
  for (let i = 0; i < 3; i++) writeStridedAxis(value.axes[i], out);
  return out;
}
