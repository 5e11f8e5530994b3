// Ties each committed module to the sources that it was built from.
//   write MODULE...  records them, after a build
//   check            fails if a module or one of its sources has changed since, or if it tells of the machine that built it
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { gzipSync } from 'node:zlib';
import { WASM_MODULES, type WasmModuleName } from '../ts/runtime/platform/platform.js';
import { machineTraces } from './machine-traces.js';

const CODEC_RECIPES = ['scripts/toolchain/ffmpeg.sh', 'cmake/ffmpeg-components.cmake'];

/** `variantOf` names the module whose sources it is built from. */
const MODULES: Record<WasmModuleName, { recipes: string[]; maxGzippedBytes: number; variantOf?: WasmModuleName }> = {
  core: { recipes: [], maxGzippedBytes: 150_000 },
  skin: { recipes: ['cpp/image/cell_means.cpp', 'cpp/image/picture.cpp'], maxGzippedBytes: 80_000 },
  vision: { recipes: ['scripts/toolchain/opencv.sh'], maxGzippedBytes: 1_600_000 },
  codec: { recipes: CODEC_RECIPES, maxGzippedBytes: 1_400_000 },
  rare: { recipes: [...CODEC_RECIPES, 'cmake/rare.cmake'], maxGzippedBytes: 2_200_000, variantOf: 'codec' },
};

const SHARED = [
  'CMakeLists.txt',
  'cmake/wasm-module.cmake',
  'bindings/memory.cpp',
  'scripts/toolchain/emscripten.sh',
  'scripts/toolchain/sources.sh',
];

const OWN_FOLDERS = [process.cwd(), homedir(), process.env.PHYSIOLENS_CACHE ?? ''].filter((path) => path.length > 1);

function filesUnder(path: string): string[] {
  return statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesUnder(`${path}/${name}`)) : [path];
}

/** The module's folders of cpp/, and whatever headers they include from other folders. */
function sourcesOf(module: WasmModuleName): string[] {
  const name = MODULES[module].variantOf ?? module;
  const subjects = /set\(\w+_subjects ([^)]+)\)/.exec(readFileSync(`cmake/${name}.cmake`, 'utf8'))?.[1].split(/\s+/);
  if (!subjects) throw new Error(`cmake/${name}.cmake does not set ${name}_subjects.`);
  const files = new Set([`bindings/${name}`, ...subjects.map((subject) => `cpp/${subject}`)].flatMap(filesUnder));
  for (const file of files) {
    for (const [, header] of readFileSync(file, 'utf8').matchAll(/^#include "(.+)"/gm)) {
      for (const path of [`cpp/${header}`, `bindings/${header}`].filter(existsSync)) files.add(path);
    }
  }
  return [...files, ...SHARED, `cmake/${name}.cmake`, ...MODULES[module].recipes.flatMap(filesUnder)].sort();
}

function hashes(name: WasmModuleName): Partial<Record<string, string>> {
  const paths = [`wasm/${name}.wasm`, ...sourcesOf(name)];
  return Object.fromEntries(paths.map((path) => [path, createHash('sha256').update(readFileSync(path)).digest('hex')]));
}

const [action, ...named] = process.argv.slice(2);
for (const name of WASM_MODULES.filter((module) => named.length === 0 || named.includes(module))) {
  const manifest = `wasm/${name}.manifest.json`;
  const current = hashes(name);
  if (action === 'write') writeFileSync(manifest, `${JSON.stringify(current, null, 2)}\n`);

  const recorded = JSON.parse(readFileSync(manifest, 'utf8')) as typeof current;
  const changed = Object.keys({ ...recorded, ...current }).filter((path) => recorded[path] !== current[path]);
  const module = readFileSync(`wasm/${name}.wasm`);
  const size = gzipSync(module, { level: 9 }).length;
  const traces = machineTraces(module, OWN_FOLDERS);
  const { maxGzippedBytes } = MODULES[name];
  console.log(`${name}.wasm: ${(size / 1000).toFixed(0)} kB gzipped, of ${maxGzippedBytes / 1000} allowed`);
  if (changed.length > 0) console.error(`  changed since it was built: ${changed.join(', ')}. Run npm run build:wasm.`);
  for (const trace of traces) console.error(`  tells of the machine that built it, with ${trace}`);
  if (changed.length > 0 || traces.length > 0 || size > maxGzippedBytes) process.exitCode = 1;
}
