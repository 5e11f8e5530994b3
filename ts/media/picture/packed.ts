import { resolveColor } from './colour.js';
import { copyPicture, type Picture } from './picture.js';
import { layoutOf, planeSizes, type PixelFormat } from './pixel-formats.js';
import { regionOf, type Size } from './region.js';
import { toRgb } from './to-rgb.js';

/** A picture over bytes that hold its planes one after another, with no padding. */
export function pictureOver(data: Uint8Array, format: PixelFormat, { width, height }: Size): Picture {
  let end = 0;
  const planes = planeSizes(format, width, height).map(({ rows, rowBytes }) => ({
    data: data.subarray(end, (end += rows * rowBytes)),
    stride: rowBytes,
  }));
  return { format, width, height, planes, ...resolveColor(format, {}) };
}

export function byteLengthOf(format: PixelFormat, { width, height }: Size): number {
  return planeSizes(format, width, height).reduce((sum, { rows, rowBytes }) => sum + rows * rowBytes, 0);
}

/** A copy with 8-bit samples of full range in one plane: `GRAY` for a grey picture, and otherwise `RGB`. */
export async function toPacked(picture: Picture): Promise<Picture> {
  const { format, colorRange } = picture;
  if (colorRange === 'full' && (format === 'RGB' || format === 'GRAY')) return copyPicture(picture);
  const rgb = await toRgb(picture, regionOf('all', picture), 'RGB');
  if (layoutOf(format).model !== 'grey') return rgb;
  const [{ data }] = rgb.planes;
  return pictureOver(
    new Uint8Array(data.length / 3).map((_, i) => data[3 * i]),
    'GRAY',
    picture,
  );
}
