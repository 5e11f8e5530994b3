// Makes dist/: lib/ (a file per module, with types, for bundlers), node/ (the same in few files, which Node loads
// several times faster) and embedded/ (the WebAssembly modules and the worker's script as strings, for browsers).
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { WASM_MODULES } from '../ts/platform/platform.js';

rmSync('dist', { recursive: true, force: true });

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });

const published = [
  ...Object.values(manifest.exports).flatMap((target) => (typeof target === 'string' ? [] : [target.node])),
  manifest.bin.physiolens,
  'dist/node/worker/main.js',
];
await build({
  entryPoints: published.map((path) => path.replace(/^(\.\/)?dist\/node\/(.*)\.js$/, 'ts/$2.ts')),
  outbase: 'ts',
  outdir: 'dist/node',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(manifest.dependencies),
});

mkdirSync('dist/embedded');
for (const name of WASM_MODULES) {
  const base64 = gzipSync(readFileSync(`wasm/${name}.wasm`), { level: 9 }).toString('base64');
  writeFileSync(`dist/embedded/${name}.js`, `export default '${base64}';\n`);
}

// A worker is sent its modules compiled, so its script holds none of them.
const worker = await build({
  entryPoints: ['dist/lib/worker/main.js'],
  tsconfigRaw: {},
  bundle: true,
  minify: true,
  write: false,
  format: 'iife',
  target: 'es2022',
  external: ['#embedded/*'],
});
writeFileSync('dist/embedded/worker.js', `export default ${JSON.stringify(worker.outputFiles[0].text)};\n`);
