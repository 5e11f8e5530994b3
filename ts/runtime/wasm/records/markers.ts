// Generated from scripts/records/descriptions/markers.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';
import {
  writeCameraLens,
  readOutline,
  readImagePoint,
  writeImagePoint,
  type CameraLens,
  type Outline,
  type ImagePoint,
} from './vision.js';

export const MARKER_DICTIONARY_VALUES = [
  '16h5',
  '25h9',
  '36h10',
  '36h11',
  'Standard41h12',
  '4x4',
  '5x5',
  '6x6',
  '7x7',
  'aruco_original',
] as const;
export type MarkerDictionary = (typeof MARKER_DICTIONARY_VALUES)[number];

export interface FamilySize {
  readonly dictionary: MarkerDictionary;
  readonly count: number;
}

export function writeFamilySize(value: FamilySize, out: number[] = []): number[] {
  out.push(MARKER_DICTIONARY_VALUES.indexOf(value.dictionary));
  out.push(value.count);
  return out;
}

export interface DetectorSettings {
  readonly families: readonly FamilySize[];
  readonly undistort: boolean;
  readonly decimate: number;
  readonly blurSigma: number;
  readonly minContrast: number;
  readonly maxBitErrors: number;
  readonly sharpening: number;
  readonly refineEdges: boolean;
}

export function writeDetectorSettings(value: DetectorSettings, out: number[] = []): number[] {
  out.push(value.families.length);
  for (const item of value.families) writeFamilySize(item, out);
  out.push(Number(value.undistort));
  out.push(value.decimate);
  out.push(value.blurSigma);
  out.push(value.minContrast);
  out.push(value.maxBitErrors);
  out.push(value.sharpening);
  out.push(Number(value.refineEdges));
  return out;
}

export interface DetectorRecipe {
  readonly camera: CameraLens;
  readonly settings: DetectorSettings;
}

export function writeDetectorRecipe(value: DetectorRecipe, out: number[] = []): number[] {
  writeCameraLens(value.camera, out);
  writeDetectorSettings(value.settings, out);
  return out;
}

export interface FoundMarker {
  readonly frame: number;
  readonly family: number;
  readonly id: number;
  readonly outline: Outline;
}

export function readFoundMarker(record: RecordReader): FoundMarker {
  return {
    frame: record.number(),
    family: record.number(),
    id: record.number(),
    outline: readOutline(record),
  };
}

export interface FoundMarkers {
  readonly markers: readonly FoundMarker[];
}

export function readFoundMarkers(record: RecordReader): FoundMarkers {
  return {
    markers: record.items(() => readFoundMarker(record)),
  };
}

export interface MarkerCells {
  readonly side: number;
  readonly margin: number;
  readonly white: readonly number[];
}

export function readMarkerCells(record: RecordReader): MarkerCells {
  return {
    side: record.number(),
    margin: record.number(),
    white: record.items(() => record.number()),
  };
}

export interface MarkerChoice {
  readonly dictionary: MarkerDictionary;
  readonly id: number;
}

export function writeMarkerChoice(value: MarkerChoice, out: number[] = []): number[] {
  out.push(MARKER_DICTIONARY_VALUES.indexOf(value.dictionary));
  out.push(value.id);
  return out;
}

export interface MarkerSearch {
  readonly detector: Float64Array;
  readonly scanInterval: number;
}

export function writeMarkerSearch(value: MarkerSearch, out: number[] = []): number[] {
  out.push(value.detector.length);
  for (const item of value.detector) out.push(item);
  out.push(value.scanInterval);
  return out;
}

export interface Misfit {
  readonly marker: number;
  readonly errorPx: number;
}

export function readMisfit(record: RecordReader): Misfit {
  return {
    marker: record.number(),
    errorPx: record.number(),
  };
}

export interface PlacedMarker {
  readonly marker: number;
  readonly corners: readonly ImagePoint[];
}

export function readPlacedMarker(record: RecordReader): PlacedMarker {
  return {
    marker: record.number(),
    corners: record.items(() => readImagePoint(record), 4),
  };
}

export interface SurveyOutcome {
  readonly placed: readonly PlacedMarker[];
  readonly misfits: readonly Misfit[];
  readonly errorPx: number;
}

export function readSurveyOutcome(record: RecordReader): SurveyOutcome {
  return {
    placed: record.items(() => readPlacedMarker(record)),
    misfits: record.items(() => readMisfit(record)),
    errorPx: record.number(),
  };
}

export interface SurveySighting {
  readonly marker: number;
  readonly rays: readonly ImagePoint[];
  readonly pixelsPerRay: number;
}

export function writeSurveySighting(value: SurveySighting, out: number[] = []): number[] {
  out.push(value.marker);
  for (let i = 0; i < 4; i++) writeImagePoint(value.rays[i], out);
  out.push(value.pixelsPerRay);
  return out;
}

export interface SurveyProblem {
  readonly frames: readonly (readonly SurveySighting[])[];
  readonly calibrated: boolean;
}

export function writeSurveyProblem(value: SurveyProblem, out: number[] = []): number[] {
  out.push(value.frames.length);
  for (const item of value.frames) {
    out.push(item.length);
    for (const item1 of item) writeSurveySighting(item1, out);
  }
  out.push(Number(value.calibrated));
  return out;
}
