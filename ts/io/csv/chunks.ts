import { PhysiolensError } from '../../runtime/errors.js';
import type { ByteSource } from '../source.js';
import { utf16Order, withoutBom } from '../text.js';

/** Small enough to stay in the processor's cache between being read and being parsed. */
const LOCAL_CHUNK = 2 ** 18;
/** Large enough that a request's round trip does not matter. */
const AWAITED_CHUNK = 2 ** 21;
const MAX_RECORD = 2 ** 24;

/** A window that moves along a text file. Its bytes are ASCII-compatible: UTF-16 is turned into UTF-8. */
export class TextWindow {
  readonly #source: ByteSource;
  #buffer = new Uint8Array();
  #utf16: TextDecoder | undefined;
  /** What has been read and not yet dropped. Good until the next `advance`. */
  bytes: Uint8Array = this.#buffer;
  /** How much of the source has been read. */
  offset = 0;
  /** Whether `bytes` reaches the end of the file. */
  final = false;

  constructor(source: ByteSource) {
    this.#source = source;
  }

  /** Drops the bytes before `keepFrom` and reads on. `line` is for the message about a row without an end. */
  async advance(keepFrom: number, line: number): Promise<void> {
    const source = this.#source;
    const kept = this.bytes.slice(keepFrom);
    if (kept.length > MAX_RECORD) {
      throw new PhysiolensError(
        'CORRUPT_FILE',
        `${source.name}, line ${line}: the row never ends, or is longer than 16 MiB. Is a quote left open?`,
      );
    }
    // A long row is split anew after each read; doubling keeps that from taking quadratic time.
    const chunkSize = Math.max(source.readInto ? LOCAL_CHUNK : AWAITED_CHUNK, kept.length);
    const wanted = Math.min(chunkSize, MAX_RECORD + 1 - kept.length, source.size - this.offset);
    // UTF-8 takes at most half as much again as UTF-16, and a character may be left over from the last chunk.
    const room = kept.length + 2 * wanted + 8;
    if (this.#buffer.length < room) this.#buffer = new Uint8Array(room + 2 ** 12);
    this.#buffer.set(kept);
    const free = this.#buffer.subarray(kept.length);
    let length: number;
    if (source.readInto) length = source.readInto(this.offset, free.subarray(0, wanted));
    else {
      const chunk = await source.read(this.offset, wanted);
      free.set(chunk);
      length = chunk.length;
    }
    const first = this.offset === 0;
    this.offset += length;
    this.final = length === 0 || this.offset >= source.size;
    if (first) this.#detectEncoding(free.subarray(0, length));
    if (this.#utf16) {
      const text = this.#utf16.decode(free.subarray(0, length), { stream: !this.final });
      length = new TextEncoder().encodeInto(text, free).written;
    }
    this.bytes = this.#buffer.subarray(0, kept.length + length);
    if (first) this.bytes = withoutBom(this.bytes);
  }

  #detectEncoding(head: Uint8Array): void {
    const { name } = this.#source;
    const order = utf16Order(head, name);
    if (order) this.#utf16 = new TextDecoder(order);
    // A workbook or archive has zeros among its first bytes; an unfinished text file has them only at its end.
    else if (head.subarray(0, 64).some((byte, i) => byte !== 0 && head[i - 1] === 0)) {
      throw new PhysiolensError('UNSUPPORTED_FORMAT', `${name} is not text. If it is a workbook, save it as CSV.`);
    }
  }
}
