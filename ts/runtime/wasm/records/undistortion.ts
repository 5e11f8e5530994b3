// Generated from scripts/records/descriptions/undistortion.ts by "npm run records". Do not edit.
import type { RecordReader } from '../record.js';
import {
  readImagePoint,
  writeImagePoint,
  writeCameraLens,
  writeImageSize,
  writeImagePlane,
  type ImagePoint,
  type CameraLens,
  type ImageSize,
  type ImagePlane,
} from './vision.js';

export interface AddedMaps {
  readonly maps: number;
}

export function readAddedMaps(record: RecordReader): AddedMaps {
  return {
    maps: record.number(),
  };
}

export interface PlaneView {
  readonly scale: ImagePoint;
  readonly offset: ImagePoint;
}

export function writePlaneView(value: PlaneView, out: number[] = []): number[] {
  writeImagePoint(value.scale, out);
  writeImagePoint(value.offset, out);
  return out;
}

export function readPlaneView(record: RecordReader): PlaneView {
  return {
    scale: readImagePoint(record),
    offset: readImagePoint(record),
  };
}

export interface MapsRecipe {
  readonly camera: CameraLens;
  readonly view: PlaneView;
  readonly plane: ImageSize;
  readonly block: ImageSize;
}

export function writeMapsRecipe(value: MapsRecipe, out: number[] = []): number[] {
  writeCameraLens(value.camera, out);
  writePlaneView(value.view, out);
  writeImageSize(value.plane, out);
  writeImageSize(value.block, out);
  return out;
}

export interface PlaneToUndistort {
  readonly maps: number;
  readonly source: ImagePlane;
  readonly fill: number;
  readonly target: number;
}

export function writePlaneToUndistort(value: PlaneToUndistort, out: number[] = []): number[] {
  out.push(value.maps);
  writeImagePlane(value.source, out);
  out.push(value.fill);
  out.push(value.target);
  return out;
}

export interface ViewProblem {
  readonly camera: CameraLens;
  readonly size: ImageSize;
  readonly alpha: number;
}

export function writeViewProblem(value: ViewProblem, out: number[] = []): number[] {
  writeCameraLens(value.camera, out);
  writeImageSize(value.size, out);
  out.push(value.alpha);
  return out;
}
