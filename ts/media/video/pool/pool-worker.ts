import { platform } from '#platform';
import { expose, transfer, wrap, type Remote } from 'comlink';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import type { Thread, WasmModuleName } from '../../../runtime/platform/platform.js';
import { compiledModule } from '../../../runtime/wasm/wasm-source.js';
import type { VideoFile, VideoInfo } from '../read/frame-reader.js';
import type { FrameRange, VideoJob } from './job.js';
import { lane, outcomeOf, valueOf, type HostApi, type Outcome, type WorkerApi } from './protocol.js';

/** Long enough for the next step of an analysis to find the worker warm. */
const IDLE_MS = 10_000;
/** A blocked worker does not always say so. */
const START_MS = 30_000;

const idle = new Set<PoolWorker>();

/** One thread, as the pool sees it. Once it has died or been stopped, every call to it rejects. */
export class PoolWorker {
  readonly #thread: Thread;
  readonly #remote: Remote<WorkerApi>;
  readonly #modules = new Map<WasmModuleName, WebAssembly.Module>();
  readonly #waiting = new Set<(error: Error) => void>();
  #failure: Error | undefined;
  #files: readonly VideoFile[] = [];
  #onProgress: ((done: number) => void) | undefined;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  private constructor(thread: Thread) {
    this.#thread = thread;
    this.#remote = wrap<WorkerApi>(lane(thread.endpoint, 'work'));
    expose(this.#hostApi(), lane(thread.endpoint, 'host'));
    thread.onDeath((reason) => this.stop(new PhysiolensError('INTERNAL', `A worker stopped unexpectedly: ${reason}.`)));
  }

  /** An idle worker or a new one; `undefined` where none can start. */
  static async acquire(): Promise<PoolWorker | undefined> {
    for (const worker of idle) {
      idle.delete(worker);
      clearTimeout(worker.#idleTimer);
      worker.#thread.keepAlive(true);
      return worker;
    }
    let worker: PoolWorker | undefined;
    const timer = setTimeout(() => worker?.stop(), START_MS);
    try {
      worker = new PoolWorker(await platform.startThread());
      await worker.#call(worker.#remote.ready());
      return worker;
    } catch {
      worker?.stop();
      return undefined;
    } finally {
      clearTimeout(timer);
    }
  }

  async begin<Input>(
    job: VideoJob<Input, unknown>,
    input: Input,
    info: VideoInfo,
    files: readonly VideoFile[],
  ): Promise<void> {
    const modules = new Map<WasmModuleName, WebAssembly.Module>();
    const codecs = files.map(({ index }) => index.choice.module);
    for (const name of new Set(['core', ...codecs, ...job.modules] as const)) {
      const module = await compiledModule(name);
      if (this.#modules.get(name) !== module) modules.set(name, module);
      this.#modules.set(name, module);
    }
    this.#files = files;
    const described = files.map(({ source: { name, size }, ...rest }) => ({ name, size, ...rest }));
    await this.#call(this.#remote.begin({ job: job.name, input, info, files: described, modules }));
  }

  async run(range: FrameRange, onProgress: (done: number) => void): Promise<unknown> {
    this.#onProgress = onProgress;
    try {
      return valueOf(await this.#call<Outcome<unknown>>(this.#remote.run(range)));
    } finally {
      this.#onProgress = undefined;
    }
  }

  end(): Promise<Warning[]> {
    return this.#call(this.#remote.end());
  }

  /** Gives the worker back. It no longer keeps Node running, and stops unless it is soon needed again. */
  release(): void {
    this.#files = [];
    if (this.#failure) return;
    idle.add(this);
    this.#thread.keepAlive(false);
    this.#idleTimer = setTimeout(() => this.stop(), IDLE_MS);
    (this.#idleTimer as { unref?: () => void }).unref?.();
  }

  stop(reason: Error = new PhysiolensError('CANCELLED', 'The work was cancelled.')): void {
    if (this.#failure) return;
    this.#failure = reason;
    idle.delete(this);
    this.#thread.terminate();
    for (const reject of this.#waiting) reject(reason);
  }

  /** Comlink would wait for ever for the answer of a thread that is gone. */
  #call<T>(answer: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#failure) reject(this.#failure);
      this.#waiting.add(reject);
      answer
        .then(resolve, reject)
        .finally(() => this.#waiting.delete(reject))
        .catch(reject);
    });
  }

  #hostApi(): HostApi {
    return {
      read: async (file, offset, length) => {
        // A view would be cloned with all of the buffer behind it.
        const outcome = await outcomeOf(
          async () => new Uint8Array(await this.#files[file].source.read(offset, length)),
        );
        return transfer(outcome, 'value' in outcome ? [outcome.value.buffer] : []);
      },
      progress: (done) => this.#onProgress?.(done),
    };
  }
}
