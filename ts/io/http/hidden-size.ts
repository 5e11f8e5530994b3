// The size of a file whose server hides Content-Range. Content-Length is never hidden, but it may be that of the file
// gzipped, as on GitHub Pages, or of a range that the server has cut short. So it is believed only once it is tested.
import type { Remote } from './remote.js';
import { PARTIAL_CONTENT, RANGE_NOT_SATISFIABLE, requestIfAnswered, type Asking } from './request.js';

async function endsAt(remote: Remote, size: number, signal: AbortSignal | undefined): Promise<boolean> {
  const beyond = await requestIfAnswered(remote, { range: `${size}-${size}`, body: false, signal });
  if (beyond && beyond.status !== RANGE_NOT_SATISFIABLE) return false;
  // A browser withholds a refusal that lacks CORS headers. Then a range over the end must come back one byte long.
  const last = await requestIfAnswered(remote, { range: `${size - 1}-${beyond ? size - 1 : size + 1023}`, signal });
  return last?.status === PARTIAL_CONTENT && last.body.size === 1;
}

/** `undefined` where it cannot be found for certain. */
export async function hiddenSize(remote: Remote, signal: AbortSignal | undefined): Promise<number | undefined> {
  const ways: Asking[] = [{ method: 'HEAD' }, { range: '0-' }];
  for (const way of ways) {
    const answer = await requestIfAnswered(remote, { ...way, body: false, signal });
    const size = answer?.ok ? Number(answer.headers.get('Content-Length')) : 0;
    if (size > 0 && (await endsAt(remote, size, signal))) return size;
  }
  return undefined;
}
