// Makes dist/: lib/ (a file per module, with types, for bundlers), node/ (the same in few files, which Node loads
// several times faster), embedded/ (the WebAssembly modules and the workers' scripts as strings, for browsers) and
// browser/ (for a script tag, and the app).
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { WASM_MODULES } from '../ts/runtime/platform/platform.js';
import { buildBrowserFolder, FOR_BROWSERS } from './build-browser.js';

rmSync('dist', { recursive: true, force: true });

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });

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
  external: Object.keys(manifest.dependencies),
});

mkdirSync('dist/embedded');
for (const name of WASM_MODULES) {
  const base64 = gzipSync(readFileSync(`wasm/${name}.wasm`), { level: 9 }).toString('base64');
  writeFileSync(`dist/embedded/${name}.js`, `export default '${base64}';\n`);
}

/** A worker is sent its modules compiled, so its script holds none of them. */
async function embedWorker(entry: string, name: string, absent: string[]): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    ...FOR_BROWSERS,
    entryPoints: [`dist/lib/hosts/worker/${entry}.js`],
    write: false,
    format: 'iife',
    external: [...WASM_MODULES, ...absent].map((file) => `#embedded/${file}`),
  });
  writeFileSync(`dist/embedded/${name}.js`, `export default ${JSON.stringify(outputFiles[0].text)};\n`);
  return Object.keys(metafile.inputs);
}

const inWorkers = [
  ...(await embedWorker('main', 'worker', ['worker', 'library-worker'])),
  ...(await embedWorker('library-main', 'library-worker', ['library-worker'])),
];
await buildBrowserFolder(inWorkers);
