import { readWhole, withSource, type Source } from '../../io/source.js';
import { invalidInput, PhysiolensError } from '../../runtime/errors.js';
import type { Rules } from '../../runtime/options.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import { ENCODING_VALUES, readDecodedImage, readEncodedImage } from '../../runtime/wasm/records/codec.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { orient } from './orientation.js';
import { toPacked } from './packed.js';
import { copyPicture, type Picture } from './picture.js';
import { planeExtent, planeSizes, type PixelFormat } from './pixel-formats.js';
import { qualityRule, quantiserFor } from './quality.js';
import { toYuv } from './to-yuv.js';

export type ImageFormat = 'png' | 'jpeg';

/** How a frame is written as a picture file. */
export interface ImageOptions {
  /** For JPEG, whose colour is at full resolution: from 1 to 100. Default: 90. */
  quality?: number;
}

export const imageRules: Rules<ImageOptions> = { quality: qualityRule };

/** bindings/codec/images.cpp. */
interface ImageExports {
  pl_encode_image(encoding: number, pixels: number, width: number, height: number, quantiser: number): number;
  pl_decode_image(png: boolean, bytes: number, size: number): number;
  pl_logged_error(): number;
}

const MAX_JPEG_SIDE = 65500;
const MAX_FILE_BYTES = 2 ** 29;

const complaint = (codec: ImageExports, heap: Heap): string =>
  heap.readText(codec.pl_logged_error()).replace(/[.\s]+$/, '') || 'its data is incomplete';

/** The format that a path's ending asks for. */
export function imageFormatOf(path: string): ImageFormat {
  if (!/\.(png|jpe?g)$/i.test(path)) throw invalidInput(`${path} must end in .png, .jpg or .jpeg.`);
  return /png$/i.test(path) ? 'png' : 'jpeg';
}

export async function encodeImage(
  picture: Picture,
  format: ImageFormat,
  { quality = 90 }: ImageOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const { width, height } = picture;
  if (format === 'jpeg' && Math.max(width, height) > MAX_JPEG_SIDE) {
    throw new PhysiolensError(
      'LIMIT_EXCEEDED',
      `A JPEG has at most ${MAX_JPEG_SIDE} pixels a side, and this picture is ${width}×${height}. Use PNG.`,
    );
  }
  const packed = format === 'png' ? await toPacked(picture) : undefined;
  const pixels = packed?.planes[0].data ?? (await toYuv(picture, 'jpeg'));
  const pngEncoding = packed?.format === 'GRAY' ? 'png grey' : 'png rgb';
  const encoding = ENCODING_VALUES.indexOf(packed ? pngEncoding : 'jpeg');
  const result = await runWasm('codec', (codec: ImageExports, heap: Heap) => {
    const pointer = codec.pl_encode_image(encoding, heap.write(pixels), width, height, quantiserFor(quality));
    const { bytes } = readEncodedImage(new RecordReader(heap, pointer));
    return bytes ? heap.bytes(bytes.data, bytes.size).slice() : complaint(codec, heap);
  });
  if (typeof result !== 'string') return result;
  throw new PhysiolensError('LIMIT_EXCEEDED', `A picture of ${width}×${height} could not be encoded: ${result}.`);
}

/** A PNG or JPEG file's picture, upright by its Exif orientation. The content decides the format, not the name. */
export async function readImage(source: Source): Promise<Picture> {
  const { name, bytes } = await withSource(source, async (file) => ({
    name: file.name,
    bytes: await readWhole(file, MAX_FILE_BYTES),
  }));
  const startsWith = (...signature: number[]): boolean => signature.every((byte, i) => bytes[i] === byte);
  const png = startsWith(0x89, 0x50, 0x4e, 0x47);
  if (!png && !startsWith(0xff, 0xd8, 0xff))
    throw new PhysiolensError('UNSUPPORTED_FORMAT', `${name} is not a PNG or JPEG picture.`);

  const result = await runWasm('codec', (codec: ImageExports, heap: Heap) => {
    const pointer = codec.pl_decode_image(png, heap.write(bytes), bytes.length);
    const { image } = readDecodedImage(new RecordReader(heap, pointer));
    if (!image) return complaint(codec, heap);
    const { width, height, exifOrientation: exif } = image;
    const format = heap.readText(image.format) as PixelFormat;
    const planes = planeSizes(format, width, height).map((size, i) => {
      const { data, stride } = image.planes[i];
      return { data: heap.bytes(data, planeExtent(size, stride)), stride };
    });
    const colorRange = image.limitedRange ? 'limited' : 'full';
    return { exif, picture: copyPicture({ format, width, height, planes, colorMatrix: 'bt601', colorRange }) };
  });
  if (typeof result === 'string') throw new PhysiolensError('CORRUPT_FILE', `${name} could not be decoded: ${result}.`);
  const { exif, picture } = result;
  if (exif === 1) return picture;
  return orient(picture, {
    transpose: exif > 4,
    flipX: [2, 3, 6, 7].includes(exif),
    flipY: [3, 4, 7, 8].includes(exif),
  });
}
