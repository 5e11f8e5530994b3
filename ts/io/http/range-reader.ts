import type { ByteSource } from '../../runtime/platform/platform.js';
import { changedError, contentRangeOf, isSameVersion, versionIn, type FileVersion } from './file-version.js';
import { displayName, type Remote } from './remote.js';
import { fetchError, PARTIAL_CONTENT, RANGE_NOT_SATISFIABLE, request, statusError } from './request.js';

/** How much of one range is fetched again with the next. It shows a change that the server's headers do not. */
const OVERLAP_BYTES = 256;

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

/** Reads one version of a file in ranges, and refuses any bytes that are of another. */
class RangeReader {
  readonly #remote: Remote;
  readonly #version: FileVersion;
  readonly #signal: AbortSignal;
  /** The end of the latest range, and where that lies in the file. */
  #tail: { readonly bytes: Uint8Array; readonly end: number } | undefined;
  /** A cache that does not hold the file yet may answer a range with all of it, which then serves every read. */
  #whole: Blob | undefined;

  constructor(remote: Remote, version: FileVersion, signal: AbortSignal) {
    this.#remote = remote;
    this.#version = version;
    this.#signal = signal;
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(offset + length, this.#version.size);
    if (end <= offset) return new Uint8Array();
    const overlap = this.#tail?.end === offset ? this.#tail.bytes : new Uint8Array();
    const start = offset - overlap.length;
    const bytes = new Uint8Array(end - start);
    // A server may send less than was asked for.
    for (let filled = 0; filled < bytes.length;) {
      const part = await this.#someOf(start + filled, end);
      bytes.set(part, filled);
      filled += part.length;
    }
    if (overlap.some((byte, i) => byte !== bytes[i])) throw this.#changed();
    this.#tail = { bytes: bytes.slice(-OVERLAP_BYTES), end };
    return overlap.length > 0 ? bytes.slice(overlap.length) : bytes;
  }

  /** At least one byte from `start` on, and none from `end` on. */
  async #someOf(start: number, end: number): Promise<Uint8Array> {
    if (this.#whole) return bytesOf(this.#whole.slice(start, end));
    const answer = await request(this.#remote, { range: `${start}-${end - 1}`, signal: this.#signal });
    if (answer.status === RANGE_NOT_SATISFIABLE) throw this.#changed();
    if (!answer.ok) throw statusError(this.#remote, answer.status);
    if (!isSameVersion(this.#version, versionIn(answer))) throw this.#changed();
    if (answer.status !== PARTIAL_CONTENT) {
      if (answer.body.size !== this.#version.size) throw this.#changed();
      this.#whole = answer.body;
      return this.#someOf(start, end);
    }
    // Without its Content-Range, an answer that is too long could begin anywhere.
    const given = contentRangeOf(answer).start ?? (answer.body.size <= end - start ? start : NaN);
    if (!(given <= start && start < given + answer.body.size)) {
      throw fetchError(
        this.#remote,
        `the server did not send the range that was asked for, bytes ${start} to ${end - 1}`,
      );
    }
    return bytesOf(answer.body.slice(start - given, end - given));
  }

  #changed(): Error {
    return changedError(displayName(this.#remote.url));
  }
}

export function rangeSource(remote: Remote, version: FileVersion): ByteSource {
  const closing = new AbortController();
  const reader = new RangeReader(remote, version, closing.signal);
  return {
    name: displayName(remote.url),
    size: version.size,
    read: (offset, length) => reader.read(offset, length),
    close() {
      closing.abort();
      return Promise.resolve();
    },
  };
}
