import { PhysiolensError } from '../../runtime/errors.js';

/** A NumPy array in row-major order. 64-bit integers stay exact; every other number is widened to a double. */
export interface NpyArray {
  readonly shape: readonly number[];
  readonly data: Float64Array | BigInt64Array | readonly string[];
}

const MAGIC = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
/** As in NumPy. */
const MAX_AXES = 64;

type NumberReader = (view: DataView, offset: number, littleEndian: boolean) => number;

const NUMBER_READERS: Partial<Record<string, NumberReader>> = {
  f8: (view, offset, little) => view.getFloat64(offset, little),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  i4: (view, offset, little) => view.getInt32(offset, little),
  u4: (view, offset, little) => view.getUint32(offset, little),
  i2: (view, offset, little) => view.getInt16(offset, little),
  u2: (view, offset, little) => view.getUint16(offset, little),
  i1: (view, offset) => view.getInt8(offset),
  u1: (view, offset) => view.getUint8(offset),
  b1: (view, offset) => view.getUint8(offset),
};

interface Header {
  readonly kind: string;
  /** Bytes in a number; characters in a string. */
  readonly width: number;
  readonly littleEndian: boolean;
  readonly columnMajor: boolean;
  readonly shape: number[];
  readonly dataOffset: number;
}

const corrupt = (name: string, why: string): PhysiolensError => new PhysiolensError('CORRUPT_FILE', `${name} ${why}.`);

function readHeader(bytes: Uint8Array, view: DataView, name: string): Header {
  if (bytes.length < 12 || MAGIC.some((byte, i) => bytes[i] !== byte)) {
    throw new PhysiolensError('UNSUPPORTED_FORMAT', `${name} is not a NumPy array (.npy).`);
  }
  const [start, length] = bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (start + length > bytes.length || length > 2 ** 16) throw corrupt(name, 'has a damaged header');
  const text = new TextDecoder().decode(bytes.subarray(start, start + length));
  const type = /'descr':\s*'([<>|=])([a-zA-Z])(\d*)'/.exec(text);
  const order = /'fortran_order':\s*(True|False)/.exec(text);
  // Python 2 wrote lengths as 3L.
  const shape = /'shape':\s*\(([\dL, ]*)\)/.exec(text)?.[1].match(/\d+|^$/g);
  if (!order || !shape || shape.length > MAX_AXES) throw corrupt(name, 'has a damaged header');
  if (!type || type[2] === 'O') {
    const what = type ? 'pickled Python objects, which are never opened' : 'a structured array';
    throw new PhysiolensError('UNSUPPORTED_FORMAT', `${name} holds ${what}. Save it as a plain array.`);
  }
  return {
    kind: type[2],
    width: Number(type[3]),
    littleEndian: type[1] !== '>',
    columnMajor: order[1] === 'True',
    shape: shape.filter(Boolean).map(Number),
    dataOffset: start + length,
  };
}

/** Where the element with a row-major index lies in a column-major file. */
function columnMajorIndex(index: number, shape: readonly number[]): number {
  let position = 0;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    position = position * shape[axis] + (index % shape[axis]);
    index = Math.floor(index / shape[axis]);
  }
  return position;
}

/** Reads a .npy file of numbers or strings. `name` is for messages. */
export function decodeNpy(bytes: Uint8Array, name: string): NpyArray {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const { kind, width, littleEndian, columnMajor, shape, dataOffset } = readHeader(bytes, view, name);
  const length = shape.reduce((product, size) => product * size, 1);
  const itemSize = kind === 'U' ? 4 * width : width;
  if (!(dataOffset + length * Math.max(itemSize, 1) <= bytes.length)) throw corrupt(name, 'is cut off');
  const offsetOf = (index: number): number =>
    dataOffset + itemSize * (columnMajor ? columnMajorIndex(index, shape) : index);

  const readNumber = NUMBER_READERS[`${kind}${width}`];
  if (readNumber) {
    return { shape, data: new Float64Array(length).map((_, i) => readNumber(view, offsetOf(i), littleEndian)) };
  }
  if (width === 8 && (kind === 'i' || kind === 'u')) {
    const data = new BigInt64Array(length).map((_, i) => view.getBigInt64(offsetOf(i), littleEndian));
    if (kind === 'u' && data.some((value) => value < 0n)) throw corrupt(name, 'holds an integer of more than 63 bits');
    return { shape, data };
  }
  if (kind === 'U' || kind === 'S') {
    const readString = (offset: number): string => {
      let text = '';
      for (let i = 0; i < width; i++) {
        const point = kind === 'S' ? bytes[offset + i] : view.getUint32(offset + 4 * i, littleEndian);
        if (point > 0x10ffff) throw corrupt(name, 'holds damaged text');
        if (point === 0) break;
        text += String.fromCodePoint(point);
      }
      return text;
    };
    return { shape, data: Array.from({ length }, (_, i) => readString(offsetOf(i))) };
  }
  throw new PhysiolensError('UNSUPPORTED_FORMAT', `${name} has the NumPy type ${kind}${width}, which is not read.`);
}

function encodeElements(data: NpyArray['data'] | Uint8Array): { type: string; elements: ArrayBufferView } {
  if (data instanceof Uint8Array) return { type: '|u1', elements: data };
  if (data instanceof Float64Array) return { type: '<f8', elements: data };
  if (data instanceof BigInt64Array) return { type: '<i8', elements: data };
  const strings = data.map((text) => Array.from(text, (character) => character.codePointAt(0) ?? 0));
  const width = strings.reduce((widest, points) => Math.max(widest, points.length), 1);
  const elements = new Uint32Array(width * strings.length);
  strings.forEach((points, i) => elements.set(points, i * width));
  return { type: `<U${width}`, elements };
}

export function encodeNpy({ shape, data }: NpyArray | { shape: readonly number[]; data: Uint8Array }): Uint8Array {
  const { type, elements } = encodeElements(data);
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const dictionary = `{'descr': '${type}', 'fortran_order': False, 'shape': (${tuple}), }`;
  // NumPy aligns the data to 64 bytes.
  const dataOffset = Math.ceil((10 + dictionary.length + 1) / 64) * 64;
  const headerLength = dataOffset - 10;
  const bytes = new Uint8Array(dataOffset + elements.byteLength);
  bytes.set([...MAGIC, 1, 0, headerLength & 0xff, headerLength >> 8]);
  bytes.set(new TextEncoder().encode(`${dictionary.padEnd(headerLength - 1)}\n`), 10);
  bytes.set(new Uint8Array(elements.buffer, elements.byteOffset, elements.byteLength), dataOffset);
  return bytes;
}
