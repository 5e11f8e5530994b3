import { platform } from '#platform';
import { messageOf, PhysiolensError } from '../errors.js';
import { oneOf, rule } from '../options.js';
import { WASM_MODULES, type WasmModuleName } from '../platform/platform.js';
import { stayAwake } from '../stay-awake.js';

/** A module's bytes, its URL (or path, in Node), or the compiled module. */
export type WasmSource = BufferSource | string | URL | WebAssembly.Module;

const overrides = new Map<WasmModuleName, WasmSource>();
const compiled = new Map<WasmModuleName, Promise<WebAssembly.Module>>();

const wasmSource = rule(
  'bytes, a URL or a WebAssembly.Module',
  (value): value is WasmSource =>
    typeof value === 'string' ||
    ArrayBuffer.isView(value) ||
    [URL, ArrayBuffer, WebAssembly.Module].some((type) => value instanceof type),
);

/**
 * Supplies a WebAssembly module in place of the packaged one, for all later work. Nothing needs this call; it is for
 * hosts that serve the modules themselves, and for replacing the LGPL codec module with one's own build.
 */
export function setWasmSource(name: WasmModuleName, source: WasmSource): void {
  overrides.set(oneOf(...WASM_MODULES)(name, 'name'), wasmSource(source, 'source'));
  compiled.delete(name);
}

let lender: ((name: WasmModuleName) => Promise<WebAssembly.Module>) | undefined;

/** Makes this thread take its modules from another, which has them compiled. */
export function borrowModules(from: typeof lender): void {
  lender = from;
}

async function download(location: string | URL): Promise<BufferSource> {
  const path = platform.pathOf(location);
  if (path !== undefined) return platform.files().readFile(path);
  const response = await fetch(location);
  if (!response.ok) throw new Error(`${String(location)} answered with status ${response.status}`);
  return response.arrayBuffer();
}

async function compile(name: WasmModuleName): Promise<WebAssembly.Module> {
  try {
    const source = overrides.get(name) ?? (await (lender ? lender(name) : platform.packagedWasm(name)));
    const bytes = typeof source === 'string' || source instanceof URL ? await download(source) : source;
    return bytes instanceof WebAssembly.Module ? bytes : await stayAwake(WebAssembly.compile(bytes));
  } catch (cause) {
    compiled.delete(name);
    throw new PhysiolensError(
      'UNSUPPORTED_ENVIRONMENT',
      `Could not load the ${name} module: ${messageOf(cause)}. It needs WebAssembly with SIMD, and ` +
        `'wasm-unsafe-eval' under a content security policy.`,
      { cause },
    );
  }
}

/** Compiles a module on first use. The same promise comes back until the source changes or loading fails. */
export function compiledModule(name: WasmModuleName): Promise<WebAssembly.Module> {
  let module = compiled.get(name);
  if (!module) compiled.set(name, (module = compile(name)));
  return module;
}
