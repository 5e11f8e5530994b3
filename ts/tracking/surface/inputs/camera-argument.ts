import type { Size } from '../../../media/picture/region.js';
import { CameraModel, type CameraParameters } from '../../../numeric/camera-model.js';
import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { isRecord, positiveInteger, type Rule } from '../../../runtime/options.js';
import type { Stream } from '../../../table/stream.js';

export const cameraRule: Rule<CameraParameters> = (value, name) => {
  if (isRecord(value) && 'cameraMatrix' in value) return value as unknown as CameraParameters;
  throw invalidInput(
    `${name} must be a CameraModel or { cameraMatrix, distortionCoefficients }, not ${describeValue(value)}.`,
  );
};

export async function cameraArgument(camera: CameraParameters): Promise<CameraModel> {
  return camera instanceof CameraModel ? camera : CameraModel.create(cameraRule(camera, 'camera'));
}

/** The caller's camera, or else the one that came with the data. */
export async function chooseCamera(
  given: CameraParameters | undefined,
  own: CameraModel | undefined,
): Promise<CameraModel | undefined> {
  return given ? cameraArgument(given) : own;
}

/** As `chooseCamera`, for a table of detections, which knows its frames' size unless it came from a file. */
export async function cameraOfDetections(
  given: CameraParameters | undefined,
  { camera: own, metadata: { width, height } }: Stream,
): Promise<CameraModel | undefined> {
  const camera = await chooseCamera(given, own);
  if (typeof width === 'number' && typeof height === 'number') checkCameraSize(camera, { width, height });
  return camera;
}

/** A camera model is wrong for a picture of any size but its own. Returns the picture's size. */
export function checkCameraSize(camera: Partial<Size> | undefined, picture: Size): Size {
  const size = Object(picture) as Partial<Size>;
  const [width, height] = [positiveInteger(size.width, 'width'), positiveInteger(size.height, 'height')];
  const calibrated = `${camera?.width ?? width}×${camera?.height ?? height}`;
  if (calibrated === `${width}×${height}`) return { width, height };
  throw invalidInput(
    `The frames are ${width}×${height}, but the camera model is for ${calibrated}. Give the camera that took them.`,
  );
}
