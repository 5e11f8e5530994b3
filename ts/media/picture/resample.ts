import { PhysiolensError } from '../../runtime/errors.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { pictureOver, toPacked } from './packed.js';
import type { Picture } from './picture.js';
import type { Size } from './region.js';

interface ResampleExports {
  pl_resample(
    from: number,
    width: number,
    height: number,
    channels: number,
    homography: number,
    to: number,
    toWidth: number,
    toHeight: number,
  ): void;
}

/** Four times the pixels of the largest video frame. */
const MAX_PIXELS = 2 ** 28;

/**
 * Bilinear, into RGB or grey. `sourceOf` is the row-major homography from the new pixels to the old; without it, the
 * whole picture is stretched to the size.
 */
export async function resample(picture: Picture, size: Size, sourceOf?: readonly number[]): Promise<Picture> {
  if (size.width * size.height > MAX_PIXELS) {
    throw new PhysiolensError(
      'LIMIT_EXCEEDED',
      `A picture of ${size.width}×${size.height} is over the limit of ${MAX_PIXELS} pixels.`,
    );
  }
  const { format, width, height, planes } = await toPacked(picture);
  const channels = format === 'GRAY' ? 1 : 3;
  const length = size.width * size.height * channels;
  return runWasm('core', (core: ResampleExports, heap: Heap) => {
    const [from, to, homography] = [
      heap.write(planes[0].data),
      heap.allocate(length),
      sourceOf ? heap.writeDoubles(sourceOf) : 0,
    ];
    core.pl_resample(from, width, height, channels, homography, to, size.width, size.height);
    return pictureOver(heap.bytes(to, length).slice(), format, size);
  });
}
