import type { MessageEndpoint, Thread } from './platform.js';

export function endpointOf(target: Worker): MessageEndpoint {
  return {
    post: (message, transfers) => target.postMessage(message, transfers),
    listen: (listener) => target.addEventListener('message', (event) => listener(event.data)),
  };
}

let scriptUrl: string | undefined;

/** The script comes as a string, because bundlers do not agree on any way to refer to a worker's file. */
export async function startThread(): Promise<Thread> {
  const { default: script } = await import('#embedded/worker');
  scriptUrl ??= URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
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
