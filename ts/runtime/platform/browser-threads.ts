import type { MessageEndpoint, Thread, ThreadScript } from './platform.js';

export function endpointOf(target: Worker): MessageEndpoint {
  return {
    post: (message, transfers) => target.postMessage(message, transfers),
    listen: (listener) => target.addEventListener('message', (event) => listener(event.data)),
  };
}

const SCRIPTS: Record<ThreadScript, () => Promise<{ default: string }>> = {
  main: () => import('#embedded/worker'),
  'library-main': () => import('#embedded/library-worker'),
};
const scriptUrls: Partial<Record<ThreadScript, string>> = {};

/** The script comes as a string, because bundlers do not agree on any way to refer to a worker's file. */
export async function startThread(name: ThreadScript = 'main'): Promise<Thread> {
  const { default: script } = await SCRIPTS[name]();
  const scriptUrl = (scriptUrls[name] ??= URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  const worker = new Worker(scriptUrl, { name: 'physiolens' });
  return {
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
}
