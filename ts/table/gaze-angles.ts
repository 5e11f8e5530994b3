import type { Points } from '../numeric/camera-model.js';

export const GAZE = ['gaze x [px]', 'gaze y [px]'] as const;
export const ANGLES = ['azimuth [deg]', 'elevation [deg]'] as const;

/** Neon's scene camera: its picture in pixels, and its nominal field of view in degrees. */
export const NEON_SCENE = { width: 1600, height: 1200, fieldX: 103, fieldY: 77 } as const;

export const UNCALIBRATED = {
  code: 'UNCALIBRATED_ANGLES',
  message: "There is no camera model, so the angles are a linear approximation for Neon's lens, off by degrees.",
} as const;

export const NOT_NEON = {
  code: 'UNCALIBRATED_ANGLES',
  message: "The linear angles are for Neon's picture, and this camera's has another size. Use the calibrated ones.",
} as const;

/** PyNeon's approximation, in which the angle grows evenly from the middle of Neon's picture to its edge. */
export function linearAngles({ x, y }: Points): { azimuth: Float64Array; elevation: Float64Array } {
  const { width, height, fieldX, fieldY } = NEON_SCENE;
  return {
    azimuth: x.map((pixel) => ((pixel - width / 2) * fieldX) / width),
    elevation: y.map((pixel) => ((height / 2 - pixel) * fieldY) / height),
  };
}
