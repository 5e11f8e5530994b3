import { messageOf } from '../../../runtime/errors.js';
import { Activity } from '../parts/activity.js';
import { button, card, download, grid, hint, labelled, row, stack } from '../parts/controls.js';
import { fill, withAttributes, type Child } from '../parts/dom.js';
import { MAX_FILE_BYTES, type Keeper } from '../parts/keeper.js';
import { keptEntry, restoredEntry, type Entry, type KeptEntry } from './entry.js';
import { measureEntry } from './measuring.js';
import { describeSpread, outcomeCells, OUTCOME_HEADINGS, resultsCsv, type ResultRow } from './report.js';
import type { Settings } from './settings.js';

export interface ListHooks {
  keeper(): Keeper | undefined;
  /** Those on show, whose method "Measure all" gives to every entry. */
  settings(): Settings;
  show(entry: Entry): unknown;
  remove(entry: Entry): unknown;
  /** Told of each entry that the list itself has measured. */
  measured(entry: Entry): unknown;
  failed(error: unknown): void;
}

const bytesOf = ({ source }: Entry): number => (source instanceof Blob ? source.size : 0);

function rowsOf({ name, fitted, problem = 'Not measured yet.' }: Entry): ResultRow[] {
  return fitted ? fitted.outcomes.map((outcome) => ({ name, ...outcome })) : [{ name, refusal: problem, warnings: [] }];
}

/** All that is open, as one table with its median and spread. It keeps each change over a reload. */
export class EntryList {
  readonly element: HTMLElement;
  readonly #hooks: ListHooks;
  readonly #table = stack();
  readonly #activity: Activity;
  #entries: Entry[] = [];
  #current: Entry | undefined;

  constructor(hooks: ListHooks) {
    this.#hooks = hooks;
    this.#activity = new Activity((error) => hooks.failed(error));
    const buttons = row(
      button('Measure all', () => this.measure(this.#entries)),
      button('All results CSV', () => this.#save()),
    );
    this.element = card('All measurements', this.#table, buttons, this.#activity.element);
    this.#draw();
  }

  get entries(): readonly Entry[] {
    return this.#entries;
  }

  get nextId(): number {
    return (this.#entries.at(-1)?.id ?? 0) + 1;
  }

  /** The one on show, or none while the camera waits for a new measurement. */
  get current(): Entry | undefined {
    return this.#current;
  }

  set current(entry: Entry | undefined) {
    this.#current = entry;
    this.#hooks.keeper()?.keep('current', entry?.id);
    this.#draw();
  }

  /** Gives the entry that it now holds, which for a file that is here already is the earlier one. */
  add(given: Entry): Entry {
    const entry = this.#entries.find(({ signature }) => signature && signature === given.signature) ?? given;
    if (entry === given) this.#entries.push(entry);
    entry.source = given.source;
    const fits = this.#entries.reduce((sum, each) => sum + bytesOf(each), 0) <= MAX_FILE_BYTES;
    if (bytesOf(entry) > 0 && (fits || entry.kind === 'camera'))
      this.#hooks.keeper()?.keep(`file ${entry.id}`, entry.source);
    this.update(entry, {});
    return entry;
  }

  update(entry: Entry, changes: Partial<Entry>): void {
    if (!this.#entries.includes(entry)) return;
    this.#hooks.keeper()?.keep(`entry ${entry.id}`, keptEntry(Object.assign(entry, changes)));
    this.#draw();
  }

  remove(entry: Entry): void {
    this.#entries = this.#entries.filter((other) => other !== entry);
    for (const part of ['entry', 'file']) this.#hooks.keeper()?.keep(`${part} ${entry.id}`, undefined);
    if (entry === this.#current) this.current = undefined;
    this.#draw();
  }

  /** Leaves what is kept as it is. */
  clear(): void {
    this.#activity.cancel();
    [this.#entries, this.#current] = [[], undefined];
    this.#draw();
  }

  /** Takes the parts that were kept, and gives the entry that was on show. */
  restore(parts: Readonly<Record<string, unknown>>): Entry | undefined {
    this.#entries = Object.entries(parts)
      .flatMap(([part, kept]) => (part.startsWith('entry ') ? [kept as KeptEntry] : []))
      .sort((a, b) => a.id - b.id)
      .map((kept) => restoredEntry(kept, parts[`file ${kept.id}`] as Blob | undefined));
    return this.#entries.find(({ id }) => id === parts.current) ?? this.#entries.at(-1);
  }

  /** Measures those of some entries that have no result by the method on show. One that fails costs only its row. */
  measure(entries: readonly Entry[]): Promise<void> {
    const settings = this.#hooks.settings();
    const due = entries.filter(
      ({ fitted }) => fitted?.settings.method !== settings.method || fitted.settings.limit !== settings.limit,
    );
    return this.#activity.run('Measuring', async ({ signal, onProgress }) => {
      for (const [i, entry] of due.entries()) {
        const before = entry.fitted;
        const changes = await measureEntry(entry, settings, {
          signal,
          onProgress: ({ done, total = Infinity }) => onProgress({ done: i + done / total, total: due.length }),
        }).then(
          (fitted) => ({ fitted, problem: undefined, isSaved: false }),
          (error: unknown) => ({ problem: messageOf(error) }),
        );
        signal.throwIfAborted();
        // What the user has measured meanwhile stands.
        if (entry.fitted !== before) continue;
        this.update(entry, changes);
        await this.#hooks.measured(entry);
      }
    });
  }

  #save(): void {
    download('refill.results.csv', resultsCsv(this.#entries.flatMap(rowsOf)));
    // The table has the number of a camera's measurement, but not its trace.
    for (const entry of this.#entries) if (entry.kind !== 'camera') this.update(entry, { isSaved: true });
  }

  #cellsOf(entry: Entry): Child[][] {
    const { name } = entry;
    const opener = withAttributes(
      button(name, () => this.#hooks.show(entry)),
      { 'aria-pressed': String(entry === this.#current) },
    );
    const remover = labelled(
      button('Remove', () => this.#hooks.remove(entry)),
      `Remove ${name}`,
    );
    return rowsOf(entry).map((result, i) => [
      i === 0 && opener,
      ...outcomeCells(result),
      result.refusal !== undefined && withAttributes(hint(result.refusal), { class: 'hint state' }),
      i === 0 && remover,
    ]);
  }

  #draw(): void {
    const entries = this.#entries;
    this.element.hidden = entries.every((entry) => entry === this.#current);
    if (this.element.hidden) return void fill(this.#table);
    const headings = ['Measurement', ...OUTCOME_HEADINGS, 'No result because', 'Remove'];
    fill(
      this.#table,
      grid(
        headings,
        entries.flatMap((entry) => this.#cellsOf(entry)),
      ),
      describeSpread(entries.flatMap(rowsOf)),
    );
  }
}
