import { crc32 } from '../../../io/crc32.js';
import { jsonMember, type Json } from '../../../io/json.js';
import { readLocation, type FileLocation } from '../../../io/tree/index.js';
import { CameraModel, type CameraParameters } from '../../../numeric/camera-model.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { numberIn, readJsonObject } from './info.js';

type Size = Pick<CameraParameters, 'width' | 'height'>;

/** `calibration.bin`: a version byte, a serial of six, then the scene camera's matrix and coefficients as doubles. */
const CALIBRATION = { bytes: 803, matrixAt: 7, coefficientsAt: 79 };

async function cameraIn(file: string, parameters: unknown): Promise<CameraModel> {
  try {
    return await CameraModel.create(parameters as CameraParameters);
  } catch (cause) {
    if (!(cause instanceof PhysiolensError) || cause.code !== 'INVALID_INPUT') throw cause;
    throw new PhysiolensError('CORRUPT_FILE', `${file} does not hold a usable camera. ${cause.message}`, { cause });
  }
}

/** A camera from an object with Pupil Labs' keys. `file` is for messages. */
export function cameraFromObject(object: Json | undefined, file: string, size: Size): Promise<CameraModel> {
  const numbers = (value: Json | undefined): unknown =>
    Array.isArray(value) ? value.map(numbers) : (numberIn(value) ?? value);
  const coefficients = jsonMember(object, 'distortion_coefficients', 'dist_coefs', 'scene_distortion_coefficients');
  const resolution = jsonMember(object, 'resolution');
  if (coefficients === undefined)
    throw new PhysiolensError('CORRUPT_FILE', `${file} has no "distortion_coefficients".`);
  return cameraIn(file, {
    model: jsonMember(object, 'cam_type') === 'fisheye' ? 'fisheye' : 'rational',
    cameraMatrix: numbers(jsonMember(object, 'camera_matrix', 'scene_camera_matrix')),
    distortionCoefficients: numbers(coefficients),
    ...(Array.isArray(resolution) ? { width: resolution[0] as Json, height: resolution[1] as Json } : size),
  });
}

export async function readSceneCamera(location: FileLocation, size: Size): Promise<CameraModel> {
  return cameraFromObject((await readJsonObject(location)).object, location.name, size);
}

export async function readCalibration(location: FileLocation, size: Size): Promise<CameraModel> {
  const bytes = await readLocation(location, 2 ** 20);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = CALIBRATION.bytes - 4;
  if (bytes.length < CALIBRATION.bytes || crc32(bytes.subarray(0, end)) !== view.getUint32(end, true)) {
    const why =
      bytes.length < CALIBRATION.bytes ? `has ${bytes.length} of its ${CALIBRATION.bytes} bytes` : 'fails its checksum';
    throw new PhysiolensError('CORRUPT_FILE', `${location.name} ${why}.`);
  }
  const doubles = (at: number, length: number): number[] =>
    Array.from({ length }, (_, i) => view.getFloat64(at + 8 * i, true));
  const [cameraMatrix, distortionCoefficients] = [
    doubles(CALIBRATION.matrixAt, 9),
    doubles(CALIBRATION.coefficientsAt, 8),
  ];
  return cameraIn(location.name, { cameraMatrix, distortionCoefficients, ...size });
}
