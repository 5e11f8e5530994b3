import { recordingOfResult } from '../../../crt/files/refit.js';
import { MeasuredTrace } from '../../../crt/fit/measured-trace.js';
import type { CrtResult } from '../../../crt/fit/result.js';
import { isRemoteSource } from '../../../io/http/remote.js';
import type { Source } from '../../../io/source.js';
import { Activity, type Task } from '../parts/activity.js';
import { baseName, button, fileButton } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { PhysiolensElement, sharedWorker } from '../parts/element.js';
import { Analysis, type Measured } from './analysis.js';
import { CameraSource } from './camera-source.js';
import type { TraceSource } from './source.js';
import { tableSource } from './table-source.js';
import { videoSource } from './video-source.js';

const ENDINGS = 'video/*,.mp4,.mov,.avi,.wmv,.mkv,.webm,.npz,.csv,.tsv,.txt,.xlsx';

function nameOf(source: Source): string {
  if (isRemoteSource(source)) return nameOf(source.url);
  if (source instanceof File) return baseName(source.name);
  return typeof source === 'string' || source instanceof URL ? baseName(String(source).split(/[?#]/)[0]) : 'video';
}

async function readArchive(source: Source): Promise<Omit<Measured, 'name'>> {
  const stored = await (await sharedWorker()).crt.load(source);
  return { stored, traces: [new MeasuredTrace(recordingOfResult(stored), stored.channel)] };
}

/**
 * `<physiolens-crt>`: measures capillary refill time from a file or a camera. It raises `physiolens-result` whenever
 * `result` changes, and `physiolens-error` with each error that it shows.
 */
export class CrtPanel extends PhysiolensElement {
  readonly #activity = new Activity((error) => this.emit('error', error));
  readonly #analysis = new Analysis(
    (outcome) => {
      if (outcome) this.#source?.follow?.(outcome);
      this.emit('result', outcome?.result ?? null);
    },
    (error) => this.emit('error', error),
  );
  readonly #name = h('p', { class: 'name' });
  readonly #body = h('div', { class: 'columns', hidden: '' });
  #source: TraceSource | undefined;

  constructor() {
    super();
    const open = fileButton('Open a file', ENDINGS, ([file]) => this.open(file));
    this.show(this.#name, [open, button('Use a camera', () => this.useCamera())], this.#activity.element, this.#body);
  }

  /** The result on show. */
  get result(): CrtResult | undefined {
    return this.#analysis.result;
  }

  /** Opens a video, a pyCRT archive (`.npz`) or a table (`.csv`, `.tsv`, `.txt`, `.xlsx`). A failure is shown, not thrown. */
  open(source: Source): Promise<void> {
    const name = nameOf(source);
    return this.#begin(name, 'Opening', async (task) => {
      const context = { analysis: this.#analysis, activity: this.#activity };
      if (/\.npz$/i.test(name)) {
        const measured = await readArchive(source);
        task.signal.throwIfAborted();
        this.#layOut(undefined);
        await this.#analysis.show({ name, ...measured });
      } else if (/\.(csv|tsv|txt|xlsx)$/i.test(name)) {
        const table = tableSource(source, name, context);
        this.#layOut(table);
        await table.read(task);
      } else {
        const worker = await sharedWorker();
        const clip = await worker.video.open(source, task);
        if (task.signal.aborted) await clip.close();
        else this.#layOut(videoSource(worker, clip, name, context));
      }
    });
  }

  /** Turns a camera on, for which the browser may ask the user. A failure is shown, not thrown. */
  useCamera(): Promise<void> {
    return this.#begin('Camera', 'Starting the camera', async ({ signal }) => {
      const camera = new CameraSource({ analysis: this.#analysis, activity: this.#activity });
      await camera.start(signal);
      this.#layOut(camera);
    });
  }

  close(): void {
    this.#activity.cancel();
    this.#analysis.clear();
    this.#source?.close();
    this.#source = undefined;
    this.#name.textContent = '';
    fill(this.#body).hidden = true;
    this.toggleAttribute('active', false);
  }

  #begin(name: string, label: string, work: (task: Task) => Promise<void>): Promise<void> {
    this.close();
    this.#name.textContent = name;
    return this.#activity.run(label, work);
  }

  #layOut(source: TraceSource | undefined): void {
    this.#source = source;
    const { traceCard, resultCard, settingsCard } = this.#analysis;
    // Beside a picture, the trace goes where it can be watched while measuring.
    const output = h('div', { class: 'stack' }, resultCard, source && traceCard);
    fill(this.#body, h('div', { class: 'stack' }, source?.element ?? traceCard, settingsCard), output).hidden = false;
    this.toggleAttribute('active', true);
  }
}
