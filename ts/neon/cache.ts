import { PhysiolensError, type Warning } from '../runtime/errors.js';
import { throwIfCancelled } from '../runtime/task.js';
import type { Loader } from './contents.js';

const isCancellation = (error: unknown): boolean => error instanceof PhysiolensError && error.code === 'CANCELLED';

const NOT_THE_FILES_FAULT = ['CANCELLED', 'UNSUPPORTED_ENVIRONMENT', 'INTERNAL'];

/** Loads once. A failure is not kept, and one caller's cancelling does not fail another who waits for the same load. */
export function cached<T>(load: Loader<T>): Loader<T> {
  let loading: Promise<T> | undefined;
  return async (task) => {
    for (;;) {
      throwIfCancelled(task.signal);
      const own = loading === undefined;
      const attempt = (loading ??= load(task));
      try {
        return await attempt;
      } catch (error) {
        if (loading === attempt) loading = undefined;
        if (own || !isCancellation(error)) throw error;
      }
    }
  };
}

/** For what only adds to a result: where it cannot be read, `warnings` gets the reason and what follows from it. */
export async function ifReadable<T>(
  loading: Promise<T> | undefined,
  consequence: string,
  warnings: Warning[],
): Promise<T | undefined> {
  try {
    return await loading;
  } catch (error) {
    if (!(error instanceof PhysiolensError) || NOT_THE_FILES_FAULT.includes(error.code)) throw error;
    warnings.push({ code: 'UNREADABLE_FILE', message: `${error.message} ${consequence}` });
    return undefined;
  }
}
