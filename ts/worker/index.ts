import { platform } from '#platform';
import { asyncDispose } from '../runtime/dispose.js';
import { describeValue, invalidInput, messageOf, PhysiolensError } from '../runtime/errors.js';
import { Frame } from '../video/frame.js';
import { Connection, givenAway } from './connection.js';
import type * as library from './library.js';
import type { InWorker } from './remote-types.js';

export type { InWorker } from './remote-types.js';

/** The package's namespaces, running in a thread of their own. */
export type PhysiolensWorker = InWorker<typeof library> & {
  /** Ends the thread. Calls under way reject with `CANCELLED`, and its clips and recordings are gone. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
};

/** A blocked worker does not always say so. */
const START_MS = 60_000;

/**
 * Starts a thread with the same API as the package, in which every function returns a promise. Tables, frames and
 * results come back as themselves. Clips, recordings and the like stay in the thread, behind stand-ins with their data
 * members and methods. An idle worker does not keep Node running.
 */
export async function startWorker(): Promise<PhysiolensWorker> {
  let connection: Connection | undefined;
  const timer = setTimeout(() => connection?.stop(new Error('It did not answer.')), START_MS);
  try {
    const started = (connection = new Connection(await platform.startThread('library-main')));
    const page = globalThis as { document?: Document; location?: Location };
    const namespaces = (await started.start(page.document?.baseURI ?? page.location?.href)) as InWorker<typeof library>;
    const close = (): Promise<void> => {
      started.stop(new PhysiolensError('CANCELLED', 'The worker has been closed.'));
      return Promise.resolve();
    };
    return { ...namespaces, close, [asyncDispose]: close };
  } catch (cause) {
    const message = `The worker could not start. A content security policy must allow "worker-src blob:". ${messageOf(cause)}`;
    const error = new PhysiolensError('UNSUPPORTED_ENVIRONMENT', message, { cause });
    connection?.stop(error);
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** Marks an argument to be moved to the worker, not copied. Its whole buffer is empty afterwards. */
export function transfer<T extends ArrayBuffer | ArrayBufferView | Frame>(value: T): T {
  if (!(value instanceof ArrayBuffer || ArrayBuffer.isView(value) || value instanceof Frame)) {
    throw invalidInput(`transfer takes a buffer, a typed array or a frame, not ${describeValue(value)}.`);
  }
  givenAway.add(value);
  return value;
}
