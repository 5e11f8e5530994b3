import type { Warning } from './errors.js';

/** The warnings of several lists in their order, each once. Two are the same where their code and message are. */
export function mergeWarnings(...lists: readonly Iterable<Warning>[]): Warning[] {
  const all = lists.flatMap((list) => [...list]);
  return [...new Map(all.map((warning) => [`${warning.code} ${warning.message}`, warning])).values()];
}
