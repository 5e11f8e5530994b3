// The other side is bindings/vision/records.h.
import { orient, type Orientation } from '../../../media/picture/orientation.js';
import type { Picture } from '../../../media/picture/picture.js';
import { layoutOf } from '../../../media/picture/pixel-formats.js';
import { regionOf } from '../../../media/picture/region.js';
import { toRgb } from '../../../media/picture/to-rgb.js';
import type { CameraParameters } from '../../../numeric/camera-model.js';
import type { Heap } from '../../../runtime/wasm/heap.js';

function hasLumaPlane({ format }: Picture): boolean {
  const { model, bitDepth, components } = layoutOf(format);
  return model !== 'rgb' && bitDepth === 8 && components[0].step === 1;
}

/** An upright picture whose first plane is 8-bit luma or RGB. Ordinary video is that already, and is not copied. */
export async function forVision(stored: Picture, orientation?: Orientation): Promise<Picture> {
  const turned = orientation && (orientation.transpose || orientation.flipX || orientation.flipY);
  const picture = turned ? await orient(stored, orientation) : stored;
  return hasLumaPlane(picture) || picture.format === 'RGB' ? picture : toRgb(picture, regionOf('all', picture), 'RGB');
}

/** Copies in the first plane of a picture from `forVision`, and returns its record. */
export function writeGrey(heap: Heap, { format, width, height, planes, colorRange }: Picture): number {
  const channels = format === 'RGB' ? 3 : 1;
  const { data, stride } = planes[0];
  const pixels = heap.write(data.subarray(0, (height - 1) * stride + width * channels));
  return heap.writeDoubles([pixels, width, height, stride, channels, Number(colorRange !== 'full')]);
}

export function cameraRecord(camera: CameraParameters | undefined): number[] {
  if (!camera) return [0];
  const [[fx, , cx], [, fy, cy]] = camera.cameraMatrix;
  const coefficients = Array.from({ length: 8 }, (_, i) => camera.distortionCoefficients?.[i] ?? 0);
  return [1, Number(camera.model === 'fisheye'), fx, fy, cx, cy, ...coefficients];
}
