import type { Endpoint } from 'comlink';
import { errorFromData, errorToData, type ErrorData } from '../../../runtime/error-data.js';
import type { Warning } from '../../../runtime/errors.js';
import type { MessageEndpoint, WasmModuleName } from '../../../runtime/platform/platform.js';
import type { VideoFile, VideoInfo } from '../read/frame-reader.js';
import type { FrameRange } from './job.js';

/** A result or an error as plain data: an error that is thrown across threads loses its code. */
export type Outcome<T> = { readonly value: T } | ErrorData;

export async function outcomeOf<T>(work: () => Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return errorToData(error);
  }
}

export function valueOf<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  throw errorFromData(outcome);
}

/** One job on one video, as a worker is told of it. */
export interface Assignment {
  readonly job: string;
  readonly input: unknown;
  readonly info: VideoInfo;
  readonly files: readonly (Omit<VideoFile, 'source'> & { readonly name: string; readonly size: number })[];
  /** Those that the worker does not have yet. */
  readonly modules: ReadonlyMap<WasmModuleName, WebAssembly.Module>;
}

/** What a worker may ask of the thread that started it. Bytes come from there, so any source that opens there works. */
export interface HostApi {
  read(file: number, offset: number, length: number): Promise<Outcome<Uint8Array>>;
  /** How many frames of the current run are done. */
  progress(done: number): void;
}

export interface WorkerApi {
  /** Answers once the worker has started. */
  ready(): void;
  begin(assignment: Assignment): void;
  run(range: FrameRange): Promise<Outcome<unknown>>;
  /** Drops the video, and gives what was found wrong with it. */
  end(): Promise<Warning[]>;
}

/** One of two conversations over a thread's own channel. A second channel would keep Node running. */
export function lane(endpoint: MessageEndpoint, name: 'work' | 'host'): Endpoint {
  const listeners = new Set<EventListenerOrEventListenerObject>();
  endpoint.listen((message) => {
    const { lane: to, data } = message as { lane?: string; data: unknown };
    if (to === name) for (const listener of listeners) (listener as EventListener)({ data } as MessageEvent);
  });
  return {
    postMessage: (data: unknown, transfers = []) => endpoint.post({ lane: name, data }, transfers as ArrayBuffer[]),
    addEventListener: (_type, listener) => listeners.add(listener),
    removeEventListener: (_type, listener) => listeners.delete(listener),
  };
}
