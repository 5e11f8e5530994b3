import { crc32 } from '../../../io/crc32.js';
import { formatJson, parseJson } from '../../../io/json.js';
import { CameraModel, type CameraParameters } from '../../../numeric/camera-model.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import type { Column } from '../../../table/columns.js';
import { Events } from '../../../table/events.js';
import { Stream, type StreamOptions } from '../../../table/stream.js';
import { Table } from '../../../table/table.js';

// A derivative is the line "physiolens derivative 1", a line with the length and CRC-32 that follow, a JSON header,
// and each column's values: little-endian doubles or 64-bit integers, and for text, 32-bit places in the header's list.
const SIGNATURE = 'physiolens derivative';
const VERSION = 1;

interface Header {
  readonly fingerprint: string;
  readonly kind: 'stream' | 'events' | 'table';
  readonly length: number;
  readonly options: StreamOptions;
  readonly camera?: CameraParameters;
  readonly columns: readonly {
    readonly name: string;
    readonly type: 'float64' | 'int64' | 'text';
    readonly texts?: string[];
  }[];
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export function encodeDerivative(table: Table, fingerprint: string): Uint8Array[] {
  const { columns, options } = table.toData();
  const parts = [...columns].map(([name, values]) => {
    if (values instanceof Float64Array) return { name, type: 'float64', bytes: bytesOf(values) } as const;
    if (values instanceof BigInt64Array) return { name, type: 'int64', bytes: bytesOf(values) } as const;
    const places = new Map([...new Set(values)].map((text, place) => [text, place]));
    return {
      name,
      type: 'text',
      texts: [...places.keys()],
      bytes: bytesOf(Uint32Array.from(values, (text) => places.get(text) ?? 0)),
    } as const;
  });
  const header: Header = {
    fingerprint,
    kind: table instanceof Stream ? 'stream' : table instanceof Events ? 'events' : 'table',
    length: table.length,
    options,
    camera: table instanceof Stream ? table.camera?.toJSON() : undefined,
    columns: parts.map(({ name, type, texts }) => ({ name, type, texts: texts && [...texts] })),
  };
  const body = [new TextEncoder().encode(formatJson(header)), ...parts.map(({ bytes }) => bytes)];
  const check = body.reduce((crc, bytes) => crc32(bytes, crc), 0);
  return [new TextEncoder().encode(`${SIGNATURE} ${VERSION}\n${body[0].length} ${check}\n`), ...body];
}

/** `undefined` for a file that is damaged, or is for other inputs. */
export async function decodeDerivative(
  bytes: Uint8Array<ArrayBuffer>,
  name: string,
  fingerprint: string,
): Promise<Table | undefined> {
  const start = new TextDecoder().decode(bytes.subarray(0, 80));
  const version = Number(new RegExp(`^${SIGNATURE} (\\d+)\n`).exec(start)?.[1]);
  if (version > VERSION) {
    throw new PhysiolensError(
      'UNSUPPORTED_FORMAT',
      `${name} has format version ${version}, and this release reads ${VERSION}. Update physiolens, or pass overwrite: true.`,
    );
  }
  const lines = /^.+\n(\d+) (\d+)\n/.exec(start);
  if (version !== VERSION || !lines || crc32(bytes.subarray(lines[0].length)) !== Number(lines[2])) return undefined;
  let at = lines[0].length;
  const take = (length: number): ArrayBuffer => new Uint8Array(bytes.subarray(at, (at += length))).buffer;
  const header = parseJson(new TextDecoder().decode(take(Number(lines[1]))), name) as unknown as Header;
  if (header.fingerprint !== fingerprint) return undefined;
  const columns = header.columns.map(({ name: column, type, texts = [] }): [string, Column] => {
    if (type === 'text') return [column, Array.from(new Uint32Array(take(4 * header.length)), (place) => texts[place])];
    return [
      column,
      type === 'int64' ? new BigInt64Array(take(8 * header.length)) : new Float64Array(take(8 * header.length)),
    ];
  });
  const options = { ...header.options, copy: false };
  if (header.kind !== 'stream')
    return header.kind === 'events' ? new Events(columns, options) : new Table(columns, options);
  return new Stream(columns, { ...options, camera: header.camera && (await CameraModel.create(header.camera)) });
}
