import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { run, userEnv } from '../../support/packed.js';
import { scratchFolder } from '../../support/scratch.js';

const PROGRAM = `
const compiled = [];
const compile = WebAssembly.compile;
WebAssembly.compile = (bytes) => (compiled.push(bytes.byteLength), compile(bytes));
const { crt, PhysiolensError } = await import('physiolens');
const atImport = compiled.length;
const times = Array.from({ length: 300 }, (_, i) => i / 30);
const { pCRT } = await crt.fit(times, times.map((t) => Math.exp(-t / 2)));
const error = await (await import('physiolens/crt')).fit([], []).catch((error) => error);
console.log(JSON.stringify({ pCRT, atImport, compiled, sameError: error instanceof PhysiolensError }));`;

function checkInstalled(specifier) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  const args = ['install', '--prefer-offline', '--no-audit', '--loglevel=warn', specifier];
  const { status, stdout, stderr } = spawnSync('npm', args, { cwd: folder, env: userEnv, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stdout + stderr).not.toMatch(/install.scripts|allow-?scripts/i);
  writeFileSync(join(folder, 'program.mjs'), PROGRAM);
  const compiled = [readFileSync('wasm/core.wasm').length];
  expect(JSON.parse(run(folder, 'node', 'program.mjs'))).toEqual({
    pCRT: expect.closeTo(2, 6),
    atImport: 0,
    compiled,
    sameError: true,
  });

  copyFileSync('examples/refill.mp4', join(folder, 'clip.mp4'));
  expect(run(folder, 'npx', 'physiolens', 'crt', 'clip.mp4', '--roi', 'all', '--out', 'out')).toMatch(
    /clip.mp4: pCRT 1\.\d\d s/,
  );
  expect(existsSync(join(folder, 'out/clip.fit.png'))).toBe(true);
  return join(folder, 'node_modules/physiolens');
}

/** The LGPL's route to relinking: each file that the codec module was built from, and each that its script reads. */
function checkCodecSources(installed) {
  const hashOf = (path) =>
    createHash('sha256')
      .update(readFileSync(join(installed, path)))
      .digest('hex');
  const manifestOf = (module) => JSON.parse(readFileSync(`wasm/${module}.manifest.json`, 'utf8'));
  const sources = { ...manifestOf('codec'), ...manifestOf('rare') };
  expect(Object.fromEntries(Object.keys(sources).map((path) => [path, hashOf(path)]))).toEqual(sources);
  const relink = spawnSync('bash', [join(installed, 'scripts/relink-codec.sh'), 'codec.wasm', installed], {
    encoding: 'utf8',
  });
  expect(relink.stderr).toMatch(/^error: .* does not hold FFmpeg's sources\n$/);
  const recipe = readFileSync('scripts/toolchain/ffmpeg.sh', 'utf8');
  const [, version, hash] = /FFMPEG_VERSION=(\S+)\nFFMPEG_SHA256=(\w+)/.exec(recipe);
  const tarball = `ffmpeg-${version}.tar.xz`;
  expect(readFileSync(join(installed, 'THIRD-PARTY-NOTICES.md'), 'utf8')).toMatch(new RegExp(`${tarball}[^]*${hash}`));
  for (const module of ['codec', 'rare']) {
    expect(readFileSync(join(installed, `dist/embedded/${module}.js`), 'utf8').slice(0, 600)).toMatch(tarball);
  }
}

/** The files as they are now, committed or not. Packing builds, which must not pull dist/ from under other tests. */
function copyOfProject() {
  const folder = scratchFolder();
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((path) => path && existsSync(path))) cpSync(file, join(folder, file));
  return folder;
}

test('the packed package is sound, installs and works', { timeout: 600_000 }, () => {
  const project = copyOfProject();
  const tarball = join(project, run(project, 'npm', 'pack', '--silent').trim().split('\n').at(-1));
  run('.', resolve('node_modules/.bin/publint'), 'run', tarball, '--strict');
  run('.', resolve('node_modules/.bin/attw'), tarball, '--profile', 'esm-only');
  checkCodecSources(checkInstalled(tarball));
});

test('the package installs from a git URL and works', { timeout: 600_000 }, () => {
  const project = copyOfProject();
  run(project, 'git', 'init');
  run(project, 'git', 'add', '.');
  run(project, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Snapshot');
  checkInstalled(`git+${pathToFileURL(project)}`);
});
