import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** What a sound static server answers for a file. */
function answerFor(file, rangeHeader, contentRange) {
  const range = /^bytes=(\d+)-(\d*)$/.exec(rangeHeader ?? '');
  if (!range) return { status: 200, headers: {}, body: file };
  const start = Number(range[1]);
  if (start >= file.length) return { status: 416, headers: {} };
  const body = file.subarray(start, range[2] ? Number(range[2]) + 1 : undefined);
  const headers = contentRange ? { 'Content-Range': `bytes ${start}-${start + body.length - 1}/${file.length}` } : {};
  return { status: 206, headers, body };
}

/**
 * Serves a folder on loopback until the current test ends, and keeps the requests and a count of the bytes sent.
 * `quirk(request, answer)` makes it behave as some real server does: it returns the `{ status, headers, body }` to send.
 * `request` has `method`, `path`, `headers` and the `file`'s bytes, and `answer(changes)` gives the sound answer for
 * another `file` or `range`.
 */
export async function serveFolder(folder, { ranges = true, contentRange = true, pages = {}, quirk = undefined } = {}) {
  const served = { url: '', bytesSent: 0, requests: [] };
  const server = createServer(({ url, method, headers: asked }, response) => {
    const path = decodeURIComponent(new URL(url, served.url).pathname);
    const local = join(folder, path);
    const stored = existsSync(local) && statSync(local).isFile() ? readFileSync(local) : undefined;
    const answer = ({ file = stored, range = ranges ? asked.range : '' } = {}) => {
      if (path in pages) return { status: 200, headers: { 'Content-Type': 'text/html' }, body: pages[path] };
      return file ? answerFor(file, range, contentRange) : { status: 404, headers: {} };
    };
    const request = { method, path, headers: asked, file: stored };
    served.requests.push(request);
    const { status, headers = {}, body = '', cutAt } = quirk ? quirk(request, answer) : answer();
    if (method !== 'HEAD') served.bytesSent += body.length;
    response.writeHead(status, { 'Content-Length': Buffer.byteLength(body), ...headers });
    if (cutAt === undefined) response.end(body);
    else response.write(body.subarray(0, cutAt), () => response.destroy());
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  served.url = `http://127.0.0.1:${server.address().port}/`;
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return served;
}
