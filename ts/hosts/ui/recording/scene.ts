import type { RecordingVideo } from '../../../subpaths/neon.js';
import type { Overlay } from '../../../subpaths/overlay.js';
import type { Stream } from '../../../table/index.js';
import type { InWorker, PhysiolensWorker } from '../../worker/index.js';
import { Activity, type Task } from '../parts/activity.js';
import { card, checkbox, row } from '../parts/controls.js';
import { Player } from '../parts/player.js';
import type { Contents } from './contents.js';

const LABELS = { markers: 'Markers', scanpath: 'Scanpath', gaze: 'Gaze' };
type LayerName = keyof typeof LABELS;

/** The scene video under its overlays. Each is computed when it is first turned on. */
export class Scene {
  readonly element: HTMLElement;
  readonly player: Player;
  readonly #activity: Activity;
  readonly #makers: Partial<Record<LayerName, (task: Task) => Promise<InWorker<Overlay>>>>;
  readonly #layers: Partial<Record<LayerName, InWorker<Overlay>>> = {};
  readonly #boxes = new Map<LayerName, ReturnType<typeof checkbox>>();
  readonly #markersOverlay: (markers: Stream) => Promise<InWorker<Overlay>>;
  /** The newest refresh, which alone may untick boxes. */
  #latest: unknown;

  constructor(
    worker: PhysiolensWorker,
    video: InWorker<RecordingVideo>,
    { recording, gaze, fixations }: Contents,
    shown: (index: number) => void,
    failed: (error: unknown) => void,
  ) {
    const { overlay, surface } = worker;
    // Sizes are in the video's pixels, and it is shown smaller than it is.
    const unit = Math.max(1, video.width / 640);
    const style = { lineWidth: 2 * unit, textSize: 12 * unit };
    this.#markersOverlay = (markers) => overlay.detections(video, markers, style);
    this.#makers = {
      gaze: gaze && (() => overlay.gaze(video, gaze)),
      scanpath:
        gaze &&
        fixations &&
        (async (task) =>
          overlay.scanpath(
            video,
            await surface.estimateScanpath(await recording.sceneVideo(task), gaze, { fixations, ...task }),
            {
              ...style,
              circleRadius: 6 * unit,
            },
          )),
      markers: async (task) =>
        this.#markersOverlay(await surface.detectMarkers(await recording.sceneVideo(task), task)),
    };
    for (const name of ['gaze', 'scanpath', 'markers'] as const) {
      if (this.#makers[name])
        this.#boxes.set(
          name,
          checkbox(LABELS[name], name === 'gaze', () => this.refresh()),
        );
    }
    this.#activity = new Activity(failed);
    const drawing = async (index: number): Promise<ReturnType<Overlay['at']>> =>
      (await Promise.all(this.#chosen().flatMap((name) => this.#layers[name]?.at(index) ?? []))).flat();
    this.player = new Player(video, { drawing, shown, failed: (error) => this.#activity.fail(error) });
    const boxes = row(...Array.from(this.#boxes.values(), ({ element }) => element));
    this.element = card('Scene', this.player.stage, this.player.transport, boxes, this.#activity.element);
  }

  /** Computes the overlays that are turned on, and draws the frame again. */
  async refresh(): Promise<void> {
    const missing = this.#chosen().filter((name) => !this.#layers[name]);
    const work = async (task: Task): Promise<void> => {
      try {
        for (const name of missing.toReversed()) this.#layers[name] = await this.#makers[name]?.(task);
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

  /** Shows markers that were detected elsewhere. */
  async showMarkers(markers: Stream): Promise<void> {
    this.#layers.markers = await this.#markersOverlay(markers);
    const box = this.#boxes.get('markers');
    if (box) box.input.checked = true;
    await this.player.redraw();
  }

  close(): void {
    this.#activity.cancel();
    this.player.close();
  }

  /** From the bottom up. */
  #chosen(): LayerName[] {
    return (Object.keys(LABELS) as LayerName[]).filter((name) => this.#boxes.get(name)?.input.checked);
  }
}
