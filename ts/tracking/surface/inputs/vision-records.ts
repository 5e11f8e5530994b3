// What every call into the vision module needs: its pictures, its camera and its answer.
import { orient, type Orientation } from '../../../media/picture/orientation.js';
import type { Picture } from '../../../media/picture/picture.js';
import { layoutOf } from '../../../media/picture/pixel-formats.js';
import { regionOf } from '../../../media/picture/region.js';
import { toRgb } from '../../../media/picture/to-rgb.js';
import { lensRecord, type CameraParameters } from '../../../numeric/camera-model.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import type { Heap } from '../../../runtime/wasm/heap.js';
import { RecordReader } from '../../../runtime/wasm/record.js';
import {
  readVisionFailure,
  type CameraLens,
  type ImagePlane,
  type ImagePoint,
} from '../../../runtime/wasm/records/vision.js';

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

/** Copies in the first plane of a picture from `forVision`. */
export function placePlane(heap: Heap, { format, width, height, planes, colorRange }: Picture): ImagePlane {
  const channels = format === 'RGB' ? 3 : 1;
  const { data, stride } = planes[0];
  const pixels = heap.write(data.subarray(0, (height - 1) * stride + width * channels));
  return { data: pixels, size: { width, height }, stride, channels, limitedRange: colorRange !== 'full' };
}

export const cameraLens = (camera: CameraParameters | undefined): CameraLens => ({
  lens: camera && lensRecord(camera),
});

/** From x and y of each point in turn. */
export const imagePoints = (values: readonly number[]): ImagePoint[] =>
  Array.from({ length: values.length / 2 }, (_, i) => ({ x: values[2 * i], y: values[2 * i + 1] }));

/** The answer to a call, past the flag of bindings/vision/guarded.h. Throws what OpenCV threw. */
export function visionResult(heap: Heap, pointer: number): RecordReader {
  const record = new RecordReader(heap, pointer);
  if (record.flag()) return record;
  const message = new TextDecoder().decode(Uint8Array.from(readVisionFailure(record).message)).trim();
  const code = /Insufficient memory|bad_alloc/.test(message) ? 'LIMIT_EXCEEDED' : 'INTERNAL';
  throw new PhysiolensError(code, `The vision module failed: ${message}`);
}
