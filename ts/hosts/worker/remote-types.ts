import type { CrtResult } from '../../crt/fit/result.js';
import type { Frame } from '../../media/video/read/frame.js';
import type { CameraModel } from '../../numeric/camera-model.js';
import type { Table } from '../../table/table.js';

/** What crosses threads as itself. */
type Data =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | ArrayBufferView
  | ArrayBuffer
  | Blob
  | Date
  | URL
  | Table
  | Frame
  | CameraModel
  | CrtResult;

type Callable = (...args: never[]) => unknown;

/** An argument, with a stand-in wherever it may be an object of the worker. */
type Sent<T> = T extends Data | Callable
  ? T
  : T extends readonly (infer Item)[]
    ? T | readonly Sent<Item>[]
    : T | InWorker<T>;

type Iteration<T> = T extends AsyncIterable<infer Item> | Iterable<infer Item>
  ? AsyncIterable<InWorker<Item>>
  : unknown;

/** A value that a worker gave: data as it is, and every function and method asynchronous. */
export type InWorker<T> = T extends Data
  ? T
  : T extends (...args: infer Args) => infer Result
    ? (...args: { [I in keyof Args]: Sent<Args[I]> }) => Promise<InWorker<Awaited<Result>>>
    : T extends readonly unknown[]
      ? { [I in keyof T]: InWorker<T[I]> }
      : T extends ReadonlyMap<infer Key, infer Value>
        ? Map<Key, InWorker<Value>>
        : T extends object
          ? {
              readonly [
                Key in keyof T as Exclude<Key, typeof Symbol.iterator | typeof Symbol.asyncIterator | 'prototype'>
              ]: InWorker<T[Key]>;
            } & Iteration<T>
          : T;
