import { platform } from '#platform';
import type { ByteSource } from '../../../io/source.js';
import { Clip } from '../../../media/video/clip.js';
import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { throwIfCancelled } from '../../../runtime/tasks/task.js';
import { Stream } from '../../../table/stream.js';
import { Table } from '../../../table/table.js';
import { timestampsOf } from '../inputs/frame-window.js';

const BLOCK_BYTES = 2 ** 23;

export async function sha256(content: string | ArrayBufferView | ArrayBuffer): Promise<string> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : (content as BufferSource);
  return Array.from(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');
}

const fileHashes = /* @__PURE__ */ new WeakMap<ByteSource, string[]>();

/** Of all its bytes: a name, size or date would not show every change, and reading costs little beside decoding. */
async function hashFile(source: ByteSource, signal: AbortSignal | undefined): Promise<string[]> {
  const hashes = [...(fileHashes.get(source) ?? [])];
  for (let offset = hashes.length * BLOCK_BYTES; offset < source.size; offset += BLOCK_BYTES) {
    throwIfCancelled(signal);
    hashes.push(await sha256(await source.read(offset, BLOCK_BYTES)));
  }
  fileHashes.set(source, hashes);
  return hashes;
}

/** Text that is the same for equal values, whatever the order of their members, and differs otherwise. */
async function canonical(value: unknown, signal: AbortSignal | undefined): Promise<string> {
  const of = (other: unknown): Promise<string> => canonical(other, signal);
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === null || ['number', 'bigint', 'boolean', 'undefined'].includes(typeof value)) return String(value);
  if (ArrayBuffer.isView(value)) return `${value.constructor.name}:${await sha256(value)}`;
  if (Array.isArray(value)) {
    if (value.every((item) => typeof item === 'string')) return JSON.stringify(value);
    return `[${(await Promise.all(value.map(of))).join()}]`;
  }
  if (value instanceof Table) {
    const { columns, options } = value.toData();
    return of([[...columns], options, value instanceof Stream ? value.camera : undefined]);
  }
  if (value instanceof Clip) {
    const { files } = value.origin();
    if (!files) throw invalidInput(`${value.name} has no file, so results from it cannot be kept as derivatives.`);
    return of([
      timestampsOf(value),
      await Promise.all(
        files.map(async ({ source, frameCount, color }) => [frameCount, color, await hashFile(source, signal)]),
      ),
    ]);
  }
  const object = value as { toJSON?: () => unknown };
  if (typeof object.toJSON === 'function') return of(object.toJSON());
  if ((Object.getPrototypeOf(value) ?? Object.prototype) !== Object.prototype) {
    throw invalidInput(`The inputs of a derivative must be plain data, tables or videos, not ${describeValue(value)}.`);
  }
  const members = Object.entries(object as object).filter(([, member]) => member !== undefined);
  return `{${await of(members.sort(([a], [b]) => (a < b ? -1 : 1)))}}`;
}

/** The package's version, which stands for its JavaScript: defaults and much of the arithmetic are there. */
export const RELEASE = '0.1.0';

let modules: Promise<string[]> | undefined;

/** Identifies inputs together with the code that computes from them, so that a new release does not find old results. */
export async function fingerprint(inputs: unknown, signal?: AbortSignal): Promise<string> {
  modules ??= Promise.all((['core', 'vision'] as const).map(async (name) => sha256(await platform.packagedWasm(name))));
  return sha256(await canonical([RELEASE, await modules, inputs], signal));
}
