import { fileURLToPath } from 'node:url';
import { embeddedWasm } from './embedded-wasm.js';
import { nodeFiles } from './node-files.js';
import { findPackage, resolveInstalled, unpackEmbedded } from './node-package.js';
import type { Platform, WasmModuleName } from './platform.js';

/** The file loads faster than the embedded copy. A server's deployment may have kept the scripts and left it out. */
async function packagedWasm(name: WasmModuleName): Promise<BufferSource> {
  const url = (await findPackage())?.fileUrl(`wasm/${name}.wasm`);
  const path = url && fileURLToPath(url);
  return path && (await nodeFiles.stat(path)) ? nodeFiles.readFile(path) : unpackEmbedded(await embeddedWasm(name));
}

export const platform: Platform = {
  packagedWasm,
  pathOf(location) {
    const text = String(location);
    if (/^file:\/\//i.test(text)) return fileURLToPath(text);
    return location instanceof URL || /^(https?|blob|data):/i.test(text) ? undefined : text;
  },
  files: () => nodeFiles,
  nextTurn: () => new Promise((done) => setImmediate(done)),
  cores: async () => (await import('node:os')).availableParallelism(),
  startThread: async (script) => (await import('./node-threads.js')).startThread(script),
  parentEndpoint: async () => (await import('./node-threads.js')).parentEndpoint(),
  async nativeCodecs() {
    const path = resolveInstalled('node-av/lib');
    if (!path) return undefined;
    return (await import('./node-av.js')).loadNodeAv(path).catch(() => undefined);
  },
  svgToPng: async (svg, scale) => (await import('./node-png.js')).svgToPng(svg, scale),
};
