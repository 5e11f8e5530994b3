import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { serveApp } from '../../../../ts/hosts/cli/app/server.js';
import { installCopy, run } from '../../../support/packed.js';

/** A user's project, with the packed package installed in it. */
export const site = { folder: '', appUrl: '' };

export { run };

const servers = [];

/** Serves the files that a folder has now, with no special headers, until the last test ends. */
export async function serve(folder) {
  const { server, url } = await serveApp(folder, 0);
  servers.push(server);
  return url;
}

beforeAll(async () => {
  site.folder = installCopy(mkdtempSync(join(tmpdir(), 'physiolens-')));
  writeFileSync(join(site.folder, 'package.json'), '{ "private": true, "type": "module" }');
  site.appUrl = await serve(join(site.folder, 'node_modules/physiolens/dist/browser'));
});

afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
  rmSync(site.folder, { recursive: true, force: true });
});
