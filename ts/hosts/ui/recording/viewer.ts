import type { FolderSource } from '../../../io/tree/index.js';
import { invalidInput } from '../../../runtime/errors.js';
import { finiteNumber } from '../../../runtime/options.js';
import { NS_PER_S, nearestRow } from '../../../table/timestamps.js';
import type { PhysiolensWorker } from '../../worker/index.js';
import { Activity } from '../parts/activity.js';
import { baseName, card, facts, fileButton, hint, warningList } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { PhysiolensElement, sharedWorker } from '../parts/element.js';
import { TimeChart } from '../parts/time-chart.js';
import { loadContents, type Contents } from './contents.js';
import { EyeCard } from './eye-card.js';
import { Scene } from './scene.js';
import { surfaceCard } from './surface-card.js';
import { tableDownloads } from './table-downloads.js';
import { eventsCard, originOf, timelineOf } from './timeline.js';

function summaryCard(
  { recording, video, gaze, eyeStates, fixations, blinks, events, warnings }: Contents,
  stem: string,
): HTMLElement {
  const entries = {
    Wearer: recording.wearer,
    Started: Number.isNaN(recording.startDate.getTime()) ? undefined : recording.startDate.toLocaleString(),
    Duration: recording.durationS && `${recording.durationS.toFixed(1)} s`,
    'Gaze samples': gaze?.length,
    Fixations: fixations?.length,
    Blinks: blinks?.length,
  };
  return card(
    'Recording',
    facts(
      Object.entries(entries).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)] as const])),
    ),
    !video && hint('There is no scene video to show.'),
    warningList(warnings),
    tableDownloads(stem, { Gaze: gaze, 'Eye states': eyeStates, Fixations: fixations, Blinks: blinks, Events: events }),
  );
}

/**
 * `<physiolens-recording>`: shows an eye-tracking recording. It raises `physiolens-frame` with the `index` and
 * `timestamp` of each frame that it shows, and `physiolens-error` with each error.
 */
export class RecordingViewer extends PhysiolensElement {
  readonly #failed = (error: unknown): void => this.emit('error', error);
  readonly #activity = new Activity(this.#failed);
  readonly #name = h('p', { class: 'name' });
  readonly #body = h('div', { class: 'columns wide', hidden: '' });
  #parts: { close(): unknown }[] = [];
  #scene: Scene | undefined;
  #seek: ((seconds: number) => Promise<void>) | undefined;

  constructor() {
    super();
    const open = (files: File[]): Promise<void> => this.open(files);
    const openers = [fileButton('Open a folder', 'folder', open), fileButton('Open a zip', '.zip', open)];
    this.show(this.#name, openers, this.#activity.element, this.#body);
  }

  /** The index of the scene video's frame on show. */
  get frameIndex(): number | undefined {
    return this.#scene?.player.index;
  }

  /** Opens whatever `neon.open` does. A failure is shown, not thrown. */
  open(source: FolderSource): Promise<void> {
    this.close();
    return this.#activity.run('Opening', async (task) => {
      const worker = await sharedWorker();
      const recording = await worker.neon.open(source, { signal: task.signal });
      const release = (): Promise<void> => recording.close().catch(() => undefined);
      const contents = await loadContents(recording, task).finally(() => task.signal.aborted && void release());
      task.signal.throwIfAborted();
      this.#parts.push({ close: release });
      const files = Array.isArray(source) || source instanceof FileList ? Array.from(source as File[]) : [];
      this.#layOut(
        worker,
        contents,
        files.find(({ name }) => /^layout\.csv$/i.test(baseName(name))),
      );
      await this.#scene?.refresh();
    });
  }

  /** Shows the frame that is nearest to a time, in seconds from the scene video's first. */
  async seek(seconds: number): Promise<void> {
    if (!this.#seek) throw invalidInput('The viewer has no scene video open.');
    await this.#seek(finiteNumber(seconds, 'seconds'));
  }

  close(): void {
    this.#activity.cancel();
    for (const part of this.#parts.splice(0).reverse()) part.close();
    this.#scene = this.#seek = undefined;
    this.#name.textContent = '';
    fill(this.#body).hidden = true;
    this.toggleAttribute('active', false);
  }

  #layOut(worker: PhysiolensWorker, contents: Contents, layout: File | undefined): void {
    const [{ recording, video, gaze, fixations }, origin, failed] = [contents, originOf(contents), this.#failed];
    const stem = (this.#name.textContent = baseName(recording.name).replace(/^the chosen files$/, 'Recording'));
    const timeline = new TimeChart('Pupil diameter and events over time', 130, ([time]) => void this.#seek?.(time));
    timeline.show(timelineOf(contents));
    const eye = new EyeCard(worker, contents, stem, failed);
    this.#parts.push(eye);
    let surface: ReturnType<typeof surfaceCard> | undefined;
    if (video) {
      const shown = (index: number): void => {
        timeline.setCursors([video.times[index]]);
        this.emit('frame', { index, timestamp: video.timestamps[index] });
      };
      const scene = (this.#scene = new Scene(worker, video, contents, shown, failed));
      this.#seek = (seconds) =>
        scene.player.seek(nearestRow(video.timestamps, origin + BigInt(Math.round(seconds * NS_PER_S))));
      surface =
        gaze &&
        surfaceCard({
          worker,
          stem,
          video: () => recording.sceneVideo(),
          gaze,
          fixations,
          layout,
          failed,
          mapped: async (result) => {
            eye.mapped = result;
            if (result.markers) await scene.showMarkers(result.markers);
          },
        });
      this.#parts.push(scene, ...(surface ? [surface] : []));
    }
    const main = h('div', { class: 'stack' }, this.#scene?.element, card('Timeline', timeline.element), eye.element);
    const side = h(
      'div',
      { class: 'stack' },
      summaryCard(contents, stem),
      surface?.element,
      eventsCard(contents, this.#seek),
    );
    fill(this.#body, main, side).hidden = false;
    this.toggleAttribute('active', true);
  }
}
