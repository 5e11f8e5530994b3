import { keyOf, NO_WORK, type Work } from './work.js';

/** What can be saved as a file, each with its name in a question. */
const SAVABLE = {
  surface: 'the surface',
  areas: 'the areas',
  edits: 'the edits',
  study: "the study's results",
};
export type Savable = keyof typeof SAVABLE;

/** A desk as it is kept over a reload. */
export interface DeskState {
  readonly work: Work;
  /** The key of each thing as it was last saved or read. */
  readonly saved: Partial<Record<Savable, string>>;
  /** The key of the options of the study that was last run. */
  readonly studied?: string;
}

const MAX_UNDO = 200;

/** The work in hand, with its history and what of it has been saved. */
export class Desk {
  readonly #watchers = new Set<(work: Work) => void>();
  readonly #past: Work[] = [];
  readonly #future: Work[] = [];
  #state: DeskState;

  constructor(state: DeskState = { work: NO_WORK, saved: {} }) {
    this.#state = state;
  }

  get state(): DeskState {
    return this.#state;
  }

  get work(): Work {
    return this.#state.work;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Calls `watcher` now and after every change, until the signal fires. */
  watch(signal: AbortSignal, watcher: (work: Work) => void): void {
    this.#watchers.add(watcher);
    signal.addEventListener('abort', () => this.#watchers.delete(watcher));
    watcher(this.work);
  }

  /** One step that can be undone. Without a change, the controls only go back to showing the work as it is. */
  change(changes: Partial<Work>): void {
    const work = { ...this.work, ...changes };
    if (keyOf(work) === keyOf(this.work)) {
      this.#update({});
      return;
    }
    this.#past.push(this.work);
    this.#past.splice(0, this.#past.length - MAX_UNDO);
    this.#future.length = 0;
    this.#update({ work });
  }

  undo(): void {
    this.#step(this.#past, this.#future);
  }

  redo(): void {
    this.#step(this.#future, this.#past);
  }

  markStudied(studied: string): void {
    this.#update({ studied });
  }

  markSaved(what: Savable): void {
    this.#update({ saved: { ...this.#state.saved, [what]: this.#keyOf(what) } });
  }

  unsaved(): string[] {
    const things = Object.keys(SAVABLE) as Savable[];
    return things
      .filter((what) => ![undefined, this.#state.saved[what]].includes(this.#keyOf(what)))
      .map((what) => SAVABLE[what]);
  }

  /** `undefined` where there is nothing to save. */
  #keyOf(what: Savable): string | undefined {
    const { surface, draft, areas, edits } = this.work;
    if (what === 'study') return this.#state.studied;
    if (what === 'surface') return (draft ?? surface?.isOwn) ? keyOf(draft ?? surface) : undefined;
    const list = what === 'areas' ? areas : edits;
    return list.length > 0 ? keyOf(list) : undefined;
  }

  #step(from: Work[], to: Work[]): void {
    const work = from.pop();
    if (!work) return;
    to.push(this.work);
    this.#update({ work });
  }

  #update(changes: Partial<DeskState>): void {
    this.#state = { ...this.#state, ...changes };
    for (const watcher of [...this.#watchers]) watcher(this.work);
  }
}
