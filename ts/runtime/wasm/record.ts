import type { Heap } from './heap.js';

/** Takes the fields of a result in the order in which bindings/record.h wrote them. */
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
    return this.view().slice();
  }

  /** A list that shares the record's memory, for one that is not kept. */
  view(): Float64Array {
    const length = this.number();
    return this.#values.subarray(this.#next, (this.#next += length));
  }

  /** A short list, as a plain array. */
  numbers(): number[] {
    const items: number[] = [];
    for (let left = this.number(); left > 0; left--) items.push(this.number());
    return items;
  }
}

/** A list as a record holds it: its length, then its items. */
export function recordList(values: Iterable<number> = []): number[] {
  const items = [...values];
  return [items.length, ...items];
}
