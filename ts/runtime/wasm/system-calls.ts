import { PhysiolensError } from '../errors.js';

const SUCCESS = 0;
const NOT_SUPPORTED = 52;

/**
 * What the modules' C library asks of a system. They have no files, clock or environment, and what they print is
 * dropped, so this takes the place of Emscripten's JavaScript glue.
 */
export function systemCalls(module: WebAssembly.Module, memory: () => DataView): WebAssembly.Imports {
  const known: Partial<Record<string, (...args: number[]) => number>> = {
    environ_sizes_get(count, size) {
      memory().setUint32(count, 0, true);
      memory().setUint32(size, 0, true);
      return SUCCESS;
    },
    environ_get: () => SUCCESS,
    clock_time_get(_clock, _precision, time) {
      memory().setBigUint64(time, 0n, true);
      return SUCCESS;
    },
    fd_write(_file, vectors, count, written) {
      let total = 0;
      for (let i = 0; i < count; i++) total += memory().getUint32((vectors >>> 0) + 8 * i + 4, true);
      memory().setUint32(written, total, true);
      return SUCCESS;
    },
    proc_exit() {
      throw new WebAssembly.RuntimeError('the module exited');
    },
    out_of_memory() {
      throw outOfMemory();
    },
  };
  const imports: WebAssembly.Imports = {};
  for (const { module: space, name } of WebAssembly.Module.imports(module)) {
    // Emscripten's own calls report failure as a negative number, WASI's as a positive one.
    (imports[space] ??= {})[name] = known[name] ?? (() => (space === 'env' ? -NOT_SUPPORTED : NOT_SUPPORTED));
  }
  return imports;
}

export function outOfMemory(): PhysiolensError {
  return new PhysiolensError('LIMIT_EXCEEDED', 'The input needs more memory than WebAssembly can give.');
}
