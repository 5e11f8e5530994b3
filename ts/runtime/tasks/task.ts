import { platform } from '#platform';
import { PhysiolensError } from '../errors.js';
import { isRecord, rule, type Rules } from '../options.js';

/** How far long work has come, in its own units (frames, bytes, files). */
export interface Progress {
  readonly done: number;
  /** Absent where the end is not known, as with a live source. */
  readonly total?: number;
}

/** What all long work accepts. */
export interface TaskOptions {
  /** Stops the work, which then rejects with the code `CANCELLED`. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export const taskRules: Rules<TaskOptions> = {
  signal: rule('an AbortSignal', (value): value is AbortSignal => isRecord(value) && 'aborted' in value),
  onProgress: rule('a function', (value): value is (progress: Progress) => void => typeof value === 'function'),
};

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new PhysiolensError('CANCELLED', 'The work was cancelled.', { cause: signal.reason });
}

/** Short enough for a page to stay responsive, long enough that yielding costs under a percent. */
const TURN_MS = 25;

/**
 * Returns the function that a long loop awaits after each step. It reports progress, throws once cancelled, and now
 * and then lets the event loop run: awaiting settled promises alone would starve timers, input and the abort itself.
 */
export function startTask({ signal, onProgress }: TaskOptions, total?: number): (done: number) => Promise<void> {
  throwIfCancelled(signal);
  let turnStart = performance.now();
  return async (done) => {
    onProgress?.({ done, total });
    if (performance.now() - turnStart > TURN_MS) {
      await platform.nextTurn();
      turnStart = performance.now();
    }
    throwIfCancelled(signal);
  };
}
