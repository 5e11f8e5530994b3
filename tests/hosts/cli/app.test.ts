import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serveApp } from '../../../ts/hosts/cli/app/server.js';
import { run } from '../../../ts/hosts/cli/run.js';
import { physiolens } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

/** Unlike fetch, this sends the path as it is written. */
const statusOf = (port, path, options = {}) =>
  new Promise((done, fail) =>
    request({ host: '127.0.0.1', port, path, ...options }, (response) => done(response.resume().statusCode))
      .on('error', fail)
      .end(),
  );

async function serveScratch() {
  const root = scratchFolder();
  mkdirSync(join(root, 'app/chunks'), { recursive: true });
  for (const name of ['app/index.html', 'app/chunks/a.js', 'outside.txt', 'app-outside.txt'])
    writeFileSync(join(root, name), name);
  symlinkSync(join(root, 'outside.txt'), join(root, 'app/link.txt'));
  symlinkSync(root, join(root, 'app/up'));
  const { server } = await serveApp(join(root, 'app'), 0);
  onTestFinished(() => server.close().closeAllConnections());
  return { root, ...server.address() };
}

test('the server gives its own folder on loopback, and nothing else', async () => {
  const { root, address, port } = await serveScratch();
  expect(address).toBe('127.0.0.1');
  for (const path of ['/', '/chunks/a.js?v=1']) expect(await statusOf(port, path)).toBe(200);
  const outside = [
    '/../outside.txt',
    '/%2e%2e/outside.txt',
    '/..%2foutside.txt',
    '/..\\outside.txt',
    '/../app-outside.txt',
    `/${root}/outside.txt`,
    '/link.txt',
    '/up/outside.txt',
    '/chunks/',
    '/%',
  ];
  for (const path of outside) expect(await statusOf(port, path), path).toBe(404);
  expect(await statusOf(port, '/', { method: 'POST' })).toBe(405);
  expect(await statusOf(port, '/', { headers: { Host: 'example.invalid' } })).toBe(403);
});

test('physiolens app serves the app until it is interrupted', async () => {
  const controller = new AbortController();
  let running;
  const printed = await new Promise(
    (write) => (running = run(['app', '--port', '0', '--json'], { write }, { write }, controller.signal)),
  );
  expect(await (await fetch(JSON.parse(printed).url)).text()).toContain('<physiolens-crt>');
  controller.abort();
  expect(await running).toBe(0);
});

test('a port that is taken or impossible is explained', async () => {
  const { port } = await serveScratch();
  expect(await physiolens('app', '--port', String(port))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Choose another with --port'),
  });
  expect((await physiolens('app', '--port', '70000')).status).toBe(2);
});
