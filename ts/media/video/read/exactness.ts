import { crc32 } from '../../../io/crc32.js';
import type { Pixels } from '../../picture/picture.js';
import { planeSizes } from '../../picture/pixel-formats.js';

/** The codecs whose standards fix every decoded sample, so that any two sound decoders agree. */
export const EXACT_CODECS = ['h264', 'hevc', 'vp8', 'vp9'];

/** Tells whether two decoders gave the same picture, with no need to keep it. Padding does not count. */
export function checksumOf({ format, width, height, planes }: Pixels): number {
  let sum = crc32(new TextEncoder().encode([format, width, height].join()));
  planeSizes(format, width, height).forEach(({ rows, rowBytes }, i) => {
    const { data, stride } = planes[i];
    for (let row = 0; row < rows; row++) sum = crc32(data.subarray(row * stride, row * stride + rowBytes), sum);
  });
  return sum;
}
