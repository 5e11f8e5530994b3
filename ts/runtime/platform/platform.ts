import type { NativeCodecs } from './native-codecs.js';

export const WASM_MODULES = ['core', 'codec', 'vision', 'rare', 'skin'] as const;
export type WasmModuleName = (typeof WASM_MODULES)[number];

/** Bytes that can be read in ranges. */
export interface ByteSource {
  /** The path, URL or file name, for messages. */
  readonly name: string;
  readonly size: number;
  /** Fewer bytes than asked come back only at the end. The result may share memory with the source. */
  read(offset: number, length: number): Promise<Uint8Array>;
  /** Where the bytes can be had without waiting: fills `target` and returns how many there were. */
  readInto?(offset: number, target: Uint8Array): number;
  close(): Promise<void>;
}

/** A file under a temporary name, which takes its own name only on `commit`. */
export interface PendingFile {
  /** Appends, or overwrites at `position`. Await each write before the next. */
  write(bytes: Uint8Array, position?: number): Promise<void>;
  commit(): Promise<void>;
  /** Removes the temporary file. Does nothing after `commit`. */
  discard(): Promise<void>;
}

export interface FileInfo {
  readonly kind: 'file' | 'folder';
  readonly size: number;
  readonly modifiedMs: number;
}

/** The local disk. Every failure is a `PhysiolensError` that names the path. */
export interface FileSystem {
  open(path: string): Promise<ByteSource>;
  readFile(path: string): Promise<Uint8Array<ArrayBuffer>>;
  /** Follows links; `undefined` where there is nothing. */
  stat(path: string): Promise<FileInfo | undefined>;
  /** The names in a folder, in no particular order. */
  list(path: string): Promise<string[]>;
  /** Makes missing folders, and refuses an existing file unless `overwrite` is set. */
  create(path: string, overwrite: boolean): Promise<PendingFile>;
  /** Removes a file if it is there. */
  remove(path: string): Promise<void>;
  join(...parts: string[]): string;
  /** As `join`, and absolute. */
  resolve(...parts: string[]): string;
}

/** One end of the channel between two threads. */
export interface MessageEndpoint {
  post(message: unknown, transfers: (ArrayBuffer | MessagePort)[]): void;
  listen(listener: (message: unknown) => void): void;
}

/** The file of ts/hosts/worker that a thread runs: a worker of the pool, or the whole library. */
export type ThreadScript = 'main' | 'library-main';

export interface Thread {
  readonly endpoint: MessageEndpoint;
  onDeath(listener: (reason: string) => void): void;
  /** Whether the thread keeps Node running, as it does at first. */
  keepAlive(keep: boolean): void;
  terminate(): void;
}

/** All that differs between Node and browsers. The `#platform` import resolves to the right one. */
export interface Platform {
  packagedWasm(name: WasmModuleName): Promise<BufferSource>;
  /** The local path that a string or URL names, or `undefined` where it has to be fetched. */
  pathOf(location: string | URL): string | undefined;
  /** Throws `UNSUPPORTED_ENVIRONMENT` in browsers. */
  files(): FileSystem;
  /** Resolves after the event loop has had a turn. */
  nextTurn(): Promise<void>;
  /** How many threads can run at once. */
  cores(): Promise<number>;
  startThread(script?: ThreadScript): Promise<Thread>;
  /** Inside such a thread, its end of the channel. */
  parentEndpoint(): Promise<MessageEndpoint>;
  /** `undefined` unless node-av is installed and loads. */
  nativeCodecs(): Promise<NativeCodecs | undefined>;
  svgToPng(svg: string, scale: number): Promise<Uint8Array>;
}
