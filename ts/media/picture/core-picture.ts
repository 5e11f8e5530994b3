import type { Heap } from '../../runtime/wasm/heap.js';
import { writeCorePicture } from '../../runtime/wasm/records/picture.js';
import { LUMA_WEIGHTS } from './colour.js';
import { copyRows, type Picture } from './picture.js';
import { layoutOf } from './pixel-formats.js';
import type { Region } from './region.js';

/** A multiple of every chroma block, so that a part which starts on it keeps luma and chroma in step. */
const ALIGNMENT = 4;

/** Up to this many unwanted bytes a row, one long copy is faster than a call for each row. */
const CHEAP_PADDING = 512;

/**
 * Copies the part of a picture that a region needs into a module. Returns its record, a `CorePicture`, and the
 * region within that part.
 */
export function writePicture(heap: Heap, picture: Picture, region: Region): { pointer: number; region: Region } {
  const { model, bitDepth, components, planes } = layoutOf(picture.format);
  const x = Math.floor(region.left / ALIGNMENT) * ALIGNMENT;
  const y = Math.floor(region.top / ALIGNMENT) * ALIGNMENT;

  const written = planes.map(({ unitBytes, shiftX, shiftY }, i) => {
    const source = picture.planes[i];
    const rowBytes = Math.ceil((region.right - x) / 2 ** shiftX) * unitBytes;
    const rows = Math.ceil((region.bottom - y) / 2 ** shiftY);
    const stride = source.stride - rowBytes <= CHEAP_PADDING ? source.stride : rowBytes;
    const pointer = heap.allocate(rows * stride);
    const data = source.data.subarray((y >> shiftY) * source.stride + (x >> shiftX) * unitBytes);
    copyRows({ data, stride: source.stride }, { data: heap.bytes(pointer, rows * stride), stride }, rows, rowBytes);
    return { pointer, stride };
  });

  const [kr, kb] = LUMA_WEIGHTS[picture.colorMatrix];
  const record = writeCorePicture({
    colour: { model, bitDepth, fullRange: picture.colorRange === 'full', kr, kb },
    components: [0, 1, 2].map((i) => {
      const { plane, step, offset, shiftX, shiftY } = components[i % components.length];
      return { plane: written[plane].pointer, stride: written[plane].stride, step, offset, shiftX, shiftY };
    }),
  });
  return {
    pointer: heap.writeDoubles(record),
    region: { left: region.left - x, top: region.top - y, right: region.right - x, bottom: region.bottom - y },
  };
}
