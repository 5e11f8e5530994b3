// Keeps the app's work in the browser's own storage, which nothing outside this origin can read.
import { messageOf } from '../../runtime/errors.js';
import { MAX_FILE_BYTES, type Keeper } from '../ui/parts/keeper.js';

const DATABASE = 'physiolens';
/** The version of the database is that of the format. A browser refuses to open a later one. */
const FORMAT_VERSION = 1;
/** Its keys are `[tool, part]`. */
const PARTS = 'parts';
/** On a reload, the page before has let go by then. */
const LOCK_WAIT_MS = 2000;

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('The request failed.'));
  });
}

/** Two tabs would write over each other's work, so the first has the store for as long as it lives. */
function claim(): Promise<void> {
  if (!('locks' in navigator)) return Promise.resolve();
  return new Promise((claimed, refused) => {
    const hold = (): Promise<never> => new Promise(() => claimed());
    navigator.locks
      .request(DATABASE, { signal: AbortSignal.timeout(LOCK_WAIT_MS) }, hold)
      .catch(() => refused(new Error('The app is open in another tab, which has the storage.')));
  });
}

async function openDatabase(): Promise<IDBDatabase> {
  await claim();
  const request = indexedDB.open(DATABASE, FORMAT_VERSION);
  request.onupgradeneeded = () => request.result.createObjectStore(PARTS);
  return settled(request).catch((error: unknown) => {
    const isLater = error instanceof DOMException && error.name === 'VersionError';
    throw isLater ? new Error('A later version of the app has stored work here, which is left as it is.') : error;
  });
}

const partsOf = (tool: string): IDBKeyRange => IDBKeyRange.bound([tool], [tool, []]);

export class Store {
  readonly #told: (state: string) => void;
  readonly #database = openDatabase();
  /** What could not be kept, and why. */
  readonly #problems = new Map<string, string>();
  #writing = 0;

  /** `told` gets a sentence on the state of the store whenever that changes. */
  constructor(told: (state: string) => void) {
    this.#told = told;
  }

  /** Whether a reload now would lose nothing. */
  get isUpToDate(): boolean {
    return this.#writing === 0 && this.#problems.size === 0;
  }

  async read(tool: string): Promise<Record<string, unknown>> {
    let kept: Record<string, unknown> = {};
    await this.#use('reading', 'readonly', async (parts) => {
      const range = partsOf(tool);
      const [keys, values] = await Promise.all([
        settled(parts.getAllKeys(range)),
        settled<unknown[]>(parts.getAll(range)),
      ]);
      kept = Object.fromEntries(keys.map((key, i) => [(key as string[])[1], values[i]]));
    });
    return kept;
  }

  keeperOf(tool: string): Keeper {
    const keep = (part: string, value: unknown): void =>
      void this.#use(`${tool} ${part}`, 'readwrite', (parts) =>
        value === undefined ? parts.delete([tool, part]) : parts.put(value, [tool, part]),
      );
    return {
      keep,
      keepFiles: (files) => {
        const isSmall = files.reduce((sum, { size }) => sum + size, 0) <= MAX_FILE_BYTES;
        keep('files', isSmall ? files : undefined);
      },
      forget: () => {
        for (const key of this.#problems.keys()) if (key.startsWith(tool)) this.#problems.delete(key);
        void this.#use('forgetting', 'readwrite', (parts) => parts.delete(partsOf(tool)));
      },
    };
  }

  async #use(what: string, mode: IDBTransactionMode, work: (parts: IDBObjectStore) => unknown): Promise<void> {
    this.#writing++;
    this.#tell();
    try {
      const transaction = (await this.#database).transaction(PARTS, mode);
      const ended = new Promise((resolve, reject) => {
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error ?? new Error('The browser gave up writing.'));
      });
      await Promise.all([work(transaction.objectStore(PARTS)), ended]);
      this.#problems.delete(what);
    } catch (error) {
      const isFull = error instanceof DOMException && error.name === 'QuotaExceededError';
      this.#problems.set(what, isFull ? "The browser's storage is full." : messageOf(error));
    }
    this.#writing--;
    this.#tell();
  }

  #tell(): void {
    const problem = [...this.#problems.values()].at(0);
    const usual = this.#writing > 0 ? 'Keeping your work…' : 'Your work is kept in this browser.';
    this.#told(problem === undefined ? usual : `A reload may lose work. ${problem}`);
  }
}
