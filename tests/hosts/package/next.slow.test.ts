import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { describeWithHosts, hostEnv, HOSTS, NODES, runNode } from '../../support/hosts.js';
import { installCopy } from '../../support/packed.js';
import { scratchFolder } from '../../support/scratch.js';
import { visit } from '../browser/support/chromium.js';
import { CLIP, expectEverything, PROGRAMS } from './everything.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return String(port);
}

/** Runs a server on loopback until the current test ends. */
async function start(node, cwd, ...args) {
  const port = await freePort();
  const server = spawn(node, args, { cwd, env: { ...hostEnv, PORT: port, HOSTNAME: '127.0.0.1' } });
  const served = { url: `http://127.0.0.1:${port}/`, printed: '' };
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (served.printed += text));
  onTestFinished(() => void server.kill('SIGKILL'));
  await expect.poll(() => served.printed, { timeout: 120_000 }).toMatch(/Ready/);
  return served;
}

async function expectRoute(served) {
  const plot = join(scratchFolder(), 'fit.png');
  const response = await fetch(`${served.url}api/measure`, {
    method: 'POST',
    body: JSON.stringify({ clip: CLIP, plot }),
  });
  expect(response.status, served.printed).toBe(200);
  expectEverything(await response.json(), plot);
}

describeWithHosts('Next.js', () => {
  test(
    'runs the package in a server route and a client page, in place and deployed',
    { timeout: 1_200_000 },
    async () => {
      const project = installCopy(scratchFolder(), HOSTS);
      cpSync(`${PROGRAMS}/next`, project, { recursive: true });
      cpSync(`${PROGRAMS}/use-everything.mjs`, join(project, 'use-everything.mjs'));
      writeFileSync(join(project, 'package.json'), '{ "private": true }');
      // This only adds a folder with what a deployment keeps. No setting concerns the package.
      writeFileSync(join(project, 'next.config.mjs'), "export default { output: 'standalone' };");
      const next = 'node_modules/next/dist/bin/next';
      const { stdout, stderr } = runNode(NODES[26], project, next, 'build');
      expect(stdout + stderr).not.toMatch(/warning|physiolens\/dist/i);

      const inPlace = await start(NODES[26], project, next, 'start', '--hostname', '127.0.0.1');
      await expectRoute(inPlace);
      const page = await visit(inPlace.url);
      await page.locator('output', { hasText: '2.000' }).waitFor();
      await page.locator('physiolens-crt input[type=file]').first().setInputFiles(CLIP);
      await page.locator('.picker').waitFor();

      const deployed = join(scratchFolder(), 'deployed');
      renameSync(join(project, '.next/standalone'), deployed);
      rmSync(join(project, 'node_modules/physiolens'), { recursive: true });
      await expectRoute(await start(NODES[20], deployed, 'server.js'));
    },
  );
});
