import type { FolderSource } from '../../../io/tree/index.js';
import { invalidInput, type Warning } from '../../../runtime/errors.js';
import { finiteNumber } from '../../../runtime/options.js';
import { namesOf } from '../../../tracking/study/members.js';
import { Activity, type Task } from '../parts/activity.js';
import { baseName, button, fileButton, row, stack, warningList } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { PhysiolensElement, sharedWorker } from '../parts/element.js';
import { signatureOf, type Kept } from '../parts/keeper.js';
import { isTyping } from '../parts/keys.js';
import type { ProjectContext } from './context.js';
import { Desk, type DeskState } from './desk.js';
import { Project, type Place } from './project.js';
import { sideKindOf, takeSideFile, type SideKind } from './side-files.js';
import type { KeptStudy } from './study-card.js';

/** The parts in which the viewer's work is kept. */
export interface KeptProject {
  /** With the signature of the files that the work is about. */
  readonly desk: DeskState & { readonly signature: string };
  readonly place: Place;
  readonly study: KeptStudy;
}

type Opened = Pick<ProjectContext, 'worker' | 'source' | 'dataset'>;

/** A playing video moves all the time, so its place is kept only once it rests. */
const REST_MS = 300;
/** These show that loose files are a recording's own, among which nothing is taken for a layout or a picture. */
const OF_A_RECORDING = /^(info\.(player\.)?json|(export_)?info\.csv|enrichment_info\.txt|gaze(_positions)?\.csv)$/i;

async function openSource(source: FolderSource, { signal }: Task): Promise<Opened> {
  const worker = await sharedWorker();
  const dataset = await worker.neon.openDataset(source, { signal });
  signal.throwIfAborted();
  return { worker, source, dataset };
}

/** Parts the files of recordings from the loose files that go with them. */
async function sortOut(files: readonly File[]): Promise<{ recordings: File[]; others: [SideKind, File][] }> {
  const isLoose = ({ name, webkitRelativePath }: File): boolean => !(webkitRelativePath || name).includes('/');
  if (files.some((file) => isLoose(file) && OF_A_RECORDING.test(file.name)))
    return { recordings: [...files], others: [] };
  const kinds = await Promise.all(files.map(async (file) => (isLoose(file) ? sideKindOf(file) : undefined)));
  // A stored file forgets its folder, unless that is in its name.
  const withPath = (file: File): File =>
    file.webkitRelativePath ? new File([file], file.webkitRelativePath, { lastModified: file.lastModified }) : file;
  return {
    recordings: files.filter((_, i) => !kinds[i]).map(withPath),
    others: kinds.flatMap((kind, i) => (kind ? [[kind, files[i]]] : [])),
  };
}

/**
 * `<physiolens-recording>`: shows an eye-tracking recording, or a project of several, and analyses it. It raises
 * `physiolens-frame` with the `index` and `timestamp` of each frame that it shows, and `physiolens-error` with each error.
 */
export class RecordingViewer extends PhysiolensElement {
  readonly #failed = (error: unknown): void => this.emit('error', error);
  readonly #activity = new Activity(this.#failed);
  readonly #name = h('p', { class: 'name' });
  readonly #undo = button('Undo', () => this.#desk.undo());
  readonly #redo = button('Redo', () => this.#desk.redo());
  readonly #history = Object.assign(row(this.#undo, this.#redo), { hidden: true });
  readonly #notes = stack();
  readonly #body = stack();
  #desk = new Desk();
  /** What goes with the desk, also while its files are not open. */
  #kept: { signature?: string; place?: Place; study?: KeptStudy } = {};
  #project: Project | undefined;
  #closed = new AbortController();
  #resting: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    super();
    const take = (files: File[]): Promise<void> => this.take(files);
    const zips = fileButton('Open a zip', '.zip', take);
    zips.querySelector('input')?.toggleAttribute('multiple', true);
    const openers = [fileButton('Open a folder', 'folder', take), zips, this.#history];
    this.show(this.#name, openers, this.#activity.element, this.#notes, this.#body);
  }

  /** The index of the scene video's frame on show. */
  get frameIndex(): number | undefined {
    return this.#project?.view?.scene?.player.index;
  }

  /** Opens whatever `neon.openDataset` does. A failure is shown, not thrown. */
  open(source: FolderSource): Promise<void> {
    this.close();
    return this.#activity.run('Opening', async (task) => this.#layOut(await openSource(source, task)));
  }

  /** Shows the frame that is nearest to a time, in seconds from the scene video's first. */
  async seek(seconds: number): Promise<void> {
    const view = this.#project?.view;
    if (!view?.scene) throw invalidInput('The viewer has no scene video open.');
    await view.seek(finiteNumber(seconds, 'seconds'));
  }

  close(): void {
    this.#activity.cancel();
    this.#closeProject();
    this.#desk = new Desk();
    this.#kept = {};
  }

  /**
   * Takes what a user dropped or chose. What is open stays until the new files have proved to be recordings, and the
   * user has agreed to lose what is not saved.
   * @internal
   */
  async take(files: readonly File[]): Promise<void> {
    await this.whenRestored;
    await this.#activity.run('Opening', async (task) => {
      fill(this.#notes);
      const { recordings, others } = await sortOut(files);
      if (recordings.length > 0 && !(await this.#replace(recordings, task))) return;
      const warnings: Warning[] = [];
      for (const [kind, file] of others) {
        if (!this.#project) throw invalidInput(`${file.name} goes with recordings. Open those first.`);
        warnings.push(...(await takeSideFile(this.#project.context, kind, file)));
      }
      fill(this.#notes, warningList(warnings));
    });
  }

  /**
   * Goes on from what was kept. Where the files were not, the work waits for them to be opened again.
   * @internal
   */
  async restore({ files, desk, place, study }: Kept<KeptProject>): Promise<void> {
    if (!desk) return;
    const { signature, ...state } = desk;
    this.#desk = new Desk(state);
    this.#kept = { signature, place, study };
    if (files && signatureOf(files) === signature)
      return this.#activity.run('Restoring your work', async (task) => this.#layOut(await openSource(files, task)));
    const first = signature.split('\n', 1)[0].replace(/\/.*| \d+$/, '');
    const message = `Your work on ${first} is kept, but the browser has no copy of its files. Open them again to go on.`;
    fill(this.#notes, h('p', { class: 'warnings', role: 'status' }, message));
  }

  /** @internal */
  override unsaved(): string[] {
    return this.#desk.unsaved();
  }

  /** @internal */
  override press(event: KeyboardEvent): void {
    const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : '';
    if (this.#project && ['z', 'y'].includes(key) && !event.defaultPrevented && !isTyping(event)) {
      event.preventDefault();
      (key === 'y' || event.shiftKey ? this.#redo : this.#undo).click();
    }
    this.#project?.view?.press(event);
  }

  /** The same files keep their work. */
  async #replace(files: File[], task: Task): Promise<boolean> {
    const [opened, signature] = [await openSource(files, task), signatureOf(files)];
    if (signature !== this.#kept.signature) {
      if (!(await this.mayDiscard())) return false;
      task.signal.throwIfAborted();
      this.#desk = new Desk();
      this.#kept = { signature };
      this.keeper?.forget();
    }
    this.#closeProject();
    const laidOut = this.#layOut(opened);
    this.keeper?.keepFiles(files);
    await laidOut;
    // Off the button that opened it, so that the space bar plays.
    this.#body.closest<HTMLElement>('[tabindex="-1"]')?.focus({ preventScroll: true });
    return true;
  }

  #closeProject(): void {
    this.#closed.abort();
    this.#closed = new AbortController();
    clearTimeout(this.#resting);
    this.#project?.context.dataset.close().catch(() => undefined);
    this.#project = undefined;
    this.#name.textContent = '';
    this.#history.hidden = true;
    for (const place of [this.#notes, this.#body]) fill(place);
    this.toggleAttribute('active', false);
  }

  #moved(place: Place): void {
    this.#kept.place = place;
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => this.keeper?.keep('place', place), REST_MS);
  }

  async #layOut(opened: Opened): Promise<void> {
    const [{ dataset, source }, desk, closed] = [opened, this.#desk, this.#closed.signal];
    const files = Array.isArray(source) || source instanceof FileList ? Array.from(source as File[]) : [];
    const isSingle = dataset.length === 1;
    const folders = new Set(files.map(({ name }) => name.split('/')[0]));
    const named = isSingle ? dataset.recordings[0].name : folders.size === 1 ? [...folders][0] : dataset.name;
    const stem = baseName(named).replace(/^the chosen files$/, isSingle ? 'Recording' : 'Project');
    const context = { ...opened, names: namesOf(dataset), desk, stem, closed, failed: this.#failed };
    const project = new Project(context, {
      layout: files.find(({ name }) => /^layout\.csv$/i.test(baseName(name))),
      study: this.#kept.study,
      studied: (study) => this.keeper?.keep('study', (this.#kept.study = study)),
      moved: (place, frame) => {
        this.#moved(place);
        if (frame) this.emit('frame', frame);
      },
    });
    desk.watch(closed, () => {
      // A disabled button would lose the focus.
      this.#undo.ariaDisabled = String(!desk.canUndo);
      this.#redo.ariaDisabled = String(!desk.canRedo);
      this.keeper?.keep('desk', { ...desk.state, signature: this.#kept.signature });
      this.keeper?.keep('place', this.#kept.place);
    });
    this.#project = project;
    this.#name.textContent = stem;
    this.#history.hidden = false;
    fill(this.#body, project.element);
    this.toggleAttribute('active', true);
    await project.show(this.#kept.place ?? { recording: 0, frame: 0 });
  }
}
