import { paint } from '../../../media/drawing/canvas.js';
import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { numberWhere, positiveInteger, readOptions, rule, type Rules } from '../../../runtime/options.js';
import { taskRules, throwIfCancelled } from '../../../runtime/tasks/task.js';
import { streamArgument, type Stream } from '../../../table/stream.js';
import { Recording } from '../../../tracking/recording/model/recording.js';
import { gaze as gazeOverlay, gazeRules, type GazeOverlayOptions } from '../../../view/overlay/gaze.js';
import type { Overlay } from '../../../view/overlay/overlay.js';
import type { FrameDetail } from '../parts/events.js';
import { Cover } from './cover.js';
import { frameAt, onPlayersClock, timeOf } from './player-clock.js';
import { Playlist } from './playlist.js';
import { recognise } from './recognise.js';
import { listSceneFiles, type SceneFiles, type Stretch } from './scene-files.js';

/** Options of `gazeOverVideo`. */
export interface GazeOverVideoOptions extends GazeOverlayOptions {
  /** The gaze to draw in place of the recording's own, such as one with its blinks filled. */
  gaze?: Stream;
  /** A canvas that you place yourself. It is given the video's size in pixels. Default: one is laid over the element. */
  canvas?: HTMLCanvasElement;
  /**
   * The number of the part that the element plays, from 1, or a function that is asked whenever it loads a video. Default:
   * the part is recognised by the video's URL or its frames.
   */
  part?: number | (() => number);
  /** Called after each frame's gaze is drawn, with the frame's index and timestamp in the scene video. */
  onFrame?: (frame: FrameDetail) => void;
  /** Called when a video that the element loads later is not the recording's, or cannot be loaded. No gaze is drawn on it. */
  onError?: (error: PhysiolensError) => void;
  /** Stops the loading. */
  signal?: AbortSignal;
}

/** Gaze that follows a video element. */
export interface GazeOverVideo {
  /** It is cleared for each frame. Draw more on it in `onFrame`. */
  readonly canvas: HTMLCanvasElement;
  /** The number of frames in all parts together. */
  readonly frameCount: number;
  /** The index of the frame on show, as in `recording.sceneVideo()`; `undefined` while there is none. */
  readonly frameIndex: number | undefined;
  /** What is in doubt about the gaze and the video's files. */
  readonly warnings: readonly Warning[];
  /** Moves the element to a frame. It changes the part only if the element had no video of its own. */
  showFrame(index: number): Promise<void>;
  /** Stops drawing, and takes away what was added to the page. */
  close(): void;
}

const callback = rule('a function', (value): value is () => never => typeof value === 'function');

const rules: Rules<GazeOverVideoOptions> = {
  ...gazeRules,
  gaze: streamArgument,
  canvas: rule('a canvas element', (value): value is HTMLCanvasElement => value instanceof HTMLCanvasElement),
  part: (value, name) => (typeof value === 'function' ? callback(value, name) : positiveInteger(value, name)),
  onFrame: callback,
  onError: callback,
  signal: taskRules.signal,
};

class Follower implements GazeOverVideo {
  readonly canvas: HTMLCanvasElement;
  readonly frameCount: number;
  readonly warnings: readonly Warning[];
  frameIndex: number | undefined;

  readonly #element: HTMLVideoElement;
  readonly #scene: SceneFiles;
  readonly #overlay: Overlay;
  readonly #options: GazeOverVideoOptions;
  readonly #closing = new AbortController();
  readonly #cover: Cover | undefined;
  readonly #playlist: Playlist | undefined;
  /** What the element has loaded, once that is known. */
  #stretch: Stretch | undefined;
  #recognising: Promise<Stretch> | undefined;
  /** The time of the frame that the element last put on show. */
  #shownTime: number | undefined;
  /** Whether the element has reported a frame since it began to load or to seek. */
  #reported = false;

  constructor(element: HTMLVideoElement, scene: SceneFiles, gaze: Stream, options: GazeOverVideoOptions) {
    const style = Object.fromEntries(Object.entries(options).filter(([name]) => name in gazeRules));
    this.#overlay = gazeOverlay(scene.video, gaze, style);
    this.#element = element;
    this.#scene = scene;
    this.#options = options;
    this.frameCount = scene.video.frameCount;
    this.warnings = [...gaze.warnings, ...scene.video.warnings];
    this.canvas = options.canvas ?? (this.#cover = new Cover(element, this.#closing.signal)).canvas;
    this.canvas.width = scene.video.width;
    this.canvas.height = scene.video.height;
    const hasOwn = element.src || element.currentSrc || element.srcObject || element.querySelector('source');
    this.#playlist = hasOwn ? undefined : new Playlist(element);
  }

  async start(): Promise<void> {
    const element = this.#element;
    const on = (type: keyof HTMLMediaElementEventMap, listener: () => unknown): void =>
      element.addEventListener(type, listener, { signal: this.#closing.signal });
    on('emptied', () => this.#forget());
    on('loadedmetadata', () => this.#reporting(this.#recognise()));
    on('ended', () => this.#reporting(this.#playNextPart()));
    // The element's clock can be a frame off. It stands in only until a frame is reported, as none is out of view.
    on('seeking', () => (this.#reported = false));
    for (const type of ['loadeddata', 'seeked'] as const)
      on(type, () => this.#isUpToDate() || this.#show(element.currentTime));
    this.#watchFrames();
    if (element.readyState >= element.HAVE_CURRENT_DATA) this.#shownTime = element.currentTime;
    if (element.readyState >= element.HAVE_METADATA) await this.#recognise();
    else await this.#playlist?.load(this.#scene.files[0]);
  }

  async showFrame(index: number): Promise<void> {
    const isFrame = (n: number): boolean => Number.isInteger(n) && n >= 0 && n < this.frameCount;
    numberWhere(`a frame's index, from 0 to ${this.frameCount - 1}`, isFrame)(index, 'index');
    throwIfCancelled(this.#closing.signal);
    const holdsIt = ({ first, count }: Stretch): boolean => index >= first && index < first + count;
    const element = this.#element;
    const wasPlaying = !element.paused;
    const file = this.#scene.files.find(holdsIt);
    if (file) await this.#playlist?.load(file);
    if (element.readyState < element.HAVE_METADATA) await this.#next('loadedmetadata');
    const stretch = await (this.#recognising ?? this.#recognise());
    if (!holdsIt(stretch))
      throw invalidInput(`Frame ${index} is in part ${file?.part ?? ''}, which the element has not loaded.`);
    element.currentTime = timeOf(stretch.times, index - stretch.first);
    await this.#next('seeked');
    if (wasPlaying) await this.#play();
  }

  close(): void {
    this.#closing.abort();
    this.#playlist?.close();
    this.#forget();
  }

  /** A frame from before a seek can be reported after the seek has begun. */
  #isUpToDate(): boolean {
    const byClock = this.#indexAt(this.#element.currentTime);
    return this.#reported && (byClock === undefined || Math.abs(byClock - (this.frameIndex ?? Infinity)) <= 1);
  }

  #watchFrames(): void {
    this.#element.requestVideoFrameCallback((_now, { mediaTime }) => {
      if (this.#closing.signal.aborted) return;
      this.#watchFrames();
      this.#reported = true;
      this.#show(mediaTime);
    });
  }

  #recognise(): Promise<Stretch> {
    const find = async (): Promise<Stretch> => {
      const { part } = this.#options;
      const named = typeof part === 'function' ? positiveInteger(part(), 'part') : part;
      const stretch = this.#playlist?.current ?? (await recognise(this.#element, this.#scene, named));
      return { ...stretch, times: await onPlayersClock(stretch.times, this.#element, this.#closing.signal) };
    };
    const recognising: Promise<Stretch> = find().then((stretch) => {
      if (this.#recognising === recognising) {
        this.#stretch = stretch;
        this.#show(this.#shownTime);
      }
      return stretch;
    });
    return (this.#recognising = recognising);
  }

  #forget(): void {
    this.#stretch = undefined;
    this.#recognising = undefined;
    this.#reported = false;
    this.#show(undefined);
  }

  #show(time: number | undefined): void {
    this.#shownTime = time;
    const index = this.#indexAt(time);
    if (index !== undefined) this.#cover?.follow();
    if (index === this.frameIndex) return;
    this.frameIndex = index;
    const context = this.canvas.getContext('2d') as CanvasRenderingContext2D;
    context.clearRect(0, 0, this.canvas.width, this.canvas.height);
    if (index === undefined) return;
    paint(context, this.#overlay.at(index));
    this.#options.onFrame?.({ index, timestamp: this.#scene.video.timestamps[index] });
  }

  #indexAt(time: number | undefined): number | undefined {
    if (!this.#stretch || time === undefined) return undefined;
    const { times, first, count } = this.#stretch;
    const frame = frameAt(times, time);
    return frame < count ? first + frame : undefined;
  }

  async #playNextPart(): Promise<void> {
    const { files } = this.#scene;
    const current = this.#playlist?.current;
    const next = current && files.at(files.indexOf(current) + 1);
    if (!next) return;
    await this.#playlist.load(next);
    await this.#play();
  }

  /** A browser may refuse to play without a click. The element then waits, as it would for any page. */
  #play(): Promise<void> {
    return this.#element.play().catch(() => undefined);
  }

  /** Waits for an event of the element. It rejects if the element fails, or is given another video, or on `close`. */
  #next(type: 'loadedmetadata' | 'seeked'): Promise<void> {
    const waiting = new AbortController();
    const { signal } = waiting;
    const element = this.#element;
    return new Promise<void>((resolve, reject) => {
      const cancel = (): void => reject(new PhysiolensError('CANCELLED', 'The frame is no longer wanted.'));
      const fail = (): void =>
        reject(
          new PhysiolensError(
            'UNSUPPORTED_FORMAT',
            `The element cannot play its video: ${element.error?.message ?? ''}`,
          ),
        );
      if (element.error) fail();
      element.addEventListener(type, () => resolve(), { signal });
      element.addEventListener('error', fail, { signal });
      if (type === 'seeked') element.addEventListener('emptied', cancel, { signal });
      this.#closing.signal.addEventListener('abort', cancel, { signal });
    }).finally(() => waiting.abort());
  }

  #reporting(work: Promise<unknown>): void {
    work.catch((error: unknown) => {
      if (!this.#closing.signal.aborted) this.#options.onError?.(error as PhysiolensError);
    });
  }
}

/**
 * Draws a recording's gaze over a `<video>` of your own, on whichever frame it shows. An element that has no video is
 * given the recording's, and plays its parts one after another. Otherwise it may play any part, a copy of one with the
 * same frames, or all parts joined. The codec module is not loaded for an ordinary MP4.
 */
export async function gazeOverVideo(
  element: HTMLVideoElement,
  recording: Recording,
  options?: GazeOverVideoOptions,
): Promise<GazeOverVideo> {
  if (typeof HTMLVideoElement !== 'function' || !('requestVideoFrameCallback' in HTMLVideoElement.prototype)) {
    throw new PhysiolensError(
      'UNSUPPORTED_ENVIRONMENT',
      'gazeOverVideo needs a browser with requestVideoFrameCallback.',
    );
  }
  if (!(element instanceof HTMLVideoElement))
    throw invalidInput(`element must be a <video> element, not ${describeValue(element)}.`);
  if (!(recording instanceof Recording))
    throw invalidInput(`recording must be one that neon.open gave on this thread, not ${describeValue(recording)}.`);
  const checked = readOptions('gazeOverVideo', options, rules);
  const { signal } = checked;
  throwIfCancelled(signal);
  const [scene, gaze] = await Promise.all([
    listSceneFiles(recording, signal),
    checked.gaze ?? recording.gaze({ signal }),
  ]);
  throwIfCancelled(signal);
  const follower = new Follower(element, scene, gaze, checked);
  try {
    await follower.start();
    return follower;
  } catch (error) {
    follower.close();
    throw error;
  }
}
