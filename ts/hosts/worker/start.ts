import { platform } from '#platform';
import { asyncDispose } from '../../runtime/dispose.js';
import { messageOf, PhysiolensError } from '../../runtime/errors.js';
import { Connection } from './connection.js';
import type * as library from './library.js';
import type { InWorker } from './remote-types.js';

/** The package's namespaces, running in a thread of their own. */
export type PhysiolensWorker = InWorker<typeof library> & {
  /** Ends the thread. Calls under way reject with `CANCELLED`, and its clips and recordings are gone. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
};

/** A blocked worker does not always say so. */
const START_MS = 60_000;

/** `died` is called if the thread ends by itself, before the calls under way reject. */
export async function startWatchedWorker(died?: () => void): Promise<PhysiolensWorker> {
  let connection: Connection | undefined;
  const timer = setTimeout(() => connection?.stop(new Error('It did not answer.')), START_MS);
  try {
    const started = (connection = new Connection(await platform.startThread('library-main'), died));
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
