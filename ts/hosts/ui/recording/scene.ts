import type { RecordingVideo } from '../../../subpaths/neon.js';
import type { Overlay } from '../../../subpaths/overlay.js';
import type { MappedSurface } from '../../../subpaths/surface.js';
import type { InWorker } from '../../worker/index.js';
import type { Activity, Task } from '../parts/activity.js';
import { button, card, checkbox, download, row, stack, warningList } from '../parts/controls.js';
import { fill } from '../parts/dom.js';
import { Player } from '../parts/player.js';
import type { Contents } from './contents.js';
import { activityIn, type RecordingContext } from './context.js';
import { EyeVideos } from './eye-videos.js';

/** From the bottom up. */
const LABELS = { markers: 'Markers', surface: 'Outline', scanpath: 'Scanpath', gaze: 'Gaze' };
type LayerName = keyof typeof LABELS;
const NAMES = Object.keys(LABELS) as LayerName[];

type Maker = (task: Task) => Promise<InWorker<Overlay>>;

/** The scene video under its overlays. Each is computed when it is first turned on. */
export class Scene {
  readonly element: HTMLElement;
  readonly player: Player;
  readonly #context: RecordingContext;
  readonly #video: InWorker<RecordingVideo>;
  readonly #activity: Activity;
  readonly #eyeActivity: Activity;
  readonly #style: { lineWidth: number; textSize: number };
  readonly #makers: Partial<Record<LayerName, Maker>> = {};
  readonly #layers: Partial<Record<LayerName, InWorker<Overlay>>> = {};
  readonly #boxes = new Map(
    NAMES.map((name) => [name, checkbox(LABELS[name], name === 'gaze', () => this.refresh())] as const),
  );
  readonly #eyeBox = checkbox('Eye video', true, () => this.#showEyes());
  readonly #eyePlace = stack();
  readonly #notes = stack();
  #eyes: EyeVideos | undefined;
  /** The newest refresh, which alone may untick boxes. */
  #latest: unknown;

  /** `part` gives the frames to save, in seconds from the first. */
  constructor(
    context: RecordingContext,
    video: InWorker<RecordingVideo>,
    shown: (index: number) => void,
    part: () => { fromS?: number; toS?: number },
  ) {
    this.#context = context;
    this.#video = video;
    this.#activity = activityIn(context);
    this.#eyeActivity = activityIn(context);
    // Sizes are in the video's pixels, and it is shown smaller than it is.
    const unit = Math.max(1, video.width / 640);
    this.#style = { lineWidth: 2 * unit, textSize: 12 * unit };
    this.player = new Player(video, {
      drawing: async (index) => (await Promise.all(this.#overlays().map((layer) => layer.at(index)))).flat(),
      shown: (index) => {
        if (this.#eyeBox.input.checked) this.#eyes?.show(video.timestamps[index]);
        shown(index);
      },
      failed: (error) => this.#activity.fail(error),
    });
    const recording = context.dataset.recordings[context.index];
    const { surface, overlay } = context.worker;
    this.#makers.markers = async (task) =>
      overlay.detections(video, await surface.detectMarkers(await recording.sceneVideo(task), task), this.#style);

    const hasEyes = recording.contents.includes('eyeVideo');
    const saving = activityIn(context);
    const save = button('Save this video', () => saving.run('Writing the video', (task) => this.#save(part(), task)));
    const boxes = [...this.#boxes.values()].reverse().map(({ element }) => element);
    const { stage, transport } = this.player;
    const options = row(...boxes, hasEyes && this.#eyeBox.element, save);
    const activities = [this.#activity, this.#eyeActivity, saving].map(({ element }) => element);
    this.element = card('Scene', stage, this.#eyePlace, transport, options, ...activities, this.#notes);
    if (hasEyes) void this.#showEyes();
    context.closed.addEventListener('abort', () => {
      this.player.close();
      this.#eyes?.close();
    });
  }

  /** Draws this gaze from now on. */
  showGaze({ recording, gaze, fixations }: Contents): Promise<void> {
    const [{ overlay, surface }, video] = [this.#context.worker, this.#video];
    const style = { ...this.#style, circleRadius: 3 * this.#style.lineWidth };
    this.#offer('gaze', gaze && (() => overlay.gaze(video, gaze)));
    const scanpath: Maker | undefined =
      gaze &&
      fixations &&
      (async (task) => {
        const path = await surface.estimateScanpath(await recording.sceneVideo(task), gaze, { fixations, ...task });
        return overlay.scanpath(video, path, style);
      });
    this.#offer('scanpath', scanpath);
    return this.refresh();
  }

  /** Draws the outline of a surface, and the markers that it was found by. */
  showSurface(mapped: MappedSurface | undefined): Promise<void> {
    const [{ overlay }, video, { lineWidth }] = [this.#context.worker, this.#video, this.#style];
    this.#offer(
      'surface',
      mapped && (() => overlay.surface(video, mapped.homographies, mapped.layout, { lineWidth })),
      true,
    );
    const markers = mapped?.layout.markers.length ? mapped.detections : undefined;
    if (markers) this.#offer('markers', () => overlay.detections(video, markers, this.#style), true);
    return this.refresh();
  }

  /** Computes the overlays that are turned on, and draws the frame again. */
  async refresh(): Promise<void> {
    for (const [name, { element }] of this.#boxes) element.hidden = !this.#makers[name];
    const missing = this.#chosen().filter((name) => !this.#layers[name]);
    const work = async (task: Task): Promise<void> => {
      try {
        for (const name of missing.toReversed()) {
          const layer = await this.#makers[name]?.(task);
          task.signal.throwIfAborted();
          this.#layers[name] = layer;
        }
      } finally {
        // A box that stayed ticked after a failure would say that there is nothing to see.
        if (this.#latest === work)
          for (const [name, { input }] of this.#boxes) input.checked &&= Boolean(this.#layers[name]);
      }
    };
    this.#latest = work;
    await this.#activity.run(missing.length > 0 ? 'Reading frames' : undefined, work);
    await this.player.redraw();
  }

  #offer(name: LayerName, maker: Maker | undefined, turnOn = false): void {
    this.#makers[name] = maker;
    this.#layers[name] = undefined;
    const box = this.#boxes.get(name);
    if (box && turnOn) box.input.checked = true;
  }

  #chosen(): LayerName[] {
    return NAMES.filter((name) => this.#makers[name] && this.#boxes.get(name)?.input.checked);
  }

  #overlays(): InWorker<Overlay>[] {
    return this.#chosen()
      .map((name) => this.#layers[name])
      .filter((layer) => layer !== undefined);
  }

  #showEyes(): Promise<void> {
    const { dataset, index } = this.#context;
    return this.#eyeActivity.run(undefined, async (task) => {
      fill(this.#eyePlace);
      if (!this.#eyeBox.input.checked) return;
      this.#eyes ??= await EyeVideos.open(dataset.recordings[index], task, (error) => this.#eyeActivity.fail(error));
      task.signal.throwIfAborted();
      fill(this.#eyePlace, this.#eyes.element);
      this.#eyes.show(this.#video.timestamps[this.player.index]);
    });
  }

  async #save(part: { fromS?: number; toS?: number }, task: Task): Promise<void> {
    const { worker, stem } = this.#context;
    this.player.pause();
    fill(this.#notes);
    const { blob, warnings } = await worker.overlay.encode(this.#video, this.#overlays(), { ...part, ...task });
    task.signal.throwIfAborted();
    download(`${stem}.overlay.mp4`, blob);
    fill(this.#notes, warningList(warnings));
  }
}
