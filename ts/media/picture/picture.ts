import { describeValue, invalidInput } from '../../runtime/errors.js';
import { isRecord, oneOf, positiveInteger, rule } from '../../runtime/options.js';
import { colorRules, resolveColor, type ColorMatrix, type ColorOptions, type ColorRange } from './colour.js';
import { layoutOf, PIXEL_FORMATS, planeExtent, planeSizes, type PixelFormat } from './pixel-formats.js';

export interface Plane {
  readonly data: Uint8Array;
  /** Bytes from one row to the next. */
  readonly stride: number;
}

/** Pixels, as plain data. */
export interface Picture {
  readonly format: PixelFormat;
  readonly width: number;
  readonly height: number;
  readonly planes: readonly Plane[];
  readonly colorMatrix: ColorMatrix;
  readonly colorRange: ColorRange;
}

/** A picture's samples, with no word on their colour. */
export type Pixels = Omit<Picture, 'colorMatrix' | 'colorRange'>;

type Samples = Uint8Array | Uint8ClampedArray | Uint16Array;

/** Pixels as a caller holds them. A clip's frames and a canvas's `ImageData` both fit. */
export interface PictureInput extends ColorOptions {
  /** May be left out where `data` is a `Uint8ClampedArray` of RGBA, as in `ImageData`. */
  readonly format?: PixelFormat;
  readonly width: number;
  readonly height: number;
  /** All planes, one after another, with no padding. */
  readonly data?: Samples;
  /** In place of `data`. A stride is in bytes, and by default just holds the row. */
  readonly planes?: readonly { readonly data: Samples; readonly stride?: number }[];
}

const samples = rule('a Uint8Array, Uint8ClampedArray or Uint16Array', (value): value is Samples =>
  /^\[object Uint(8|8Clamped|16)Array]$/.test(Object.prototype.toString.call(value)),
);
const pixelFormat = oneOf(...PIXEL_FORMATS);

function bytesOf(value: unknown, format: PixelFormat, name: string): Uint8Array {
  const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT } = samples(value, name);
  if (BYTES_PER_ELEMENT === 2 && layoutOf(format).bitDepth === 8) {
    throw invalidInput(`${name} has 16-bit samples, but ${format} has 8-bit ones.`);
  }
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function readPlanes(
  input: Record<string, unknown>,
  format: PixelFormat,
  width: number,
  height: number,
  name: string,
): Plane[] {
  const sizes = planeSizes(format, width, height);
  const wrongSize = (what: string, has: number, needs: number): Error =>
    invalidInput(`${what} has ${has} bytes, but ${width}×${height} ${format} needs ${needs}.`);

  if (input.planes === undefined) {
    const data = bytesOf(input.data, format, `${name}.data`);
    let end = 0;
    const planes = sizes.map(({ rows, rowBytes }) => ({
      data: data.subarray(end, (end += rows * rowBytes)),
      stride: rowBytes,
    }));
    // More than is needed means padded rows or another format, either of which would be misread.
    if (data.length !== end) throw wrongSize(`${name}.data`, data.length, end);
    return planes;
  }
  const given: unknown = input.planes;
  if (!Array.isArray(given) || given.length !== sizes.length || !given.every(isRecord)) {
    throw invalidInput(`${name}.planes must hold ${sizes.length} of { data, stride } for ${format}.`);
  }
  return sizes.map((size, i) => {
    const plane = `${name}.planes[${i}]`;
    const data = bytesOf(given[i].data, format, `${plane}.data`);
    const stride = positiveInteger(given[i].stride ?? size.rowBytes, `${plane}.stride`);
    if (stride < size.rowBytes)
      throw invalidInput(`${plane}.stride is ${stride}, but a row has ${size.rowBytes} bytes.`);
    if (data.length < planeExtent(size, stride))
      throw wrongSize(`${plane}.data`, data.length, planeExtent(size, stride));
    return { data, stride };
  });
}

/** Checks a caller's pixels, without copying them. */
export function readPicture(input: unknown, name: string): Picture {
  if (!isRecord(input)) {
    throw invalidInput(`${name} must be an object with format, width, height and data, not ${describeValue(input)}.`);
  }
  const format = pixelFormat(
    input.format ?? (input.data instanceof Uint8ClampedArray ? 'RGBA' : undefined),
    `${name}.format`,
  );
  const width = positiveInteger(input.width, `${name}.width`);
  const height = positiveInteger(input.height, `${name}.height`);
  const color = resolveColor(format, {
    colorMatrix:
      input.colorMatrix == null ? undefined : colorRules.colorMatrix(input.colorMatrix, `${name}.colorMatrix`),
    colorRange: input.colorRange == null ? undefined : colorRules.colorRange(input.colorRange, `${name}.colorRange`),
  });
  return { format, width, height, planes: readPlanes(input, format, width, height, name), ...color };
}

/** Copies rows between two strides. */
export function copyRows(from: Plane, to: Plane, rows: number, rowBytes: number): void {
  if (from.stride === to.stride) {
    to.data.set(from.data.subarray(0, (rows - 1) * from.stride + rowBytes));
    return;
  }
  for (let row = 0; row < rows; row++) {
    to.data.set(from.data.subarray(row * from.stride, row * from.stride + rowBytes), row * to.stride);
  }
}

/** A copy that owns its memory and has no padding. */
export function copyPicture(picture: Picture): Picture {
  const planes = planeSizes(picture.format, picture.width, picture.height).map(({ rows, rowBytes }, i) => {
    const plane = { data: new Uint8Array(rows * rowBytes), stride: rowBytes };
    copyRows(picture.planes[i], plane, rows, rowBytes);
    return plane;
  });
  return { ...picture, planes };
}
