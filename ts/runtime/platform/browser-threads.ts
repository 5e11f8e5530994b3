import { borrowingFrom, lendingTo, parentOrBorrower } from './lent-threads.js';
import type { MessageEndpoint, Thread, ThreadScript } from './platform.js';

function endpointOf(target: Worker): MessageEndpoint {
  return {
    post: (message, transfers) => target.postMessage(message, transfers),
    listen: (listener) => target.addEventListener('message', (event) => listener(event.data)),
  };
}

/** Set in a thread of our own that must not start any by itself. */
let borrowThread: (() => Thread) | undefined;

export function parentEndpoint(): MessageEndpoint {
  const parent = endpointOf(globalThis as unknown as Worker);
  if (navigator.userAgent.includes('Firefox/')) borrowThread = borrowingFrom(parent);
  return parentOrBorrower(parent);
}

const SCRIPTS: Record<ThreadScript, () => Promise<{ default: string }>> = {
  main: () => import('#embedded/worker'),
  'library-main': () => import('#embedded/library-worker'),
};
const scriptUrls: Partial<Record<ThreadScript, string>> = {};

/** The part of the Trusted Types API that is used. A policy's result stands wherever a URL does. */
interface UrlPolicy {
  createScriptURL: (url: string) => string;
}
interface TrustedTypes {
  createPolicy(name: string, rules: UrlPolicy): UrlPolicy;
}

let policy: UrlPolicy | undefined;

/** Under Trusted Types a worker's URL must come from a policy. Ours never leaves this file, and sees only our scripts. */
function trusted(url: string): string {
  const unchanged: UrlPolicy = { createScriptURL: (own) => own };
  try {
    policy ??= (globalThis as { trustedTypes?: TrustedTypes }).trustedTypes?.createPolicy('physiolens', unchanged);
  } catch {
    // The page does not allow a policy of this name. It may have a default policy, or not require one.
    policy = unchanged;
  }
  return policy?.createScriptURL(url) ?? url;
}

/** The script comes as a string, because bundlers do not agree on any way to refer to a worker's file. */
export async function startThread(name: ThreadScript = 'main'): Promise<Thread> {
  if (borrowThread) return borrowThread();
  const { default: script } = await SCRIPTS[name]();
  const scriptUrl = (scriptUrls[name] ??= URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  const worker = new Worker(trusted(scriptUrl), { name: 'physiolens' });
  const thread: Thread = {
    endpoint: endpointOf(worker),
    onDeath(listener) {
      worker.addEventListener('error', (event) => {
        event.preventDefault();
        listener(event.message || 'its script could not run');
      });
      worker.addEventListener('messageerror', () => listener('its message could not be read'));
    },
    keepAlive: () => undefined,
    terminate: () => worker.terminate(),
  };
  return name === 'library-main' ? lendingTo(thread, startThread) : thread;
}
