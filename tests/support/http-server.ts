import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Serves a folder on loopback until the current test ends, and counts the bytes that it sends. */
export async function serveFolder(folder, { ranges = true, contentRange = true, pages = {} } = {}) {
  const served = { url: '', bytesSent: 0 };
  const server = createServer((request, response) => {
    const asked = decodeURIComponent(new URL(request.url, served.url).pathname);
    if (asked in pages) return response.writeHead(200, { 'Content-Type': 'text/html' }).end(pages[asked]);
    const path = join(folder, asked);
    if (!existsSync(path) || !statSync(path).isFile()) return response.writeHead(404).end();
    const file = readFileSync(path);
    const range = ranges && /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '');
    if (range && Number(range[1]) >= file.length) return response.writeHead(416).end();
    const body = range ? file.subarray(Number(range[1]), range[2] ? Number(range[2]) + 1 : undefined) : file;
    if (range && contentRange) {
      response.setHeader('Content-Range', `bytes ${range[1]}-${Number(range[1]) + body.length - 1}/${file.length}`);
    }
    if (request.method !== 'HEAD') served.bytesSent += body.length;
    response.writeHead(range ? 206 : 200, { 'Content-Length': body.length }).end(body);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  served.url = `http://127.0.0.1:${server.address().port}/`;
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return served;
}
