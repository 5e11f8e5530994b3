import type { Heap } from '../../runtime/wasm/heap.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { writePicture } from './core-picture.js';
import { byteLengthOf, pictureOver } from './packed.js';
import { copyRows, type Picture } from './picture.js';
import { planeSizes } from './pixel-formats.js';
import { regionOf } from './region.js';

interface YuvExports {
  pl_to_yuv(picture: number, width: number, height: number, jpeg: boolean, out: number): void;
}

/**
 * A copy of a picture as the BT.601 planes that encoders take, one after another: I420 of limited range for video, and
 * I444 of full range for JPEG. A picture that is already so keeps its samples.
 */
export async function toYuv(picture: Picture, use: 'video' | 'jpeg'): Promise<Uint8Array> {
  const [format, range] = use === 'video' ? (['I420', 'limited'] as const) : (['I444', 'full'] as const);
  const length = byteLengthOf(format, picture);
  if (picture.format === format && picture.colorRange === range && picture.colorMatrix === 'bt601') {
    const bytes = new Uint8Array(length);
    const { planes } = pictureOver(bytes, format, picture);
    planeSizes(format, picture.width, picture.height).forEach(({ rows, rowBytes }, i) =>
      copyRows(picture.planes[i], planes[i], rows, rowBytes),
    );
    return bytes;
  }
  return runWasm('core', (core: YuvExports, heap: Heap) => {
    const [{ pointer }, out] = [writePicture(heap, picture, regionOf('all', picture)), heap.allocate(length)];
    core.pl_to_yuv(pointer, picture.width, picture.height, use === 'jpeg', out);
    return heap.bytes(out, length).slice();
  });
}
