import type { Warning } from '../../runtime/errors.js';
import type { WasmModuleName } from '../../runtime/platform/platform.js';
import type { Progress } from '../../runtime/tasks/task.js';
import type { Wire } from './wire.js';

/** Something that lives in the worker, as the host is told of it. */
export interface Handle {
  readonly id: number;
  readonly callable: boolean;
  readonly iterable: boolean;
  readonly methods: readonly string[];
  /** Its data members. */
  readonly members: Wire;
}

/** What the worker is sent in place of something that is not data. */
export interface HostReference {
  readonly type: 'handle' | 'signal' | 'aborted signal' | 'progress' | 'iterator';
  readonly id: number;
}

export interface Answer {
  readonly failed: boolean;
  readonly value: Wire;
  /** The clips, by id, whose warnings or decoder have changed. */
  readonly changes?: readonly (readonly [number, { warnings: readonly Warning[]; decoder: string }])[];
}

/** The method that starts an iteration. No real method has this name. */
export const ITERATE = '@@iterate';

export interface LibraryApi {
  /** Gives the library's namespaces. Relative URLs count from `baseUrl`. */
  start(baseUrl: string | undefined): Answer;
  /** Calls a function, or with `method` a method of an object. */
  call(id: number, method: string | undefined, args: Wire): Promise<Answer>;
  abort(signal: number): void;
  /** The host no longer holds this handle, or with a negative id this signal. */
  release(id: number): void;
}

export interface CallerApi {
  /** The host's own, so that a worker needs no URL and follows `setWasmSource`. */
  module(name: WasmModuleName): Promise<Answer>;
  progress(id: number, progress: Progress): void;
  next(iterator: number): Promise<Answer>;
}
