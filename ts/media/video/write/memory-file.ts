import type { PendingFile } from '../../../runtime/platform/platform.js';

const PAGE_BYTES = 2 ** 20;

/** A file in memory, for where there is no disk. */
export class MemoryFile implements PendingFile {
  #pages: Uint8Array<ArrayBuffer>[] = [];
  #size = 0;

  write(bytes: Uint8Array, position = this.#size): Promise<void> {
    this.#size = Math.max(this.#size, position + bytes.length);
    while (this.#pages.length * PAGE_BYTES < this.#size) this.#pages.push(new Uint8Array(PAGE_BYTES));
    for (let done = 0; done < bytes.length;) {
      const [page, offset] = [Math.floor((position + done) / PAGE_BYTES), (position + done) % PAGE_BYTES];
      this.#pages[page].set(bytes.subarray(done, (done += PAGE_BYTES - offset)), offset);
    }
    return Promise.resolve();
  }

  commit(): Promise<void> {
    return Promise.resolve();
  }

  discard(): Promise<void> {
    [this.#pages, this.#size] = [[], 0];
    return Promise.resolve();
  }

  toBlob(type: string): Blob {
    return new Blob(
      this.#pages.map((page, i) => page.subarray(0, this.#size - i * PAGE_BYTES)),
      { type },
    );
  }
}
