// Makes dist/: lib/ (a file per module, with types, for bundlers), node/ (the same in few files, which Node loads
// several times faster), embedded/ (the WebAssembly modules and the workers' scripts as strings, for bundlers) and
// browser/ (for a script tag, and the app).
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { buildBrowserFolder } from './build-browser.js';
import { buildEmbeddedFolder } from './build-embedded.js';

rmSync('dist', { recursive: true, force: true });

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });
// Where the package is linked, a bundler obeys the nearest tsconfig.json. The project's own would lead it to the sources.
writeFileSync('dist/tsconfig.json', '{}\n');

/** Each file that Node starts from, with its source. */
const nodeEntries = [
  ...Object.values(manifest.exports).flatMap((target) =>
    typeof target === 'string' ? [] : [[target.node, target.default.replace('./dist/lib', 'ts')]],
  ),
  [manifest.bin.physiolens, 'ts/hosts/cli/main.js'],
  ['dist/node/worker/main.js', 'ts/hosts/worker/main.js'],
  ['dist/node/worker/library-main.js', 'ts/hosts/worker/library-main.js'],
];
await build({
  entryPoints: nodeEntries.map(([built, source]) => ({
    in: source.replace(/\.js$/, '.ts'),
    out: built.replace(/^(\.\/)?dist\/node\/|\.js$/g, ''),
  })),
  outdir: 'dist/node',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: [...Object.keys(manifest.dependencies), '#embedded/*'],
});

await buildBrowserFolder(await buildEmbeddedFolder());
