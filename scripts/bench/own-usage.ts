// What the files of processes/ measure of themselves. It imports nothing, since that would count too.

/** The most memory that this process has had so far, in bytes. */
export const peakMemory = (): number => 1024 * process.resourceUsage().maxRSS;

/**
 * The bytes that this thread still holds after a garbage collection: its heap, and its buffers with WebAssembly's memories.
 * The size of the process would also count what the allocator and V8 keep in reserve.
 */
export function heldMemory(): number {
  // Buffers that one collection finds dead are freed in the background, and the next waits for that.
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** The middle of an odd number of timings, each after a garbage collection. */
export async function medianMs(rounds: number, work: () => unknown): Promise<number> {
  const times: number[] = [];
  while (times.length < rounds) {
    globalThis.gc?.();
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[rounds >> 1];
}
