// What the thread behind `startWorker` runs.
import { platform } from '#platform';
import { expose, transfer, wrap } from 'comlink';
import { lane } from '../../media/video/pool/protocol.js';
import { errorFromData, errorToData } from '../../runtime/error-data.js';
import type { MessageEndpoint } from '../../runtime/platform/platform.js';
import type { Progress } from '../../runtime/tasks/task.js';
import { borrowModules } from '../../runtime/wasm/wasm-source.js';
import { Handles } from './handles.js';
import * as library from './library.js';
import { ITERATE, type Answer, type CallerApi, type HostReference, type LibraryApi } from './protocol.js';
import { unpack } from './wire.js';

const PROGRESS_EVERY_MS = 50;

type Callable = (...args: unknown[]) => unknown;

/** This script's own URL is a blob's, against which nothing resolves. */
function resolveUrlsFrom(baseUrl: string): void {
  const ownFetch = globalThis.fetch.bind(globalThis);
  Object.defineProperty(globalThis, 'location', { value: new URL(baseUrl) });
  globalThis.fetch = async (url, init) => ownFetch(typeof url === 'string' ? new URL(url, baseUrl) : url, init);
}

function invoke(target: object, method: string | undefined, args: unknown[]): unknown {
  if (method === undefined) return (target as Callable)(...args);
  const name = method !== ITERATE ? method : Symbol.asyncIterator in target ? Symbol.asyncIterator : Symbol.iterator;
  return (Reflect.get(target, name) as Callable).apply(target, args);
}

function serve(endpoint: MessageEndpoint): void {
  const caller = wrap<CallerApi>(lane(endpoint, 'host'));
  const handles = new Handles();
  const controllers = new Map<number, AbortController>();

  const valueOf = async ({ failed, value }: Answer): Promise<unknown> => {
    const unpacked = await unpack(value, resolve);
    if (failed) throw unpacked;
    return unpacked;
  };
  const controllerOf = (id: number): AbortController => {
    const controller = controllers.get(id) ?? new AbortController();
    controllers.set(id, controller);
    return controller;
  };
  function resolve({ type, id }: HostReference): unknown {
    if (type === 'handle') return handles.get(id);
    if (type === 'aborted signal') return AbortSignal.abort();
    if (type === 'signal') return controllerOf(id).signal;
    if (type === 'iterator')
      return { [Symbol.asyncIterator]: () => ({ next: async () => valueOf(await caller.next(id)) }) };
    let reportedAt = -Infinity;
    return (progress: Progress): void => {
      if (progress.done !== progress.total && performance.now() - reportedAt < PROGRESS_EVERY_MS) return;
      reportedAt = performance.now();
      void caller.progress(id, progress);
    };
  }
  const send = (value: unknown, failed = false): Answer => {
    const { answer, transfers } = handles.answer(value, failed);
    return transfer(answer, transfers);
  };

  const api: LibraryApi = {
    start(baseUrl) {
      if (baseUrl) resolveUrlsFrom(baseUrl);
      return send(library);
    },
    async call(id, method, args) {
      try {
        return send(await invoke(handles.get(id), method, (await unpack(args, resolve)) as unknown[]));
      } catch (error) {
        return send(errorFromData(errorToData(error)), true);
      }
    },
    abort: (id) => controllerOf(id).abort(),
    release(id) {
      if (id < 0) controllers.delete(id);
      else handles.release(id);
    },
  };
  borrowModules(async (name) => (await valueOf(await caller.module(name))) as WebAssembly.Module);
  expose(api, lane(endpoint, 'work'));
}

void platform.parentEndpoint().then(serve);
