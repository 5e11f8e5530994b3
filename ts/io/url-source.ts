import { messageOf, PhysiolensError } from '../runtime/errors.js';
import type { ByteSource } from '../runtime/platform/platform.js';
import { throwIfCancelled } from '../runtime/tasks/task.js';

/** A server gives either ranges of a file or all of it. */
type RemoteFile = { name: string; whole: Blob } | { whole?: undefined; ranges: ByteSource };

const PARTIAL_CONTENT = 206;
const RANGE_NOT_SATISFIABLE = 416;

/** A URL without the query, which often holds an access token, and without a data URL's content. */
export function displayName(url: string | URL): string {
  const text = String(url);
  return text.startsWith('data:') ? 'the data URL' : text.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
}

async function request(url: string | URL, init: RequestInit): Promise<{ response: Response; body: Blob }> {
  const name = displayName(url);
  let response: Response;
  try {
    response = await fetch(url, init);
    const body = await response.blob();
    if (response.ok || response.status === RANGE_NOT_SATISFIABLE) return { response, body };
  } catch (cause) {
    throwIfCancelled(init.signal ?? undefined);
    const reason = messageOf(cause instanceof Error && cause.cause ? cause.cause : cause);
    throw new PhysiolensError('IO_ERROR', `Could not fetch ${name}: ${reason}.`, { cause });
  }
  const code = [404, 410].includes(response.status) ? 'NOT_FOUND' : 'IO_ERROR';
  throw new PhysiolensError(code, `Could not fetch ${name}: the server answered with status ${response.status}.`);
}

export async function openUrl(url: string | URL, signal?: AbortSignal): Promise<RemoteFile> {
  const name = displayName(url);
  const probe = await request(url, { headers: { Range: 'bytes=0-0' }, signal });
  if (probe.response.status === RANGE_NOT_SATISFIABLE) return { name, whole: new Blob() };
  if (probe.response.status !== PARTIAL_CONTENT) return { name, whole: probe.body };

  // Another origin hides Content-Range unless its server exposes it, but never Content-Length.
  const total =
    /\/(\d+)$/.exec(probe.response.headers.get('Content-Range') ?? '')?.[1] ??
    (await request(url, { method: 'HEAD', signal }).catch(() => undefined))?.response.headers.get('Content-Length');
  if (!total) return { name, whole: (await request(url, { signal })).body };

  const size = Number(total);
  const closing = new AbortController();
  const read = async (offset: number, length: number): Promise<Uint8Array> => {
    const end = Math.min(offset + length, size);
    if (end <= offset) return new Uint8Array();
    const { body } = await request(url, { headers: { Range: `bytes=${offset}-${end - 1}` }, signal: closing.signal });
    if (body.size !== end - offset) {
      throw new PhysiolensError('IO_ERROR', `${name} gave ${body.size} bytes where ${end - offset} were asked for.`);
    }
    return new Uint8Array(await body.arrayBuffer());
  };
  const close = (): Promise<void> => {
    closing.abort();
    return Promise.resolve();
  };
  return { ranges: { name, size, read, close } };
}
