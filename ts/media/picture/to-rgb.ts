import type { Heap } from '../../runtime/wasm/heap.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { writePicture } from './core-picture.js';
import type { Picture } from './picture.js';
import type { Region } from './region.js';

interface ToRgbExports {
  pl_to_rgb(picture: number, x: number, y: number, width: number, height: number, channels: number, out: number): void;
}

/** Converts a region of whole pixels to 8-bit RGB or opaque RGBA, with no padding. */
export function toRgb(picture: Picture, region: Region, format: 'RGB' | 'RGBA'): Promise<Picture> {
  const [width, height, channels] = [region.right - region.left, region.bottom - region.top, format.length];
  return runWasm('core', (core: ToRgbExports, heap: Heap): Picture => {
    const part = writePicture(heap, picture, region);
    const out = heap.allocate(width * height * channels);
    core.pl_to_rgb(part.pointer, part.region.left, part.region.top, width, height, channels, out);
    const planes = [{ data: heap.bytes(out, width * height * channels).slice(), stride: width * channels }];
    return { format, width, height, planes, colorMatrix: picture.colorMatrix, colorRange: 'full' };
  });
}
