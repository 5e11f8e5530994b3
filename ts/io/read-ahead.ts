import type { ByteSource } from './source.js';

const BLOCK_BYTES = 1 << 20;
/** Enough for a demuxer that alternates between its index and its data. */
const BLOCKS_KEPT = 4;

/** Serves many small synchronous reads from any source, fetching large blocks where the source makes one wait. */
export class ReadAhead {
  readonly #source: ByteSource;
  /** By block number, oldest first. */
  readonly #blocks = new Map<number, Uint8Array>();

  constructor(source: ByteSource) {
    this.#source = source;
  }

  /** Fills the start of `target` and returns how much of it; `undefined` means that `fetch` is needed first. */
  tryRead(offset: number, target: Uint8Array): number | undefined {
    if (this.#source.readInto) return this.#source.readInto(offset, target);
    const start = offset % BLOCK_BYTES;
    const part = this.#blocks.get(Math.floor(offset / BLOCK_BYTES))?.subarray(start, start + target.length);
    if (part) target.set(part);
    return part?.length;
  }

  async fetch(offset: number): Promise<void> {
    const block = Math.floor(offset / BLOCK_BYTES);
    this.#blocks.set(block, await this.#source.read(block * BLOCK_BYTES, BLOCK_BYTES));
    const [oldest] = this.#blocks.keys();
    if (this.#blocks.size > BLOCKS_KEPT) this.#blocks.delete(oldest);
  }
}
