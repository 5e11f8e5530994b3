import { PhysiolensError } from '../../../runtime/errors.js';
import { throwIfCancelled } from '../../../runtime/tasks/task.js';
import type { Loader } from './contents.js';

const isCancellation = (error: unknown): boolean => error instanceof PhysiolensError && error.code === 'CANCELLED';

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
