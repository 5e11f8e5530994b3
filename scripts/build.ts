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

/** Each entry is a built file and its source. Entries that are built together share their code, in a chunk for each set of them that needs it. */
function buildForNode(entries: readonly string[][], chunkFolder: string): Promise<unknown> {
  return build({
    entryPoints: entries.map(([built, source]) => ({
      in: source.replace(/\.js$/, '.ts'),
      out: built.replace(/^(\.\/)?dist\/node\/|\.js$/g, ''),
    })),
    outdir: 'dist/node',
    chunkNames: `${chunkFolder}/[name]-[hash]`,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: [...Object.keys(manifest.dependencies), '#embedded/*'],
  });
}

const libraryEntries = Object.values(manifest.exports).flatMap((target) =>
  typeof target === 'string' ? [] : [[target.node, target.default.replace('./dist/lib', 'ts')]],
);
const programEntries = [
  [manifest.bin.physiolens, 'ts/hosts/cli/main.js'],
  ['dist/node/worker/library-main.js', 'ts/hosts/worker/library-main.js'],
];
await buildForNode([...libraryEntries, ...programEntries], 'chunks');
// Every job on a video waits for its workers, which start sooner from a few files of their own.
await buildForNode([['dist/node/worker/main.js', 'ts/hosts/worker/main.js']], 'worker/chunks');

await buildBrowserFolder(await buildEmbeddedFolder());
