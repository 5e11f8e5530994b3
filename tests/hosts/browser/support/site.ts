import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { serveApp } from '../../../../ts/hosts/cli/app/server.js';

/** A user's project, with the packed package installed in it. */
export const site = { folder: '', appUrl: '' };

// npm tells its scripts where this project is, which would mislead an npm run from inside one.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package|lifecycle)/i.test(name)),
);
export const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', timeout: 240_000 });

const servers = [];

/** Serves the files that a folder has now, with no special headers, until the last test ends. */
export async function serve(folder) {
  const { server, url } = await serveApp(folder, 0);
  servers.push(server);
  return url;
}

/** Packs dist/ as it is. Its scripts are left out, because `prepare` would build again under other tests. */
function pack(folder) {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const path of manifest.files) cpSync(path, join(folder, path), { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  return join(folder, run(folder, 'npm', 'pack', '--silent').trim());
}

let root;

beforeAll(async () => {
  root = mkdtempSync(join(tmpdir(), 'physiolens-'));
  site.folder = join(root, 'site');
  mkdirSync(site.folder);
  const { dependencies } = JSON.parse(readFileSync('examples/vite-react/package.json', 'utf8'));
  const physiolens = `file:${pack(join(root, 'package'))}`;
  writeFileSync(
    join(site.folder, 'package.json'),
    JSON.stringify({ private: true, type: 'module', dependencies: { ...dependencies, physiolens } }),
  );
  run(site.folder, 'npm', 'install', '--prefer-offline', '--no-audit');
  site.appUrl = await serve(join(site.folder, 'node_modules/physiolens/dist/browser'));
});

afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
  rmSync(root, { recursive: true, force: true });
});
