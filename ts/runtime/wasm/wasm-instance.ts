import { messageOf, PhysiolensError } from '../errors.js';
import type { WasmModuleName } from '../platform/platform.js';
import { stayAwake } from '../stay-awake.js';
import { Heap, type ModuleExports } from './heap.js';
import { systemCalls } from './system-calls.js';
import { compiledModule } from './wasm-source.js';

/** One running copy of a module, with its own memory. */
export class WasmInstance<Exports> {
  readonly #name: WasmModuleName;
  readonly #exports: Exports & ModuleExports;
  #broken = false;

  private constructor(name: WasmModuleName, exports: Exports & ModuleExports) {
    this.#name = name;
    this.#exports = exports;
  }

  /** `host` holds the functions that the module's bindings import. */
  static async create<Exports>(
    name: WasmModuleName,
    host: WebAssembly.ModuleImports = {},
  ): Promise<WasmInstance<Exports>> {
    const module = await compiledModule(name);
    try {
      const imports = systemCalls(module, () => new DataView(exports.memory.buffer));
      imports.env = { ...imports.env, ...host };
      const exports = (await stayAwake(WebAssembly.instantiate(module, imports))).exports as Exports & ModuleExports;
      exports._initialize();
      return new WasmInstance(name, exports);
    } catch (cause) {
      const code = cause instanceof RangeError ? 'LIMIT_EXCEEDED' : 'UNSUPPORTED_ENVIRONMENT';
      throw new PhysiolensError(code, `Could not start the ${name} module: ${messageOf(cause)}.`, { cause });
    }
  }

  /** Whether a call was cut short, which leaves the module's stack and heap in an unknown state. */
  get broken(): boolean {
    return this.#broken;
  }

  get memoryBytes(): number {
    return this.#exports.memory.buffer.byteLength;
  }

  /**
   * Runs synchronous work against the module and frees what it allocated. Anything thrown retires the instance, so
   * let `work` return failures as data and turn them into errors outside.
   */
  run<Result>(work: (exports: Exports, heap: Heap) => Result): Result {
    if (this.#broken) throw new PhysiolensError('INTERNAL', `The ${this.#name} module failed in an earlier call.`);
    const heap = new Heap(this.#exports);
    try {
      const result = work(this.#exports, heap);
      heap.freeAll();
      return result;
    } catch (cause) {
      this.#broken = true;
      if (cause instanceof PhysiolensError) throw cause;
      throw new PhysiolensError('INTERNAL', `The ${this.#name} module failed: ${messageOf(cause)}.`, { cause });
    }
  }
}

interface Shared {
  readonly module: Promise<WebAssembly.Module>;
  readonly instance: Promise<WasmInstance<unknown>>;
}

const shared = new Map<WasmModuleName, Shared>();

/**
 * The instance that all stateless calls share, replaced once it is broken. `Exports` names the part of the module's
 * C interface that the caller uses. Ask again after every `await` rather than keeping it.
 */
export async function sharedInstance<Exports>(name: WasmModuleName): Promise<WasmInstance<Exports>> {
  for (;;) {
    const module = compiledModule(name);
    let entry = shared.get(name);
    if (entry?.module !== module) shared.set(name, (entry = { module, instance: WasmInstance.create(name) }));
    let usable = false;
    try {
      const instance = await entry.instance;
      usable = !instance.broken;
      if (usable) return instance as WasmInstance<Exports>;
    } finally {
      if (!usable && shared.get(name) === entry) shared.delete(name);
    }
  }
}

/** Runs one stateless call on a module's shared instance. See `WasmInstance.run`. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the caller names the C interface
export async function runWasm<Exports, Result>(
  name: WasmModuleName,
  work: (exports: Exports, heap: Heap) => Result,
): Promise<Result> {
  for (;;) {
    const instance = await sharedInstance<Exports>(name);
    // A call queued just ahead of this one may have broken it since.
    if (!instance.broken) return instance.run(work);
  }
}
