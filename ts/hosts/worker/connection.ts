import { expose, transfer, wrap, type Remote } from 'comlink';
import { Clip } from '../../media/video/clip.js';
import { lane } from '../../media/video/pool/protocol.js';
import { asyncDispose } from '../../runtime/dispose.js';
import { invalidInput, PhysiolensError } from '../../runtime/errors.js';
import type { Thread } from '../../runtime/platform/platform.js';
import { compiledModule } from '../../runtime/wasm/wasm-source.js';
import { ITERATE, type Answer, type CallerApi, type Handle, type HostReference, type LibraryApi } from './protocol.js';
import { isData, Packer, unpack } from './wire.js';

/** Where each stand-in's object lives. */
const homes = new WeakMap<object, { connection: Connection; id: number }>();

/** The arrays and frames that `transfer` has marked. */
export const givenAway = new WeakSet<object>();

/** The host's end of one worker. Once that has died or been closed, every call rejects. */
export class Connection {
  readonly #thread: Thread;
  readonly #remote: Remote<LibraryApi>;
  readonly #waiting = new Set<(error: Error) => void>();
  readonly #standIns = new Map<number, WeakRef<object>>();
  readonly #collected = new FinalizationRegistry((id: number) => {
    this.#standIns.delete(id);
    this.#lent.delete(id);
    this.#tell((remote) => remote.release(id));
  });
  /** The callbacks and iterators of the calls under way. Their ids are negative, and those of handles are not. */
  readonly #lent = new Map<number, (argument?: never) => unknown>();
  readonly #signals = new WeakMap<AbortSignal, number>();
  #lastId = 0;
  #failure: Error | undefined;

  constructor(thread: Thread, died?: () => void) {
    this.#thread = thread;
    this.#remote = wrap<LibraryApi>(lane(thread.endpoint, 'work'));
    const api: CallerApi = {
      module: (name) => this.#answer(() => compiledModule(name)),
      progress: (id, progress) => void this.#lent.get(id)?.(progress as never),
      next: (id) => this.#answer(() => this.#lent.get(id)?.() ?? { done: true }),
    };
    expose(api, lane(thread.endpoint, 'host'));
    thread.onDeath((reason) => {
      if (!this.#failure) died?.();
      this.stop(new PhysiolensError('INTERNAL', `The worker stopped unexpectedly: ${reason}.`));
    });
  }

  /** Resolves to the library's namespaces. */
  start(baseUrl: string | undefined): Promise<unknown> {
    return this.#ask(() => this.#remote.start(baseUrl));
  }

  stop(reason: Error): void {
    if (this.#failure) return;
    this.#failure = reason;
    this.#thread.terminate();
    for (const reject of this.#waiting) reject(reason);
  }

  async #call(id: number, method: string | undefined, args: unknown[]): Promise<unknown> {
    const [packer, before] = [this.#packer(), this.#lastId];
    const wire = transfer(packer.pack(args), packer.transfers);
    const lent = Array.from({ length: before - this.#lastId }, (_, i) => before - 1 - i);
    let result: unknown;
    try {
      return (result = await this.#ask(() => this.#remote.call(id, method, wire)));
    } finally {
      for (const each of lent.filter((one) => this.#lent.has(one))) {
        // A generator reports progress after the call that made it.
        if (homes.has(result as object) && 'next' in (result as object))
          this.#collected.register(result as object, each);
        else this.#lent.delete(each);
      }
    }
  }

  /** Comlink would wait for ever for the answer of a thread that is gone. */
  async #ask(question: () => Promise<Answer>): Promise<unknown> {
    if (this.#failure) throw this.#failure;
    let reject!: (error: Error) => void;
    try {
      const {
        failed,
        value,
        changes = [],
      } = await new Promise<Answer>((resolve, fail) => {
        this.#waiting.add((reject = fail));
        this.#thread.keepAlive(true);
        question().then(resolve, fail);
      });
      for (const [id, state] of changes) Object.assign(this.#standIns.get(id)?.deref() ?? {}, state);
      const unpacked = await unpack(value, (handle: Handle) => this.#standIn(handle));
      if (failed) throw unpacked;
      return unpacked;
    } finally {
      this.#waiting.delete(reject);
      if (this.#waiting.size === 0) this.#thread.keepAlive(false);
    }
  }

  #tell(message: (remote: Remote<LibraryApi>) => Promise<void>): void {
    if (!this.#failure) void message(this.#remote);
  }

  async #answer(work: () => unknown): Promise<Answer> {
    const packer = this.#packer();
    let answer: Answer;
    try {
      answer = { failed: false, value: packer.pack(await work()) };
    } catch (error) {
      answer = { failed: true, value: packer.pack(error) };
    }
    return transfer(answer, packer.transfers);
  }

  #packer(): Packer {
    return new Packer({ moves: (array) => givenAway.has(array), refer: (value, key) => this.#refer(value, key) });
  }

  #refer(value: object, key: string): HostReference | undefined {
    const home = homes.get(value);
    if (home?.connection === this) return { type: 'handle', id: home.id };
    if (!home && isData(value)) return undefined;
    if (value instanceof AbortSignal) return this.#referToSignal(value);
    if (typeof value === 'function' && key === 'onProgress')
      return { type: 'progress', id: this.#lend(value as () => void) };
    const iterate =
      (value as Partial<AsyncIterable<unknown>>)[Symbol.asyncIterator] ??
      (value as Partial<Iterable<unknown>>)[Symbol.iterator];
    if (iterate && !home && !(value instanceof Clip)) {
      const iterator = (iterate as () => { next(): unknown }).call(value);
      return { type: 'iterator', id: this.#lend(() => iterator.next()) };
    }
    const what =
      typeof value === 'function' ? 'A function' : home ? "Another worker's object" : `A ${value.constructor.name}`;
    throw invalidInput(
      `${what}${key && ` (${key})`} cannot go to the worker. Pass data, or an object that this worker made.`,
    );
  }

  #lend(lent: (argument?: never) => unknown): number {
    this.#lent.set(--this.#lastId, lent);
    return this.#lastId;
  }

  /** A signal is followed for as long as it lives: a generator goes on using it after the call that made it. */
  #referToSignal(signal: AbortSignal): HostReference {
    if (signal.aborted) return { type: 'aborted signal', id: 0 };
    if (!this.#signals.has(signal)) {
      const id = --this.#lastId;
      this.#signals.set(signal, id);
      this.#collected.register(signal, id);
      signal.addEventListener('abort', () => this.#tell((remote) => remote.abort(id)), { once: true });
    }
    return { type: 'signal', id: this.#signals.get(signal) as number };
  }

  async #standIn({ id, callable, iterable, methods, members }: Handle): Promise<object> {
    // Each closure refers to the stand-in, so that a method held by itself keeps the object alive.
    const method =
      (name?: string) =>
      (...args: unknown[]): Promise<unknown> =>
        this.#call(homes.get(standIn)?.id ?? id, name, args);
    const standIn: object = callable ? method() : {};
    const define = (name: PropertyKey, value: unknown): object => Object.defineProperty(standIn, name, { value });
    Object.assign(standIn, await unpack(members, (handle: Handle) => this.#standIn(handle)));
    for (const name of methods) define(name, method(name));
    if (methods.includes('close')) define(asyncDispose, method('close'));
    if (iterable) {
      define(Symbol.asyncIterator, async function* () {
        const iterator = (methods.includes('next') ? standIn : await method(ITERATE)()) as AsyncIterator<unknown>;
        yield* { [Symbol.asyncIterator]: () => iterator };
      });
    }
    homes.set(standIn, { connection: this, id });
    this.#standIns.set(id, new WeakRef(standIn));
    this.#collected.register(standIn, id);
    return standIn;
  }
}
