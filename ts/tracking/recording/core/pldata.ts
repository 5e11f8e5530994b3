import { readRecords } from '../../../io/binary-records.js';
import { isJsonObject, type Json, type JsonObject } from '../../../io/json.js';
import { withLocation, type FileLocation } from '../../../io/tree/index.js';
import { messageOf, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import { checkMsgpack } from './msgpack-limits.js';

/** Up to the year 2106. A far greater time would wrap round as 64-bit nanoseconds. */
export const isUsableTime = (seconds: unknown): boolean => typeof seconds === 'number' && Math.abs(seconds) < 2 ** 32;

const PAIR = 0x92;
/** The bytes that hold the length after each of msgpack's tags for binary data and strings. */
const LENGTH_BYTES = new Map([
  [0xc4, 1],
  [0xc5, 2],
  [0xc6, 4],
  [0xd9, 1],
  [0xda, 2],
  [0xdb, 4],
]);

/** Where the content of the string or binary at `at` starts and ends; `NaN` for another type. May pass the view's end. */
function extent(view: DataView, at: number): [number, number] {
  if (at >= view.byteLength) return [Infinity, Infinity];
  const tag = view.getUint8(at);
  if (tag >> 5 === 0b101) return [at + 1, at + 1 + (tag & 31)];
  const start = at + 1 + (LENGTH_BYTES.get(tag) ?? NaN);
  if (start > view.byteLength) return [Infinity, Infinity];
  let length = 0;
  for (let i = at + 1; i < start; i++) length = 256 * length + view.getUint8(i);
  return [start, start + length];
}

/** Decodes msgpack. Nothing in it is run, and extension types stay bytes. `where` is for messages. */
export async function msgpackDecoder(): Promise<(bytes: Uint8Array, where: string) => JsonObject> {
  const decoder = new (await import('@msgpack/msgpack')).Decoder();
  return (bytes, where) => {
    try {
      checkMsgpack(bytes);
      const value = decoder.decode(bytes) as Json;
      if (isJsonObject(value)) return value;
      throw new Error('it is not a map');
    } catch (cause) {
      throw new PhysiolensError(
        'CORRUPT_FILE',
        `${where} is not the msgpack that Pupil Capture writes: ${messageOf(cause)}.`,
        { cause },
      );
    }
  };
}

/** Calls `visit` with each datum of a `.pldata` file: a run of msgpack pairs of a topic and a packed datum. */
export async function readPldata(
  location: FileLocation,
  visit: (datum: JsonObject) => void,
  task: TaskOptions,
): Promise<Warning[]> {
  const decode = await msgpackDecoder();
  const take = (view: DataView, at: number, offset: number): number | undefined => {
    const topicEnd = view.getUint8(at) === PAIR ? extent(view, at + 1)[1] : NaN;
    const [start, end] = Number.isNaN(topicEnd) ? [NaN, NaN] : extent(view, topicEnd);
    const where = `The record at byte ${offset} of ${location.name}`;
    if (Number.isNaN(end)) throw new PhysiolensError('CORRUPT_FILE', `${where} is damaged.`);
    if (end > view.byteLength) return undefined;
    const datum = decode(new Uint8Array(view.buffer, start, end - start), where);
    if (!isUsableTime(datum.timestamp)) throw new PhysiolensError('CORRUPT_FILE', `${where} has no timestamp.`);
    visit(datum);
    return end;
  };
  return withLocation(location, (file) => readRecords(file, take, task), task.signal);
}
