import { Clip } from '../../media/video/clip.js';
import { Frame } from '../../media/video/read/frame.js';
import { invalidInput } from '../../runtime/errors.js';
import type { Answer, Handle } from './protocol.js';
import { isData, Packer } from './wire.js';

/** Members that are not part of the API. */
const INTERNAL = ['constructor', 'folder', 'loaders', 'origin', 'visit'];

const isObject = (value: unknown): value is object =>
  typeof value === 'function' || (typeof value === 'object' && value !== null);
const stateOf = ({ warnings, decoder }: Clip): NonNullable<Answer['changes']>[number][1] => ({ warnings, decoder });

/** An object's data members and the names of its methods, through its class and those above it. */
function describe(value: object): { members: Record<string, unknown>; methods: string[] } {
  const [members, methods] = [new Map<string, unknown>(), new Set<string>()];
  const ends: unknown[] = [null, Object.prototype, Function.prototype];
  for (let level = value; !ends.includes(level); level = Object.getPrototypeOf(level) as object) {
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (INTERNAL.includes(name) || members.has(name)) continue;
      if (typeof descriptor.value === 'function') methods.add(name);
      else if (descriptor.enumerable) members.set(name, descriptor.value);
      else if (descriptor.get && typeof value !== 'function') {
        const got: unknown = Reflect.get(value, name);
        // A getter may make a new object each time, without end.
        if (!isObject(got) || isData(got)) members.set(name, got);
      }
    }
  }
  return { members: Object.fromEntries(members), methods: [...methods] };
}

/** The objects and functions that a worker keeps for its host. */
export class Handles {
  readonly #held = new Map<number, object>();
  readonly #clipStates = new Map<number, string>();
  #nextId = 0;

  get(id: number): object {
    const value = this.#held.get(id);
    if (value) return value;
    throw invalidInput('This object is no longer in the worker.');
  }

  release(id: number): void {
    this.#held.delete(id);
    this.#clipStates.delete(id);
  }

  /** Packs a result. Frames own their pixels and are moved; other arrays may be cached here, and so are copied. */
  answer(value: unknown, failed: boolean): { answer: Answer; transfers: ArrayBuffer[] } {
    const packer: Packer = new Packer({
      moves: (array) => array instanceof Frame,
      refer: (object): Handle | undefined => {
        if (isData(object)) return undefined;
        const [id, { members, methods }] = [this.#nextId++, describe(object)];
        this.#held.set(id, object);
        if (object instanceof Clip) this.#clipStates.set(id, JSON.stringify(stateOf(object)));
        const iterable = Symbol.asyncIterator in object || Symbol.iterator in object;
        return { id, callable: typeof object === 'function', iterable, methods, members: packer.pack(members) };
      },
    });
    return { answer: { failed, value: packer.pack(value), changes: this.#changes() }, transfers: packer.transfers };
  }

  #changes(): Answer['changes'] {
    return [...this.#clipStates].flatMap(([id, told]) => {
      const state = stateOf(this.get(id) as Clip);
      this.#clipStates.set(id, JSON.stringify(state));
      return this.#clipStates.get(id) === told ? [] : [[id, state] as const];
    });
  }
}
