import type { CameraParameters } from '../ts/numeric/camera-model.js';

/** A Neon scene camera, whose 1600×1200 pixels are scaled. */
export const neonCamera = (scale: number): CameraParameters & { width: number; height: number } => ({
  cameraMatrix: [
    [885 * scale, 0, 824 * scale],
    [0, 885 * scale, 612 * scale],
    [0, 0, 1],
  ],
  distortionCoefficients: [-0.1305, 0.1092, -0.0002, -0.0004, 0.0007, 0.1708, 0.0523, 0.0266],
  width: 1600 * scale,
  height: 1200 * scale,
});
