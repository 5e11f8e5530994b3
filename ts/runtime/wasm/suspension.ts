import type { WasmInstance } from './wasm-instance.js';

/** What Binaryen's Asyncify adds to a module. */
export interface AsyncifyExports {
  pl_allocate(size: number): number;
  asyncify_start_unwind(state: number): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(state: number): void;
  asyncify_stop_rewind(): void;
}

/** Room for the locals of every suspended call. Overflowing it traps. */
const STATE_BYTES = 1 << 17;

/**
 * Lets a function that a module imports wait for a promise. The module's stack is unwound, and once the promise has
 * settled the same call is made again and resumes where it stopped. One call may be under way at a time.
 */
export class Suspension<Exports extends AsyncifyExports> {
  readonly #instance: WasmInstance<Exports>;
  readonly #state: number;
  #waitingFor: Promise<unknown> | undefined;
  #resuming = false;

  constructor(instance: WasmInstance<Exports>) {
    this.#instance = instance;
    this.#state = instance.run((exports) => exports.pl_allocate(STATE_BYTES));
  }

  /** Call this first in the imported function. */
  enter(): void {
    if (this.#resuming) this.#instance.run((exports) => exports.asyncify_stop_rewind());
    this.#resuming = false;
  }

  /** Call this last in the imported function, which is called again after `promise`. It must not reject. */
  waitFor(promise: Promise<unknown>): void {
    this.#waitingFor = promise;
    this.#instance.run((exports, heap) => {
      const { buffer, byteOffset } = heap.bytes(this.#state, 8);
      new Uint32Array(buffer, byteOffset, 2).set([this.#state + 8, this.#state + STATE_BYTES]);
      exports.asyncify_start_unwind(this.#state);
    });
  }

  /** Makes a call that may be suspended. */
  async call(work: (exports: Exports) => number): Promise<number> {
    for (;;) {
      const result = this.#instance.run(work);
      const pending = this.#waitingFor;
      if (!pending) return result;
      this.#waitingFor = undefined;
      this.#instance.run((exports) => exports.asyncify_stop_unwind());
      await pending;
      this.#resuming = true;
      this.#instance.run((exports) => exports.asyncify_start_rewind(this.#state));
    }
  }
}
