import type { CameraParameters } from '../../../numeric/camera-model.js';
import type { Warning } from '../../../runtime/errors.js';

const STEP = 0.002;
/** 80° off the axis. */
const MAX_RADIUS = 5.67;
/** The radii, as shares of the pole's, at which the lens is asked where in the picture the pole lies. */
const APPROACHES = [0.8, 0.9];

/**
 * The rational lens model divides one polynomial by another. A calibration can leave the divisor with a zero that the
 * dividend almost cancels: the model then fits well but for a ring, on which it throws points far off.
 */
export function lensPoleWarnings(camera: CameraParameters | undefined): Warning[] {
  if (!camera || camera.model === 'fisheye') return [];
  const [k1 = 0, k2 = 0, , , k3 = 0, k4 = 0, k5 = 0, k6 = 0] = camera.distortionCoefficients ?? [];
  const divisor = (r: number): number => 1 + k4 * r ** 2 + k5 * r ** 4 + k6 * r ** 6;
  const distorted = (r: number): number => (r * (1 + k1 * r ** 2 + k2 * r ** 4 + k3 * r ** 6)) / divisor(r);
  let pole = 0;
  while (pole < MAX_RADIUS && divisor(pole) > 0) pole += STEP;
  if (pole >= MAX_RADIUS) return [];

  const [[fx, , cx], [, fy, cy]] = camera.cameraMatrix;
  const { width = 2 * cx, height = 2 * cy } = camera;
  const corner = Math.hypot(Math.max(cx, width - cx) / fx, Math.max(cy, height - cy) / fy);
  const [far, near] = APPROACHES.map((share) => distorted(share * pole));
  const ring = Math.max(far, 2 * near - far);
  if (ring >= corner) return [];
  const message =
    `The lens model has a pole inside the picture, about ${Math.round(ring * fx)} px from its centre. Points near or ` +
    `beyond that ring may be misplaced or lost. Calibrate the camera again, or give another model as "camera".`;
  return [{ code: 'LENS_POLE', message }];
}
