import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { nodeFiles } from './node-files.js';
import type { Platform } from './platform.js';

/** Finds a file of this package or of a dependency, wherever the build has put the calling code. */
const resolve = (specifier: string): string => createRequire(import.meta.url).resolve(specifier);

export const platform: Platform = {
  packagedWasm: (name) => nodeFiles.readFile(resolve(`physiolens/wasm/${name}.wasm`)),
  pathOf(location) {
    const text = String(location);
    if (/^file:\/\//i.test(text)) return fileURLToPath(text);
    return location instanceof URL || /^(https?|blob|data):/i.test(text) ? undefined : text;
  },
  files: () => nodeFiles,
  nextTurn: () => new Promise((done) => setImmediate(done)),
  cores: async () => (await import('node:os')).availableParallelism(),
  startThread: async (script) => (await import('./node-threads.js')).startThread(resolve, script),
  parentEndpoint: async () => (await import('./node-threads.js')).parentEndpoint(),
  async nativeCodecs() {
    try {
      const path = resolve('node-av/lib');
      return await (await import('./node-av.js')).loadNodeAv(path);
    } catch {
      return undefined;
    }
  },
  svgToPng: async (svg, scale) => (await import('./node-png.js')).svgToPng(svg, scale, resolve),
};
