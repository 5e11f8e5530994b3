import type { CrtResult } from '../../../crt/fit/result.js';
import type { Clip } from '../../../media/video/clip.js';
import type { Source } from '../../../io/source.js';
import type { InWorker } from '../../worker/index.js';
import { Activity, type Task } from '../parts/activity.js';
import { askToDiscard } from '../parts/ask.js';
import { button, card, fileButton, hint, stack } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { PhysiolensElement, sharedWorker } from '../parts/element.js';
import { Analysis, type Measured } from './analysis.js';
import { CameraSource } from './camera-source.js';
import { EntryList } from './entry-list.js';
import { entryOf, type Entry } from './entry.js';
import { readArchive, tracesOf } from './measuring.js';
import type { SourceContext, TraceSource } from './source.js';
import { tableSource } from './table-source.js';
import { filmedSource, videoSource } from './video-source.js';
import { VIDEO_ENDINGS } from '../../../media/video/file-names.js';

const ENDINGS = [
  'video/*',
  ...[...VIDEO_ENDINGS, 'npz', 'csv', 'tsv', 'txt', 'xlsx'].map((ending) => `.${ending}`),
].join();
const UNDER_WAY = 'the measurement that is under way';

const isIrreplaceable = ({ kind, isSaved }: Entry): boolean => kind === 'camera' && !isSaved;

/**
 * `<physiolens-crt>`: measures capillary refill time from files or a camera. It raises `physiolens-result` whenever
 * `result` changes, and `physiolens-error` with each error that it shows.
 */
export class CrtPanel extends PhysiolensElement {
  readonly #failed = (error: unknown): void => this.emit('error', error);
  readonly #activity = new Activity(this.#failed);
  readonly #analysis = new Analysis((outcome) => {
    this.#source?.follow?.(outcome);
    this.emit('result', outcome?.result ?? null);
  }, this.#failed);
  readonly #list: EntryList = new EntryList({
    keeper: () => this.keeper,
    settings: () => this.#analysis.settings,
    show: async (entry) => (await this.#mayLeave()) && this.#show(entry),
    remove: (entry) => this.#remove(entry),
    measured: (entry) =>
      entry === this.#list.current && entry.fitted && this.#analysis.showFitted(this.#measuredOf(entry), entry.fitted),
    failed: this.#failed,
  });
  readonly #name = h('p', { class: 'name' });
  readonly #body = h('div', { class: 'columns', hidden: '' });
  #source: TraceSource | undefined;
  #clip: InWorker<Clip> | undefined;

  constructor() {
    super();
    const open = fileButton('Open a file', ENDINGS, (files) => this.take(files));
    open.querySelector('input')?.toggleAttribute('multiple', true);
    const camera = button('Use a camera', async () => (await this.#mayLeave()) && this.#startCamera());
    this.show(this.#name, [open, camera], this.#activity.element, this.#list.element, this.#body);
  }

  /** The result on show. */
  get result(): CrtResult | undefined {
    return this.#analysis.result;
  }

  /**
   * Opens a video, a pyCRT archive (`.npz`) or a table (`.csv`, `.tsv`, `.txt`, `.xlsx`), in place of all that is open. A
   * failure is shown, not thrown.
   */
  open(source: Source): Promise<void> {
    this.close();
    return this.#show(this.#list.add(entryOf(source, this.#list.nextId)));
  }

  /** Turns a camera on, for which the browser may ask the user. A failure is shown, not thrown. */
  useCamera(): Promise<void> {
    this.close();
    return this.#startCamera();
  }

  close(): void {
    this.#list.clear();
    this.#leave('');
  }

  /**
   * Adds what a user dropped or chose to the list. Several files are measured at once.
   * @internal
   */
  async take(files: readonly File[]): Promise<void> {
    if (!(await this.#mayLeave())) return;
    const entries = files.map((file) => this.#list.add(entryOf(file, this.#list.nextId)));
    await this.#show(entries[0], entries.length === 1);
    if (entries.length > 1) await this.#list.measure(entries.filter(({ fitted }) => !fitted));
  }

  /** @internal */
  async restore(parts: Readonly<Record<string, unknown>>): Promise<void> {
    const entry = this.#list.restore(parts);
    if (entry) await this.#show(entry);
  }

  /** @internal */
  override unsaved(): string[] {
    const { entries } = this.#list;
    const filmed = entries.filter(isIrreplaceable).map(({ name }) => `the measurement ${name}`);
    const results = entries.filter(({ kind, fitted, isSaved }) => kind !== 'camera' && fitted && !isSaved);
    return [...(this.isBusy() ? [UNDER_WAY] : []), ...filmed, ...(results.length > 1 ? ['the table of results'] : [])];
  }

  /** @internal */
  override isBusy(): boolean {
    return this.#source instanceof CameraSource && this.#source.isMeasuring;
  }

  /** @internal */
  override press(event: KeyboardEvent): void {
    this.#source?.press?.(event);
  }

  /** Whether the user may go on to something else. All but a measurement that is under way stays in the list. */
  async #mayLeave(): Promise<boolean> {
    await this.whenRestored;
    return !this.isBusy() || askToDiscard(this.shadowRoot as ShadowRoot, [UNDER_WAY]);
  }

  async #remove(entry: Entry): Promise<void> {
    const loss = [`the measurement ${entry.name}`];
    if (isIrreplaceable(entry) && !(await askToDiscard(this.shadowRoot as ShadowRoot, loss))) return;
    const wasShown = entry === this.#list.current;
    this.#list.remove(entry);
    const next = this.#list.entries.at(-1);
    if (!wasShown) return;
    if (this.#source instanceof CameraSource) this.#analysis.clear();
    else if (next) await this.#show(next);
    else this.#leave('');
  }

  #leave(name: string): void {
    this.#activity.cancel();
    this.#source?.close();
    this.#source = this.#clip = undefined;
    this.#analysis.clear();
    this.#name.textContent = name;
    fill(this.#body).hidden = true;
    this.toggleAttribute('active', this.#list.entries.length > 0);
  }

  #startCamera(): Promise<void> {
    this.#leave('Camera');
    this.#list.current = undefined;
    return this.#activity.run('Starting the camera', async ({ signal }) => {
      const camera = new CameraSource(this.#contextOf(undefined), () => (this.#list.current = undefined));
      await camera.start(signal);
      this.#layOut(camera);
    });
  }

  /** With `dropIfBad`, a file that does not open, and never did, leaves the list. */
  #show(entry: Entry, dropIfBad = true): Promise<void> {
    this.#leave(entry.name);
    this.#list.current = entry;
    return this.#activity.run('Opening', async (task) => {
      try {
        await this.#present(entry, task);
      } catch (error) {
        const isBad = !task.signal.aborted && !this.#source && !entry.fitted && entry.problem === undefined;
        if (isBad && dropIfBad) this.#list.remove(entry);
        this.toggleAttribute('active', this.#list.entries.length > 0);
        throw error;
      }
    });
  }

  async #present(entry: Entry, task: Task): Promise<void> {
    const [{ kind, source, name }, context] = [entry, this.#contextOf(entry)];
    if (!source) {
      const missing = hint(`The browser has no copy of ${name}. Open it again to go on.`);
      this.#layOut(kind === 'camera' ? undefined : { element: card('File', missing), close: () => undefined });
    } else if (kind === 'archive') {
      const fitted = entry.fitted ?? (await readArchive(source));
      task.signal.throwIfAborted();
      this.#list.update(entry, { fitted });
      this.#layOut(undefined);
    } else if (kind === 'table') {
      const table = tableSource(source, name, context, entry.table);
      this.#layOut(table);
      if (!entry.fitted) return table.read(task);
    } else {
      const worker = await sharedWorker();
      const clip = await worker.video.open(source, task);
      if (task.signal.aborted) return clip.close();
      this.#clip = clip;
      this.#layOut(kind === 'camera' ? filmedSource(clip, context) : videoSource(worker, clip, context, entry.video));
    }
    if (entry.fitted) this.#analysis.showFitted(this.#measuredOf(entry), entry.fitted);
  }

  /** Without an entry, each measurement makes a new one. */
  #contextOf(own: Entry | undefined): SourceContext {
    return {
      analysis: this.#analysis,
      activity: this.#activity,
      measured: (traces, facts) => {
        const entry = own ?? this.#list.add({ id: this.#list.nextId, name: '', kind: 'camera', ...facts });
        this.#list.current = entry;
        return this.#analysis.show(this.#measuredOf(entry, facts), traces);
      },
    };
  }

  /** `facts` say how the traces were read, and go into the entry together with their fit. */
  #measuredOf(entry: Entry, facts: Partial<Entry> = {}): Measured {
    return {
      name: entry.name,
      video: entry.kind === 'camera' ? (entry.source as Blob | undefined) : undefined,
      clip: this.#clip,
      traces: (task) => tracesOf(entry, task),
      changed: (fitted) => this.#list.update(entry, { ...facts, fitted, problem: undefined, isSaved: false }),
      saved: () => this.#list.update(entry, { isSaved: true }),
    };
  }

  #layOut(source: TraceSource | undefined): void {
    this.#source = source;
    const { traceCard, resultCard, settingsCard } = this.#analysis;
    // Beside a picture, the trace goes where it can be watched while measuring.
    const output = stack(resultCard, source && traceCard);
    fill(this.#body, stack(source?.element ?? traceCard, settingsCard), output).hidden = false;
    this.toggleAttribute('active', true);
  }
}
