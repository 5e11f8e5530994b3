import { outOfMemory } from './system-calls.js';

/** What every module exports. */
export interface ModuleExports {
  readonly memory: WebAssembly.Memory;
  _initialize(): void;
  pl_allocate(size: number): number;
  pl_free(pointer: number): void;
}

const MAX_ALLOCATION = 2 ** 31 - 1;

/**
 * A module's memory for the length of one call. Allocating can move the memory, so this hands out pointers and
 * copies; a view from `bytes` or `doubles` is good only until the next allocation or call into the module.
 */
export class Heap {
  readonly #exports: ModuleExports;
  readonly #pointers: number[] = [];

  constructor(exports: ModuleExports) {
    this.#exports = exports;
  }

  allocate(byteLength: number): number {
    const pointer = byteLength <= MAX_ALLOCATION ? this.#exports.pl_allocate(Math.max(byteLength, 1)) >>> 0 : 0;
    if (pointer === 0) throw outOfMemory();
    this.#pointers.push(pointer);
    return pointer;
  }

  /** Copies any typed array in. */
  write(data: ArrayBufferView): number {
    const pointer = this.allocate(data.byteLength);
    this.bytes(pointer, data.byteLength).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
    return pointer;
  }

  writeDoubles(values: ArrayLike<number>): number {
    const pointer = this.allocate(8 * values.length);
    this.doubles(pointer, values.length).set(values);
    return pointer;
  }

  bytes(pointer: number, length: number): Uint8Array {
    return new Uint8Array(this.#exports.memory.buffer, pointer >>> 0, length);
  }

  doubles(pointer: number, length: number): Float64Array {
    return new Float64Array(this.#exports.memory.buffer, pointer >>> 0, length);
  }

  /** Copies out. */
  readDoubles(pointer: number, length: number): Float64Array {
    return this.doubles(pointer, length).slice();
  }

  /** Copies out a zero-terminated UTF-8 string. */
  readText(pointer: number): string {
    const rest = new Uint8Array(this.#exports.memory.buffer, pointer >>> 0);
    return new TextDecoder().decode(rest.subarray(0, rest.indexOf(0)));
  }

  freeAll(): void {
    for (const pointer of this.#pointers) this.#exports.pl_free(pointer);
    this.#pointers.length = 0;
  }
}
