import { copyPicture, type Picture } from './picture.js';
import { layoutOf } from './pixel-formats.js';
import type { Region } from './region.js';
import { toRgb } from './to-rgb.js';

/** A copy of a region of whole pixels: in the same format, or as RGB where it starts inside a block of chroma. */
export async function crop(picture: Picture, region: Region): Promise<Picture> {
  const { left, top, right, bottom } = region;
  const layouts = layoutOf(picture.format).planes;
  if (layouts.some(({ shiftX, shiftY }) => left % 2 ** shiftX !== 0 || top % 2 ** shiftY !== 0)) {
    return toRgb(picture, region, 'RGB');
  }
  const planes = layouts.map(({ unitBytes, shiftX, shiftY }, i) => {
    const { data, stride } = picture.planes[i];
    return { data: data.subarray((top >> shiftY) * stride + (left >> shiftX) * unitBytes), stride };
  });
  const { format, colorMatrix, colorRange } = picture;
  return copyPicture({ format, colorMatrix, colorRange, width: right - left, height: bottom - top, planes });
}
