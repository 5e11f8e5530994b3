import { describeValue, PhysiolensError } from '../../../runtime/errors.js';

type Read<T> = (view: DataView, at: number, littleEndian: boolean) => T;

/** One field of a packed record. */
export type RecordField = { readonly name: string; readonly offset: number; readonly littleEndian: boolean } & (
  { readonly wide: false; readonly read: Read<number> } | { readonly wide: true; readonly read: Read<bigint> }
);

export interface RecordType {
  readonly fields: readonly RecordField[];
  readonly size: number;
}

const READERS = new Map<string, Read<number>>([
  ['f4', (view, at, little) => view.getFloat32(at, little)],
  ['f8', (view, at, little) => view.getFloat64(at, little)],
  ['i4', (view, at, little) => view.getInt32(at, little)],
  ['u4', (view, at, little) => view.getUint32(at, little)],
  ['i2', (view, at, little) => view.getInt16(at, little)],
  ['u2', (view, at, little) => view.getUint16(at, little)],
  ['i1', (view, at) => view.getInt8(at)],
  ['u1', (view, at) => view.getUint8(at)],
  ['b1', (view, at) => view.getUint8(at)],
]);

/** A record type from names and NumPy types, such as `float32` or `<f4`. `file` is for messages. */
export function recordType(pairs: readonly (readonly [string, string])[], file = ''): RecordType {
  let size = 0;
  const fields = pairs.map(([name, type]): RecordField => {
    const long = /^(float|u?int)(\d+)$/.exec(type);
    const code = long ? `${long[1][0]}${Number(long[2]) / 8}` : type.replace(/^[<>|=]/, '').replace(/^bool$/, 'b1');
    const place = { name, offset: size, littleEndian: !type.startsWith('>') };
    const read = READERS.get(code);
    size += Number(code.slice(1));
    if (read) return { ...place, wide: false, read };
    if (code === 'i8' || code === 'u8')
      return { ...place, wide: true, read: (view, at, little) => view.getBigInt64(at, little) };
    throw new PhysiolensError(
      'UNSUPPORTED_FORMAT',
      `${file} gives "${name}" the type ${describeValue(type)}, which is not read.`,
    );
  });
  return { fields, size };
}

/** Parses a `.dtype` file, a Python list of `(name, type)` pairs, without evaluating it. */
export function parseDtype(text: string, file: string): RecordType {
  const pairs: [string, string][] = [];
  const rest = text
    .replace(/#.*/g, '')
    .replace(/[([]\s*(["'])([^"']+)\1\s*,\s*(["'])([^"']+)\3\s*(?:,\s*)?[)\]]/g, (...groups: string[]) => {
      pairs.push([groups[2], groups[4]]);
      return '';
    });
  if (
    !/^\s*\[[\s,]*\]\s*$/.test(rest) ||
    pairs.length === 0 ||
    new Set(pairs.map(([name]) => name)).size < pairs.length
  ) {
    throw new PhysiolensError('CORRUPT_FILE', `${file} is not a list of distinct ("name", "type") pairs.`);
  }
  return recordType(pairs, file);
}
