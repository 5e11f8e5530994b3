import { pathToFileURL } from 'node:url';
import { parentPort, Worker, type MessagePort } from 'node:worker_threads';
import type { MessageEndpoint, Thread, ThreadScript } from './platform.js';

function endpointOf(target: Worker | MessagePort): MessageEndpoint {
  return {
    post: (message, transfers) => target.postMessage(message, transfers),
    listen: (listener) => target.on('message', listener),
  };
}

export const parentEndpoint = (): MessageEndpoint => endpointOf(parentPort as MessagePort);

/**
 * The program's own flags are not passed on: those such as `--input-type` would stop a worker from starting. Jobs make
 * only small, short-lived objects, for which V8 would let each worker's heap grow by 48 MB over a long video.
 */
const OPTIONS = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 4 } };

function newWorker(resolve: (specifier: string) => string, name: ThreadScript): Worker {
  const root = pathToFileURL(resolve('physiolens/package.json'));
  if (!import.meta.url.endsWith('.ts')) return new Worker(new URL(`dist/node/worker/${name}.js`, root), OPTIONS);
  // In a checkout that runs from its sources, the worker does too.
  const main = JSON.stringify(new URL(`ts/hosts/worker/${name}.ts`, root));
  const script = `import('tsx/esm/api').then((tsx) => (tsx.register(), import(${main})))`;
  return new Worker(script, { ...OPTIONS, eval: true });
}

export function startThread(resolve: (specifier: string) => string, name: ThreadScript = 'main'): Thread {
  const worker = newWorker(resolve, name);
  return {
    endpoint: endpointOf(worker),
    onDeath(listener) {
      worker.on('error', (error: Error) => listener(error.message));
      worker.on('messageerror', (error) => listener(error.message));
      worker.on('exit', (status) => listener(`it exited with status ${status}`));
    },
    keepAlive: (keep) => (keep ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}
