import { stackParts, timeParts, type Part } from '../../../table/parts.js';
import { Stream } from '../../../table/stream.js';
import type { Table } from '../../../table/table.js';

/** The result of work on each part, one after another, as a look-up for the functions of table/parts.ts. */
export async function inTurn<T extends Table, Result>(
  parts: readonly Part<T>[],
  work: (part: Part<T>) => Promise<Result>,
): Promise<(part: Part<T>) => Result> {
  const results: Result[] = [];
  for (const part of parts) results.push(await work(part));
  return (part) => results[parts.indexOf(part)];
}

/** Works on each recording and clock of a stream by itself. With several, the result says which each row is from. */
export async function streamByPart(stream: Stream, work: (part: Stream) => Promise<Stream>): Promise<Stream> {
  const parts = timeParts(stream);
  if (parts.length === 1) return work(stream);
  const resultOf = await inTurn(parts, ({ table }) => work(table));
  const { columns, options } = stackParts(parts, resultOf);
  return new Stream(columns, { ...options, camera: resultOf(parts[0]).camera });
}
