// The scene camera has x to the right, y down and z forward.
import type { FixationPreset } from '../device.js';

export type Vector = readonly [x: number, y: number, z: number];

export const RADIANS = Math.PI / 180;

/** Neon's IMU has x to the right, y forward and z up, and the camera looks 12° below its y axis. */
const NEON_CAMERA_TO_IMU_DEG = -102;

function aboutX([x, y, z]: Vector, degrees: number): Vector {
  const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];
  return [x, cos * y - sin * z, sin * y + cos * z];
}

export const cameraToNeonImu = (vector: Vector): Vector => aboutX(vector, NEON_CAMERA_TO_IMU_DEG);

/** Pupil Invisible's IMU has the axes of its camera. */
export const imuToCamera = (vector: Vector, device: FixationPreset): Vector =>
  device === 'neon' ? aboutX(vector, -NEON_CAMERA_TO_IMU_DEG) : vector;

/** The unit vector of a direction in the camera, with azimuth to the right and elevation upward. */
export function rayOf(azimuthDeg: number, elevationDeg: number): Vector {
  const level = Math.cos(elevationDeg * RADIANS);
  return [
    level * Math.sin(azimuthDeg * RADIANS),
    -Math.sin(elevationDeg * RADIANS),
    level * Math.cos(azimuthDeg * RADIANS),
  ];
}

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
