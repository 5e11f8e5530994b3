import { versionIn, type FileVersion } from './file-version.js';
import { hiddenSize } from './hidden-size.js';
import { displayName, type Remote } from './remote.js';
import { PARTIAL_CONTENT, RANGE_NOT_SATISFIABLE, request, requestStart, statusError, type Answer } from './request.js';

/** The bytes that a gzip stream begins with. */
const GZIP = [0x1f, 0x8b, 8];

async function beginsWith(blob: Blob, start: readonly number[]): Promise<boolean> {
  return new Uint8Array(await blob.slice(0, start.length).arrayBuffer()).join() === start.join();
}

/** `fetch` unpacks an object that was stored gzipped only if it is labelled so. The checksum tells one that is not. */
async function unpacked({ url }: Remote, body: Blob): Promise<Blob> {
  if (/\.t?gz$/i.test(displayName(url)) || !(await beginsWith(body, GZIP))) return body;
  return new Response(body.stream().pipeThrough(new DecompressionStream('gzip'))).blob().catch(() => body);
}

/** The ranges of a compressed object count its compressed bytes. Another origin hides the header that says so. */
async function isCompressed({ headers, body }: Answer): Promise<boolean> {
  const coding = headers.get('Content-Encoding') ?? 'identity';
  return coding !== 'identity' || body.size !== 1 || beginsWith(body, GZIP.slice(0, 1));
}

/** The version of a file that can be read in ranges, or else all of the file. */
export async function examineRemote(remote: Remote, signal?: AbortSignal): Promise<FileVersion | Blob> {
  let answer = await requestStart(remote, { signal });
  if (answer.status === RANGE_NOT_SATISFIABLE) return new Blob();
  if (answer.status === PARTIAL_CONTENT) {
    const version = versionIn(answer);
    const size = (await isCompressed(answer)) ? undefined : (version.size ?? (await hiddenSize(remote, signal)));
    if (size !== undefined) return { ...version, size };
    answer = await request(remote, { signal });
  }
  if (!answer.ok || answer.status === PARTIAL_CONTENT) throw statusError(remote, answer.status);
  return unpacked(remote, answer.body);
}
