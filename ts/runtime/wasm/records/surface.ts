// Generated from scripts/records/descriptions/surface.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';
import { HOMOGRAPHY_METHOD_VALUES, type HomographyMethod } from './homography.js';
import {
  writeCameraLens,
  readOutline,
  readImagePoint,
  writeImagePoint,
  writeImagePlane,
  writeImageSize,
  type CameraLens,
  type Outline,
  type ImagePoint,
  type ImagePlane,
  type ImageSize,
} from './vision.js';

export const CONTOUR_MODE_VALUES = ['largest', 'best', 'all'] as const;
export type ContourMode = (typeof CONTOUR_MODE_VALUES)[number];

export interface ContourSettings {
  readonly undistort: boolean;
  readonly minAreaRatio: number;
  readonly maxAreaRatio: number;
  readonly threshold: number;
  readonly adaptive: boolean;
  readonly closingPx: number;
  readonly scale: number;
  readonly mode: ContourMode;
}

export function writeContourSettings(value: ContourSettings, out: number[] = []): number[] {
  out.push(Number(value.undistort));
  out.push(value.minAreaRatio);
  out.push(value.maxAreaRatio);
  out.push(value.threshold);
  out.push(Number(value.adaptive));
  out.push(value.closingPx);
  out.push(value.scale);
  out.push(CONTOUR_MODE_VALUES.indexOf(value.mode));
  return out;
}

export interface ContourSearch {
  readonly camera: CameraLens;
  readonly settings: ContourSettings;
}

export function writeContourSearch(value: ContourSearch, out: number[] = []): number[] {
  writeCameraLens(value.camera, out);
  writeContourSettings(value.settings, out);
  return out;
}

export interface FoundContour {
  readonly areaRatio: number;
  readonly score: number;
  readonly outline: Outline;
}

export function readFoundContour(record: RecordReader): FoundContour {
  return {
    areaRatio: record.number(),
    score: record.number(),
    outline: readOutline(record),
  };
}

export interface FoundContours {
  readonly contours: readonly FoundContour[];
}

export function readFoundContours(record: RecordReader): FoundContours {
  return {
    contours: record.items(() => readFoundContour(record)),
  };
}

export interface FoundPicture {
  readonly frame: number;
  readonly picture: number;
  readonly toPicture: readonly number[];
  readonly errorPx: number;
  readonly scale: number;
  readonly support: readonly ImagePoint[];
}

export function readFoundPicture(record: RecordReader): FoundPicture {
  return {
    frame: record.number(),
    picture: record.number(),
    toPicture: record.items(() => record.number(), 9),
    errorPx: record.number(),
    scale: record.number(),
    support: record.items(() => readImagePoint(record)),
  };
}

export interface FoundPictures {
  readonly pictures: readonly FoundPicture[];
}

export function readFoundPictures(record: RecordReader): FoundPictures {
  return {
    pictures: record.items(() => readFoundPicture(record)),
  };
}

export interface OpenCvEstimate {
  readonly toSurface: Float64Array;
  readonly inliers: readonly number[];
}

export function readOpenCvEstimate(record: RecordReader): OpenCvEstimate {
  return {
    toSurface: record.list(),
    inliers: record.items(() => record.number()),
  };
}

export interface OpenCvProblem {
  readonly method: HomographyMethod;
  readonly threshold: number;
  readonly maxIterations: number;
  readonly confidence: number;
  readonly image: readonly ImagePoint[];
  readonly surface: readonly ImagePoint[];
}

export function writeOpenCvProblem(value: OpenCvProblem, out: number[] = []): number[] {
  out.push(HOMOGRAPHY_METHOD_VALUES.indexOf(value.method));
  out.push(value.threshold);
  out.push(value.maxIterations);
  out.push(value.confidence);
  out.push(value.image.length);
  for (const item of value.image) writeImagePoint(item, out);
  out.push(value.surface.length);
  for (const item of value.surface) writeImagePoint(item, out);
  return out;
}

export interface PictureSearch {
  readonly camera: CameraLens;
  readonly pictures: readonly ImagePlane[];
  readonly searchInterval: number;
}

export function writePictureSearch(value: PictureSearch, out: number[] = []): number[] {
  writeCameraLens(value.camera, out);
  out.push(value.pictures.length);
  for (const item of value.pictures) writeImagePlane(item, out);
  out.push(value.searchInterval);
  return out;
}

export interface PoseEstimate {
  readonly position: readonly number[];
  readonly rotation: readonly number[];
  readonly translation: readonly number[];
  readonly errorPx: number;
  readonly used: readonly number[];
}

export function readPoseEstimate(record: RecordReader): PoseEstimate {
  return {
    position: record.items(() => record.number(), 3),
    rotation: record.items(() => record.number(), 3),
    translation: record.items(() => record.number(), 3),
    errorPx: record.number(),
    used: record.items(() => record.number()),
  };
}

export interface PoseOutcome {
  readonly pose: PoseEstimate | undefined;
}

export function readPoseOutcome(record: RecordReader): PoseOutcome {
  return {
    pose: record.flag() ? readPoseEstimate(record) : undefined,
  };
}

export interface WorldPoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export function writeWorldPoint(value: WorldPoint, out: number[] = []): number[] {
  out.push(value.x);
  out.push(value.y);
  out.push(value.z);
  return out;
}

export interface PoseSighting {
  readonly world: readonly WorldPoint[];
  readonly rays: readonly ImagePoint[];
  readonly pixelsPerRay: number;
}

export function writePoseSighting(value: PoseSighting, out: number[] = []): number[] {
  for (let i = 0; i < 4; i++) writeWorldPoint(value.world[i], out);
  for (let i = 0; i < 4; i++) writeImagePoint(value.rays[i], out);
  out.push(value.pixelsPerRay);
  return out;
}

export interface PoseProblem {
  readonly maxErrorPx: number;
  readonly sightings: readonly PoseSighting[];
}

export function writePoseProblem(value: PoseProblem, out: number[] = []): number[] {
  out.push(value.maxErrorPx);
  out.push(value.sightings.length);
  for (const item of value.sightings) writePoseSighting(item, out);
  return out;
}

export interface RectifiedPixels {
  readonly rgb: number;
}

export function readRectifiedPixels(record: RecordReader): RectifiedPixels {
  return {
    rgb: record.number(),
  };
}

export interface RectifiedView {
  readonly camera: CameraLens;
  readonly size: ImageSize;
}

export function writeRectifiedView(value: RectifiedView, out: number[] = []): number[] {
  writeCameraLens(value.camera, out);
  writeImageSize(value.size, out);
  return out;
}

export interface ViewPlacement {
  readonly toFrame: readonly number[];
}

export function writeViewPlacement(value: ViewPlacement, out: number[] = []): number[] {
  for (let i = 0; i < 9; i++) out.push(value.toFrame[i]);
  return out;
}
