import { readdir, readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { messageOf, PhysiolensError } from '../../../runtime/errors.js';

const LOOPBACK = '127.0.0.1';

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.mp4': 'video/mp4',
};

/** Each regular file below a folder, by its URL's path. Links are left out. */
async function listFiles(folder: string, prefix = '/'): Promise<[string, string][]> {
  const files: [string, string][] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const [url, path] = [prefix + encodeURIComponent(entry.name), join(folder, entry.name)];
    if (entry.isFile()) files.push([url, path]);
    if (entry.isDirectory()) files.push(...(await listFiles(path, `${url}/`)));
  }
  return files;
}

async function answer(
  files: ReadonlyMap<string, string>,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<unknown> {
  const refuse = (status: number, why: string): unknown =>
    response.writeHead(status, { 'Content-Type': 'text/plain' }).end(`${why}\n`);
  // Another name means that some site has pointed its own at this computer.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(request.headers.host ?? ''))
    return refuse(403, 'Use 127.0.0.1 or localhost.');
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'This server only gives files.');
  const [asked] = (request.url ?? '').split('?');
  // A request only ever chooses from the list, and is never made into a path.
  const path = files.get(asked === '/' ? '/index.html' : asked);
  const body = path && (await readFile(path).catch(() => undefined));
  if (!path || !body) return refuse(404, 'Not found.');
  const type = TYPES[extname(path)] ?? 'text/plain; charset=utf-8';
  const headers = {
    'Content-Type': type,
    'Content-Length': body.length,
    'Cache-Control': 'no-cache',
    'X-Content-Type-Options': 'nosniff',
  };
  return response.writeHead(200, headers).end(body);
}

/** Serves a folder's files to this computer alone. Port 0 takes any that is free. */
export async function serveApp(folder: string, port: number): Promise<{ server: Server; url: string }> {
  const listed = await listFiles(folder).catch((cause: unknown) => {
    throw new PhysiolensError('NOT_FOUND', `The app is not at ${folder}. In a checkout, run "npm run build".`, {
      cause,
    });
  });
  const files = new Map(listed);
  const server = createServer((request, response) => void answer(files, request, response));
  await new Promise<void>((listening, failed) => server.once('error', failed).listen(port, LOOPBACK, listening)).catch(
    (cause: unknown) => {
      throw new PhysiolensError(
        'IO_ERROR',
        `Could not use port ${port}: ${messageOf(cause)}. Choose another with --port.`,
        { cause },
      );
    },
  );
  return { server, url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}
