import type { Heap } from './heap.js';

/** A result from bindings/record.h, which the generated functions in records/ take apart. */
export class RecordReader {
  readonly #values: Float64Array;
  #next = 0;

  /** Copies the record out, so the reader outlives the call. */
  constructor(heap: Heap, pointer: number) {
    this.#values = heap.readDoubles(pointer + 8, heap.doubles(pointer, 1)[0]);
  }

  number(): number {
    return this.#values[this.#next++];
  }

  flag(): boolean {
    return this.number() !== 0;
  }

  list(): Float64Array {
    const length = this.number();
    return this.#values.slice(this.#next, (this.#next += length));
  }

  /** A short list, as a plain array. */
  numbers(): number[] {
    return this.items(() => this.number());
  }

  /** A list of anything, or so many items that have no length before them. */
  items<Item>(read: () => Item, length = this.number()): Item[] {
    const items: Item[] = [];
    while (items.length < length) items.push(read());
    return items;
  }
}

/** A list as a record holds it: its length, then its items. */
export function recordList(values: Iterable<number> = []): number[] {
  const items = [...values];
  return [items.length, ...items];
}
