// The package as a user gets it: packed from dist/ as it is, and installed by npm in a project outside the checkout.
// Test files run in processes of their own, and share one such project for each build.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

// npm tells its scripts where this project is, which would mislead an npm run from inside one.
export const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package|lifecycle)/i.test(name)),
);

export const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env: userEnv, encoding: 'utf8', stdio: 'pipe', timeout: 600_000 });

const ROOT = join(tmpdir(), `physiolens-packed-${createHash('sha1').update(resolve('.')).digest('hex').slice(0, 8)}`);

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A lock whose holder has died does not count. */
function withLock(work) {
  const lock = join(ROOT, 'lock');
  mkdirSync(ROOT, { recursive: true });
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' });
      break;
    } catch {
      const holder = Number(textOf(lock));
      if (holder && !isRunning(holder)) rmSync(lock, { force: true });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
    }
  }
  try {
    return work();
  } finally {
    rmSync(lock);
  }
}

function textOf(path) {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The scripts are left out, because packing would build again under other tests. */
function pack(manifest) {
  const folder = join(ROOT, 'package');
  rmSync(folder, { recursive: true, force: true });
  for (const path of [...manifest.files, 'README.md', 'LICENSE']) cpSync(path, join(folder, path), { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  return join(folder, run(folder, 'npm', 'pack', '--silent').trim());
}

/** The `node_modules` of a project that has installed the package and nothing else. Do not change it. */
export function installedModules() {
  const project = join(ROOT, 'project');
  const modules = join(project, 'node_modules');
  const manifest = readFileSync('package.json', 'utf8');
  const build = `${statSync('dist/tsconfig.json').mtimeMs} ${manifest}`;
  const stamp = join(ROOT, 'build');
  withLock(() => {
    if (textOf(stamp) === build && existsSync(join(modules, 'physiolens/package.json'))) return;
    for (const path of ['physiolens', '.package-lock.json'])
      rmSync(join(modules, path), { recursive: true, force: true });
    mkdirSync(project, { recursive: true });
    writeFileSync(join(project, 'package.json'), '{ "private": true }');
    run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-package-lock', pack(JSON.parse(manifest)));
    writeFileSync(stamp, build);
  });
  return modules;
}

/** Makes a folder one in which the package is installed, and nothing else. */
export function install(folder) {
  symlinkSync(installedModules(), join(folder, 'node_modules'));
  return folder;
}

/** As `install`, with files of its own, for tools that write to `node_modules` or do not follow links. */
export function installCopy(folder, ...moreModules) {
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  for (const modules of [...moreModules, installedModules()]) {
    const [from, to] = [`${modules}/.`, join(folder, 'node_modules')];
    try {
      run(folder, 'cp', '-alf', from, to);
    } catch {
      // Hard links do not reach another disk.
      run(folder, 'cp', '-a', '--remove-destination', from, to);
    }
  }
  return folder;
}
