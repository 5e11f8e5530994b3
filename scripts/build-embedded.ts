// Makes dist/embedded: binary files and the workers' scripts as strings, which every bundler can carry.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { build, type BuildOptions } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { WASM_MODULES } from '../ts/runtime/platform/platform.js';
import { FOR_BROWSERS } from './build-browser.js';

const CODEC_NOTICE = `This module of physiolens ${manifest.version} contains FFmpeg 9.0.2, (c) the FFmpeg developers, under the GNU Lesser General
Public License, version 2.1 or later, and with no warranty. Its source is https://ffmpeg.org/releases/ffmpeg-9.0.2.tar.xz.
The npm package physiolens has the licence (licenses/ffmpeg.txt), and the sources and script that link the module against
another FFmpeg (THIRD-PARTY-NOTICES.md).
`;

/** What PNG plots need, for a server's bundle. */
const PNG_FILES = { resvg: '@resvg/resvg-wasm/index_bg.wasm', font: 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf' };

function embed(name: string, text: string): void {
  writeFileSync(`dist/embedded/${name}.js`, `export default ${JSON.stringify(text)};\n`);
}

const packed = (path: string): string => gzipSync(readFileSync(path), { level: 9 }).toString('base64');

/** A worker is sent its modules compiled, so its script holds none of them. Returns the files that went into it. */
async function embedWorker(entry: string, name: string, absent: string[], options: BuildOptions): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    ...FOR_BROWSERS,
    ...options,
    entryPoints: [`dist/lib/hosts/worker/${entry}.js`],
    metafile: true,
    write: false,
    external: [...WASM_MODULES, ...absent].map((file) => `#embedded/${file}`),
  });
  embed(name, outputFiles[0].text);
  return Object.keys(metafile.inputs);
}

/** The library's worker starts workers of the pool, and so holds their script. */
async function embedWorkers(prefix: string, options: BuildOptions): Promise<string[]> {
  const [pool, library] = [`${prefix}worker`, `${prefix}library-worker`];
  return [
    ...(await embedWorker('main', pool, [pool, library, ...Object.keys(PNG_FILES)], options)),
    ...(await embedWorker('library-main', library, [library], options)),
  ];
}

/** Returns the files that went into the workers' scripts. */
export async function buildEmbeddedFolder(): Promise<string[]> {
  mkdirSync('dist/embedded');
  for (const name of WASM_MODULES) {
    const notice = name === 'codec' || name === 'rare' ? CODEC_NOTICE : '';
    embed(name, notice + packed(`wasm/${name}.wasm`));
  }
  for (const [name, file] of Object.entries(PNG_FILES))
    embed(name, packed(createRequire(import.meta.url).resolve(file)));
  return [
    ...(await embedWorkers('', { format: 'iife' })),
    ...(await embedWorkers('node-', { format: 'cjs', platform: 'node', define: { 'import.meta': '{}' } })),
  ];
}
