import type { MappedSurface } from '../../../subpaths/surface.js';
import { nearestRow } from '../../../table/timestamps.js';
import type { Activity, Task } from '../parts/activity.js';
import { stack } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import type { FrameDetail } from '../parts/events.js';
import { AreasCard } from './areas-card.js';
import { loadContents, type Contents } from './contents.js';
import { activityIn, type RecordingContext } from './context.js';
import { EditsCard } from './edits-card.js';
import { EyeCard } from './eye-card.js';
import { Scene } from './scene.js';
import { summaryCard } from './summary-card.js';
import { SurfaceCard } from './surface-card.js';
import { Timeline } from './timeline.js';
import { editsOf, keyOf } from './work.js';

/** One recording with all its cards. The timeline shows it as it was recorded, and the others as its edits leave it. */
export class RecordingView {
  readonly element: HTMLElement;
  readonly scene: Scene | undefined;
  readonly edits: EditsCard;
  /** Resolves when the first frame is on show. */
  readonly ready: Promise<void>;
  readonly #context: RecordingContext;
  readonly #recorded: Contents;
  readonly #timeline: Timeline;
  readonly #surface: SurfaceCard;
  readonly #areas: AreasCard;
  readonly #activity: Activity;
  readonly #summary = stack();
  readonly #measures = stack();
  #eye: EyeCard | undefined;
  #contents: Contents | undefined;
  #mapped: MappedSurface | undefined;
  #editsKey: string | undefined;
  #gazeKey: string | undefined;

  constructor(
    context: RecordingContext,
    recorded: Contents,
    layout: File | undefined,
    shown: (frame: FrameDetail) => void,
  ) {
    const { video } = recorded;
    this.#context = context;
    this.#recorded = recorded;
    this.#activity = activityIn(context);
    const seek = (seconds: number): Promise<void> => this.seek(seconds);
    this.#timeline = new Timeline(recorded, context.stem, seek);
    const frameShown = (index: number): void => {
      if (!video) return;
      this.#timeline.showTime(video.times[index]);
      this.#surface.draft?.showFrame();
      shown({ index, timestamp: video.timestamps[index] });
    };
    const scene = (this.scene = video && new Scene(context, video, frameShown, () => this.#part()));
    this.edits = new EditsCard(context, recorded, this.#timeline, seek);
    this.#areas = new AreasCard(context, () => scene?.player.index);
    this.#surface = new SurfaceCard(context, {
      scene: scene && { video, player: scene.player },
      layout,
      mapped: (mapped) => this.#showMapped(mapped),
    });
    const main = stack(scene?.element, this.#timeline.element, this.#areas.element);
    const side = stack(
      this.#activity.element,
      this.#summary,
      this.#surface.element,
      this.edits.element,
      this.#measures,
    );
    this.element = h('div', { class: 'columns wide' }, main, side);
    this.ready = this.#follow();
    context.desk.watch(context.closed, () => void this.#follow());
    context.closed.addEventListener('abort', () => {
      this.#eye?.close();
      for (const contents of [this.#contents, recorded]) contents?.recording.close().catch(() => undefined);
    });
  }

  /** To the frame that is nearest to a time on show. Without a video, only the timeline's cursor moves. */
  async seek(seconds: number): Promise<void> {
    const { video } = this.#recorded;
    if (video) await this.scene?.player.seek(nearestRow(video.timestamps, this.#timeline.timestampAt(seconds)));
    else this.#timeline.showTime(seconds);
  }

  press(event: KeyboardEvent): void {
    this.scene?.player.press(event);
    this.#timeline.press(event);
  }

  /** The part to analyse, in seconds from the first frame. */
  #part(): { fromS?: number; toS?: number } {
    const { fromS, toS } = editsOf(this.#context.desk.work, this.#context.name);
    const onShow = (end: number | undefined): number | undefined =>
      end === undefined ? undefined : Math.max(this.#timeline.fromRecording(end), 0);
    return { fromS: onShow(fromS), toS: onShow(toS) };
  }

  #showMapped(mapped: MappedSurface | undefined): void {
    if (mapped !== this.#mapped) {
      this.#timeline.showLocated(mapped?.homographies);
      void this.scene?.showSurface(mapped);
    }
    this.#mapped = mapped;
    if (this.#eye) this.#eye.gaze = mapped?.gaze;
    this.#areas.showGaze(this.#contents, mapped);
  }

  /** Applies the edits. Only a new part or offset changes the gaze, and has it mapped again. */
  async #follow(): Promise<void> {
    const edits = editsOf(this.#context.desk.work, this.#context.name);
    if (keyOf(edits) === this.#editsKey) return;
    this.#editsKey = keyOf(edits);
    const gazeKey = keyOf([edits.fromS, edits.toS, edits.gazeOffsetPx]);
    if (gazeKey !== this.#gazeKey) this.#forgetGaze();
    this.#gazeKey = gazeKey;
    await this.#activity.run(undefined, (task) =>
      this.#load(task).catch(async (error: unknown) => {
        if (task.signal.aborted) return;
        this.#forgetGaze();
        for (const place of [this.#summary, this.#measures]) fill(place);
        await this.scene?.showGaze({ recording: this.#recorded.recording, warnings: [] });
        throw error;
      }),
    );
  }

  #forgetGaze(): void {
    const old = this.#contents?.recording;
    this.#contents = undefined;
    this.#eye?.close();
    for (const place of [this.#summary, this.#measures]) place.inert = true;
    this.#surface.showGaze(undefined);
    if (old !== this.#recorded.recording) old?.close().catch(() => undefined);
  }

  async #load(task: Task): Promise<void> {
    const [context, recorded, known] = [this.#context, this.#recorded, this.#contents];
    const edits = editsOf(context.desk.work, context.name);
    const recording = edits.name === undefined ? recorded.recording : await recorded.recording.withEdits(edits);
    let contents = recording === recorded.recording ? recorded : known;
    if (known) {
      const events = recording.contents.includes('events') ? await recording.events(task) : undefined;
      contents = { ...known, events };
    }
    contents ??= await editedContents(recording, recorded, task);
    task.signal.throwIfAborted();
    this.#contents = known ?? contents;
    this.#eye?.close();
    this.#eye = new EyeCard(context, contents);
    this.#eye.gaze = this.#mapped?.gaze;
    fill(this.#summary, summaryCard(context, contents)).inert = false;
    fill(this.#measures, this.#eye.element).inert = false;
    if (known) return;
    this.#surface.showGaze(contents);
    await this.scene?.showGaze(contents);
  }
}

/** What cannot be read of a recording is a warning, but edits that cannot be applied to its gaze are an error. */
async function editedContents(recording: Contents['recording'], recorded: Contents, task: Task): Promise<Contents> {
  const contents = await loadContents(recording, task, recorded);
  if (recorded.gaze && !contents.gaze) await recording.gaze(task);
  return contents;
}
