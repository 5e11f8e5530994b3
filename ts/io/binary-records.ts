import type { Warning } from '../runtime/errors.js';
import { startTask, type TaskOptions } from '../runtime/tasks/task.js';
import type { ByteSource } from './source.js';

const CHUNK_BYTES = 2 ** 21;

/**
 * Goes through a file of binary records. `take` handles the one at `at` and returns where the next begins, or nothing if
 * the bytes end within it. `offset` is the record's place in the file. A last record that is cut off is a warning.
 */
export async function readRecords(
  source: ByteSource,
  take: (view: DataView, at: number, offset: number) => number | undefined,
  task: TaskOptions,
): Promise<Warning[]> {
  const step = startTask(task, source.size);
  let rest = new Uint8Array();
  for (let offset = 0; offset < source.size;) {
    // A damaged length makes one record of the whole file; doubling keeps that from taking quadratic time.
    const chunk = await source.read(offset, Math.max(CHUNK_BYTES, rest.length));
    if (chunk.length === 0) break;
    const bytes = new Uint8Array(rest.length + chunk.length);
    bytes.set(rest);
    bytes.set(chunk, rest.length);
    const [view, base] = [new DataView(bytes.buffer), offset - rest.length];
    let at = 0;
    while (at < bytes.length) {
      const next = take(view, at, base + at);
      if (next === undefined) break;
      at = next;
    }
    rest = bytes.subarray(at);
    await step((offset += chunk.length));
  }
  const message = `${source.name} ends within a record, so its last ${rest.length} bytes were left out.`;
  return rest.length > 0 ? [{ code: 'TRUNCATED_FILE', message }] : [];
}
