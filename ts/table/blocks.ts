/** So many rows of a few columns stay in the processor's fastest cache. */
const BLOCK_ROWS = 2048;

/**
 * Calls `work` for the rows from `first` up to `end`, block after block. A JavaScript engine compiles a small function that
 * is called often sooner and better than a long loop that runs once, which it has to replace in mid-run.
 */
export function inBlocks(length: number, work: (first: number, end: number) => void): void {
  for (let first = 0; first < length; first += BLOCK_ROWS) work(first, Math.min(first + BLOCK_ROWS, length));
}
