// How real web servers depart from a plain static one, as quirks for `serveFolder`.
import { gzipSync } from 'node:zlib';

export const withHeaders = (answer, headers) => ({ ...answer, headers: { ...answer.headers, ...headers } });

/** As GitHub Pages: whatever is not a range is gzipped on the way, so HEAD reports the gzipped length. */
export function gzippingAllButRanges({ method, file }, answer) {
  const sound = answer();
  if (!file || (method !== 'HEAD' && sound.status !== 200)) return sound;
  return { status: 200, headers: { 'Content-Encoding': 'gzip' }, body: gzipSync(file) };
}

/** As an object store with gzipped objects: ranges count the gzipped bytes. */
export const storedGzipped =
  (headers = { 'Content-Encoding': 'gzip' }) =>
  ({ file }, answer) =>
    file ? withHeaders(answer({ file: gzipSync(file) }), headers) : answer();

/** As a cache that keeps files in blocks: a range stops at the end of its block. */
export const rangesWithin = (blockBytes) => (request, answer) => {
  const [, start, end] = /(\d+)-(\d*)/.exec(request.headers.range ?? '') ?? [];
  if (start === undefined) return answer();
  const blockEnd = (Math.floor(start / blockBytes) + 1) * blockBytes - 1;
  return answer({ range: `bytes=${start}-${Math.min(end || Infinity, blockEnd)}` });
};

/** Lets any page read the answers, and exposes no header to it. Some servers leave this out of their refusals. */
export const crossOrigin =
  (quirk = (_, answer) => answer(), statuses = undefined) =>
  (request, answer) => {
    const given = quirk(request, answer);
    return statuses?.includes(given.status) === false
      ? given
      : withHeaders(given, { 'Access-Control-Allow-Origin': '*' });
  };
