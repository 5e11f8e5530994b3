import type { Picture } from '../../media/picture/picture.js';
import { Frame } from '../../media/video/read/frame.js';
import { CameraModel, type CameraParameters } from '../../numeric/camera-model.js';
import { errorFromData, errorToData, type ErrorData } from '../../runtime/error-data.js';
import { invalidInput } from '../../runtime/errors.js';
import { Events } from '../../table/events.js';
import { Stream } from '../../table/stream.js';
import { Table, type TableData } from '../../table/table.js';

/** A value on its way between threads. Structured cloning alone would drop every class. */
export type Wire =
  | { readonly kind: 'plain'; readonly value: unknown }
  | { readonly kind: 'url'; readonly href: string }
  | { readonly kind: 'array'; readonly items: readonly Wire[] }
  | { readonly kind: 'map'; readonly entries: Wire }
  | { readonly kind: 'record'; readonly members: readonly (readonly [string, Wire])[] }
  | { readonly kind: 'camera'; readonly parameters: CameraParameters }
  | { readonly kind: 'frame'; readonly frame: Wire }
  | { readonly kind: 'table'; readonly type: keyof typeof TABLES; readonly data: Wire }
  | { readonly kind: 'error'; readonly data: Wire }
  | { readonly kind: 'reference'; readonly reference: unknown };

const TABLES = { Stream, Events, Table };
const CLONED = /^\[object (Blob|File|Date|RegExp|Set|WebAssembly\.Module|FileSystem\w+Handle)]$/;

/** What one side does with all that is not data. */
export interface Packing {
  /** A stand-in for a value that stays on its thread, or `undefined` for data. `key` is its name in its object. */
  refer(value: object, key: string): unknown;
  /** Whether an array is given away, not copied. */
  moves(array: object): boolean;
}

const prototypeOf = (value: object): unknown => Object.getPrototypeOf(value);

/** Whether `Packer` has a form for this object. */
export function isData(value: object): boolean {
  return (
    [Object.prototype, null].includes(prototypeOf(value) as null) ||
    ArrayBuffer.isView(value) ||
    [Array, ArrayBuffer, Map, URL, Error, Table, Frame, CameraModel].some((type) => value instanceof type) ||
    /^\[object (FileList|ImageData)]$/.test(Object.prototype.toString.call(value)) ||
    CLONED.test(Object.prototype.toString.call(value))
  );
}

/** Packs the values of one message. */
export class Packer {
  readonly #packing: Packing;
  readonly #transfers = new Set<ArrayBuffer>();
  readonly #packed = new Map<object, Wire | undefined>();

  constructor(packing: Packing) {
    this.#packing = packing;
  }

  get transfers(): ArrayBuffer[] {
    return [...this.#transfers];
  }

  pack(value: unknown, key = ''): Wire {
    if (typeof value !== 'function' && (typeof value !== 'object' || value === null)) return { kind: 'plain', value };
    const known = this.#packed.get(value);
    if (known) return known;
    if (this.#packed.has(value))
      throw invalidInput(`${key || 'A value'} contains itself, so it cannot go to another thread.`);
    this.#packed.set(value, undefined);
    const wire = this.#packObject(value, key);
    this.#packed.set(value, wire);
    return wire;
  }

  #packObject(value: object, key: string): Wire {
    const reference = this.#packing.refer(value, key);
    if (reference !== undefined) return { kind: 'reference', reference };
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer)
      return this.#packBytes(value, this.#packing.moves(value));
    const tag = Object.prototype.toString.call(value);
    if (CLONED.test(tag)) return { kind: 'plain', value };
    if (value instanceof URL) return { kind: 'url', href: value.href };
    if (value instanceof Map) return { kind: 'map', entries: this.pack([...value]) };
    if (value instanceof CameraModel) return { kind: 'camera', parameters: value.toJSON() };
    if (Array.isArray(value) || tag === '[object FileList]') {
      return { kind: 'array', items: Array.from(value as unknown[], (item) => this.pack(item, key)) };
    }
    if (value instanceof Error) return { kind: 'error', data: this.pack(errorToData(value)) };
    if (value instanceof Table) {
      const { columns, options } = value.toData();
      const type = value instanceof Stream ? 'Stream' : value instanceof Events ? 'Events' : 'Table';
      const camera = value instanceof Stream ? { camera: value.camera } : {};
      return { kind: 'table', type, data: this.pack({ columns, options: { ...options, ...camera } }) };
    }
    if (value instanceof Frame) {
      if (this.#packing.moves(value))
        for (const { data } of value.planes) this.#packed.set(data, this.#packBytes(data, true));
      return { kind: 'frame', frame: this.pack(Object.fromEntries(Object.entries(value))) };
    }
    const { width, height, data } = value as ImageData;
    const members = Object.entries(tag === '[object ImageData]' ? { width, height, data } : value);
    return { kind: 'record', members: members.map(([name, member]) => [name, this.pack(member, name)]) };
  }

  /** Cloning a view would copy all of the buffer behind it, so its own part is copied and that is moved. */
  #packBytes(array: ArrayBufferView | ArrayBuffer, move: boolean): Wire {
    if (array instanceof DataView) array = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    const shared = ArrayBuffer.isView(array) && !(array.buffer instanceof ArrayBuffer);
    // A Node Buffer's own slice shares its memory.
    const slice = (array instanceof Uint8Array ? Uint8Array.prototype : (array as ArrayBuffer)).slice.bind(
      array,
    ) as () => ArrayBufferView | ArrayBuffer;
    const value = move && !shared ? array : slice();
    this.#transfers.add(ArrayBuffer.isView(value) ? (value.buffer as ArrayBuffer) : value);
    return { kind: 'plain', value };
  }
}

/** The inverse of `Packer.pack`. `resolve` turns a stand-in into what it stands for. */
export async function unpack(wire: Wire, resolve: (reference: never) => unknown): Promise<unknown> {
  const inner = (part: Wire): Promise<unknown> => unpack(part, resolve);
  switch (wire.kind) {
    case 'plain':
      return wire.value;
    case 'url':
      return new URL(wire.href);
    case 'array':
      return Promise.all(wire.items.map((item) => (item.kind === 'plain' ? item.value : inner(item))));
    case 'map':
      return new Map((await inner(wire.entries)) as [unknown, unknown][]);
    case 'record':
      return Object.fromEntries(
        await Promise.all(wire.members.map(async ([name, member]) => [name, await inner(member)] as const)),
      );
    case 'camera':
      return CameraModel.create(wire.parameters);
    case 'frame': {
      const { index, time, ...picture } = (await inner(wire.frame)) as Picture & { index: number; time: number };
      return new Frame(picture, index, time);
    }
    case 'table': {
      const { columns, options } = (await inner(wire.data)) as TableData;
      return new TABLES[wire.type](columns, { ...options, copy: false });
    }
    case 'error':
      return errorFromData((await inner(wire.data)) as ErrorData);
    case 'reference':
      return resolve(wire.reference as never);
  }
}
