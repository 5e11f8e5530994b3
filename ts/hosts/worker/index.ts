import { Frame } from '../../media/video/read/frame.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { givenAway } from './connection.js';
import { startWatchedWorker, type PhysiolensWorker } from './start.js';

export type { InWorker } from './remote-types.js';
export type { PhysiolensWorker };

/**
 * Starts a thread with the same API as the package, in which every function returns a promise. Tables, frames and
 * results come back as themselves. Clips, recordings and the like stay in the thread, behind stand-ins with their data
 * members and methods. An idle worker does not keep Node running.
 */
export function startWorker(): Promise<PhysiolensWorker> {
  return startWatchedWorker();
}

/** Marks an argument to be moved to the worker, not copied. Its whole buffer is empty afterwards. */
export function transfer<T extends ArrayBuffer | ArrayBufferView | Frame>(value: T): T {
  if (!(value instanceof ArrayBuffer || ArrayBuffer.isView(value) || value instanceof Frame)) {
    throw invalidInput(`transfer takes a buffer, a typed array or a frame, not ${describeValue(value)}.`);
  }
  givenAway.add(value);
  return value;
}
