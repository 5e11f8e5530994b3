import type { WasmModuleName } from './platform.js';

// A dynamic import is the one way to reach a file that every bundler follows without configuration.
const EMBEDDED: Record<WasmModuleName, () => Promise<{ default: string }>> = {
  core: () => import('#embedded/core'),
  codec: () => import('#embedded/codec'),
  vision: () => import('#embedded/vision'),
  rare: () => import('#embedded/rare'),
  skin: () => import('#embedded/skin'),
};

/** A module gzipped and in base64. A licence's notice may come before that, in the string, where no minifier drops it. */
export async function embeddedWasm(name: WasmModuleName): Promise<string> {
  const { default: text } = await EMBEDDED[name]();
  return text.slice(text.lastIndexOf('\n') + 1);
}
