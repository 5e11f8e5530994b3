import { crc32 } from '../../io/crc32.js';
import { lensRecord, type CameraModel } from '../../numeric/camera-model.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import type { Stream } from '../../table/stream.js';
import { LENS, PIXEL_SPACE } from './inputs/columns.js';

/** Whether a homography starts from pixels as the camera took them, or from the same without the lens's distortion. */
export type PixelSpace = 'distorted' | 'undistorted';

/** Tells lenses apart. Single precision makes it the same however a calibration was stored. */
function lensId(camera: CameraModel): string {
  const { model, focalLength, centre, coefficients } = lensRecord(camera);
  // Saved homographies hold the id, so these numbers and their order stay as they are.
  const numbers = [1, Number(model === 'fisheye'), focalLength.x, focalLength.y, centre.x, centre.y, ...coefficients];
  const checksum = crc32(new Uint8Array(Float32Array.from(numbers).buffer));
  return `lens-${checksum.toString(16).padStart(8, '0')}`;
}

/** These are columns, and not metadata, so that they last in any file that the table is saved to. */
export function pixelSpaceColumns(camera: CameraModel | undefined, length: number): Record<string, string[]> {
  const repeated = (value: string): string[] => new Array<string>(length).fill(value);
  return {
    [PIXEL_SPACE]: repeated(camera ? 'undistorted' : 'distorted'),
    [LENS]: repeated(camera ? lensId(camera) : 'uncorrected'),
  };
}

function soleValue(homographies: Stream, column: string): string | undefined {
  const values = [...new Set(homographies.has(column) ? homographies.texts(column) : [])];
  if (values.length > 1)
    throw invalidInput(
      `The homographies differ in "${column}" (${values.slice(0, 3).map(describeValue).join(', ')}). Map with each kind apart.`,
    );
  return values.at(0);
}

/** The lens that points must pass through before these homographies, or `undefined` if they take pixels as they are. */
export function lensOf(
  homographies: Stream,
  camera: CameraModel | undefined,
  stated: PixelSpace | undefined,
): CameraModel | undefined {
  if (homographies.length === 0) return undefined;
  const space = soleValue(homographies, PIXEL_SPACE) ?? stated;
  if (space !== 'distorted' && space !== 'undistorted') {
    throw invalidInput(
      `The homographies do not say in a column "${PIXEL_SPACE}" whether they start from "distorted" or "undistorted" pixels. ` +
        `Give the option pixelSpace; PyNeon's are "distorted".`,
    );
  }
  if (stated && stated !== space)
    throw invalidInput(`pixelSpace is "${stated}", but the homographies say that they are for ${space} pixels.`);
  if (space === 'distorted') return undefined;
  if (!camera)
    throw invalidInput(
      'The homographies are for undistorted pixels, so mapping needs the camera model. Give the option "camera".',
    );
  if ((soleValue(homographies, LENS) ?? lensId(camera)) === lensId(camera)) return camera;
  throw invalidInput(
    'The homographies were found with another camera model than this one. Give that one as the option "camera".',
  );
}
