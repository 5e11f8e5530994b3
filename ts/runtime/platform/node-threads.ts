import { parentPort, Worker, type MessagePort, type WorkerOptions } from 'node:worker_threads';
import { findPackage } from './node-package.js';
import type { MessageEndpoint, Thread, ThreadScript } from './platform.js';

function endpointOf(target: Worker | MessagePort): MessageEndpoint {
  return {
    post: (message, transfers) => target.postMessage(message, transfers as ArrayBuffer[]),
    listen: (listener) => target.on('message', listener),
  };
}

export const parentEndpoint = (): MessageEndpoint => endpointOf(parentPort as MessagePort);

/**
 * The program's own flags are not passed on: those such as `--input-type` would stop a worker from starting. Jobs make
 * only small, short-lived objects, for which V8 would let each worker's heap grow by 48 MB over a long video.
 */
const OPTIONS = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 4 } };

/** Bundlers take `new Worker(…)` for a file that they must find, and fail where they cannot. */
const workerOf = (script: string | URL, options: WorkerOptions): Worker => Reflect.construct(Worker, [script, options]);

const EMBEDDED: Record<ThreadScript, () => Promise<{ default: string }>> = {
  main: () => import('#embedded/node-worker'),
  'library-main': () => import('#embedded/node-library-worker'),
};

async function newWorker(name: ThreadScript): Promise<Worker> {
  const home = await findPackage();
  if (!home) return workerOf((await EMBEDDED[name]()).default, { ...OPTIONS, eval: true });
  if (!home.fromSources) return workerOf(home.fileUrl(`dist/node/worker/${name}.js`), OPTIONS);
  // In a checkout that runs from its sources, the worker does too.
  const main = JSON.stringify(home.fileUrl(`ts/hosts/worker/${name}.ts`));
  const script = `import('tsx/esm/api').then((tsx) => (tsx.register(), import(${main})))`;
  return workerOf(script, { ...OPTIONS, eval: true });
}

export async function startThread(name: ThreadScript = 'main'): Promise<Thread> {
  const worker = await newWorker(name);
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
