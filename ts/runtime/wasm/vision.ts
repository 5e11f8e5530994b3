import { PhysiolensError } from '../errors.js';
import type { Heap } from './heap.js';
import { RecordReader } from './record.js';

/** The result of a call into the vision module, past the flag of bindings/vision/guarded.h. Throws what OpenCV threw. */
export function visionResult(heap: Heap, pointer: number): RecordReader {
  const record = new RecordReader(heap, pointer);
  if (record.flag()) return record;
  const message = new TextDecoder().decode(Uint8Array.from(record.list())).trim();
  const code = /Insufficient memory|bad_alloc/.test(message) ? 'LIMIT_EXCEEDED' : 'INTERNAL';
  throw new PhysiolensError(code, `The vision module failed: ${message}`);
}
