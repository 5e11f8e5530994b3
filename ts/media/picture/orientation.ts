import type { Heap } from '../../runtime/wasm/heap.js';
import { writeOrientation } from '../../runtime/wasm/records/orientation.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { copyPicture, type Picture } from './picture.js';
import { layoutOf, planeSizes, type PixelFormat } from './pixel-formats.js';
import { regionOf, type Region, type Size } from './region.js';
import { toRgb } from './to-rgb.js';

/** From a picture as stored to the same as displayed: first swap x and y, then reverse either axis of the result. */
export interface Orientation {
  readonly transpose: boolean;
  readonly flipX: boolean;
  readonly flipY: boolean;
}

export const UPRIGHT: Orientation = { transpose: false, flipX: false, flipY: false };

/** The same orientation as a clockwise turn in degrees, followed by a left-right mirroring or none. */
export function describeOrientation({ transpose, flipX, flipY }: Orientation): { rotation: number; mirrored: boolean } {
  return {
    rotation: (transpose ? 90 : 0) + (flipY ? 180 : 0),
    mirrored: transpose ? flipX === flipY : flipX !== flipY,
  };
}

export function displayedSize({ width, height }: Size, { transpose }: Orientation): Size {
  return transpose ? { width: height, height: width } : { width, height };
}

/** Where a region of the displayed picture lies in the stored one. */
export function storedRegion(region: Region, stored: Size, orientation: Orientation): Region {
  const { width, height } = displayedSize(stored, orientation);
  const [left, right] = orientation.flipX ? [width - region.right, width - region.left] : [region.left, region.right];
  const [top, bottom] = orientation.flipY ? [height - region.bottom, height - region.top] : [region.top, region.bottom];
  return orientation.transpose ? { left: top, top: left, right: bottom, bottom: right } : { left, top, right, bottom };
}

/** Where a region of the stored picture lies in the displayed one. */
export function displayedRegion(region: Region, stored: Size, { transpose, flipX, flipY }: Orientation): Region {
  const inverse = transpose ? { transpose, flipX: flipY, flipY: flipX } : { transpose, flipX, flipY };
  return storedRegion(region, displayedSize(stored, inverse), inverse);
}

interface OrientExports {
  pl_orient_plane(
    plane: number,
    stride: number,
    width: number,
    height: number,
    elementBytes: number,
    orientation: number,
    out: number,
  ): void;
}

/** The format after turning each plane by itself, or `undefined` where that would part chroma from its luma. */
function turnedFormat({ format, width, height }: Picture, { transpose }: Orientation): PixelFormat | undefined {
  const wholeBlocks = layoutOf(format).planes.every(
    ({ shiftX, shiftY }) => width % 2 ** shiftX === 0 && height % 2 ** shiftY === 0,
  );
  if (!wholeBlocks || /^(YUY2|UYVY|I411)/.test(format)) return undefined;
  return transpose
    ? (format.replace(/^I(422|440)/, (name) => (name === 'I422' ? 'I440' : 'I422')) as PixelFormat)
    : format;
}

/** A copy of a picture as it is displayed. */
export async function orient(picture: Picture, orientation: Orientation): Promise<Picture> {
  const { transpose, flipX, flipY } = orientation;
  if (!transpose && !flipX && !flipY) return copyPicture(picture);
  const format = turnedFormat(picture, orientation);
  if (!format) return orient(await toRgb(picture, regionOf('all', picture), 'RGB'), orientation);

  const planes = await runWasm('core', (core: OrientExports, heap: Heap) =>
    planeSizes(picture.format, picture.width, picture.height).map(({ units, rows, rowBytes }, i) => {
      const { data, stride } = picture.planes[i];
      const [source, out, unitBytes] = [heap.write(data), heap.allocate(rows * rowBytes), rowBytes / units];
      core.pl_orient_plane(
        source,
        stride,
        units,
        rows,
        unitBytes,
        heap.writeDoubles(writeOrientation(orientation)),
        out,
      );
      return { data: heap.bytes(out, rows * rowBytes).slice(), stride: transpose ? rows * unitBytes : rowBytes };
    }),
  );
  return { ...picture, ...displayedSize(picture, orientation), format, planes };
}
