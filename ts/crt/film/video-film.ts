import type { Orientation } from '../../media/picture/orientation.js';
import type { Clip } from '../../media/video/clip.js';
import { runVideoJob, type PoolOptions } from '../../media/video/pool/index.js';
import type { Warning } from '../../runtime/errors.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import { FILM_BYTES, framesBetween, type Film } from './film.js';
import { filmJob } from './film-job.js';
import { bytesOfEach, type Framing, type Miniature } from './miniature.js';

/** Fewer pixels than this are decoded in about the time that workers take to start. */
const PIXELS_WORTH_WORKERS = 1e8;

const LOSSLESS = ['rawvideo', 'ffv1', 'huffyuv', 'ffvhuff', 'utvideo', 'v210', 'qtrle', 'png', 'bmp', 'tiff'];

/** The workers that were asked for, or else none for a small video. */
export const workersFor = (clip: Clip, { workers }: PoolOptions): number | undefined =>
  workers ?? (clip.width * clip.height * clip.frameCount < PIXELS_WORTH_WORKERS ? 0 : undefined);

/** A video that fits in memory as miniatures is decoded once. A longer one is decoded for each reading. */
export class VideoFilm implements Film {
  readonly framing: Framing;
  readonly orientation: Orientation;
  readonly duration: number;
  readonly isCompressed: boolean;
  warnings: readonly Warning[] = [];
  readonly #clip: Clip;
  readonly #frames: readonly Pick<Miniature, 'index' | 'time'>[];
  readonly #options: PoolOptions;
  #all: Miniature[] | undefined;

  /** `times` has each frame's. `onProgress` is told how far into the video the decoding has come, in frames. */
  constructor(clip: Clip, framing: Framing, times: Float64Array, options: PoolOptions) {
    this.framing = framing;
    this.orientation = clip.origin().info.orientation;
    this.duration = times[times.length - 1] - times[0];
    this.isCompressed = !LOSSLESS.includes(clip.codec);
    this.#clip = clip;
    this.#frames = Array.from(times, (time, index) => ({ index, time: time - times[0] }));
    this.#options = options;
  }

  async read(from: number, to: number, rate?: number): Promise<Miniature[]> {
    const most = FILM_BYTES / bytesOfEach(this.framing);
    if (this.#frames.length <= most) {
      this.#all ??= await this.#decode(this.#frames);
      return framesBetween(this.#all, from, to, rate);
    }
    const wanted = framesBetween(this.#frames, from, to, rate);
    const step = Math.ceil(wanted.length / most);
    return wanted.length === 0 ? [] : this.#decode(wanted.filter((_, i) => i % step === 0));
  }

  async #decode(frames: readonly Pick<Miniature, 'index' | 'time'>[]): Promise<Miniature[]> {
    const { signal, onProgress } = this.#options;
    const range = { start: frames[0].index, stop: frames[frames.length - 1].index + 1, step: 1 };
    const input = { framing: this.framing, wanted: new Map(frames.map(({ index, time }) => [index, time])) };
    const { outputs, warnings } = await runVideoJob(filmJob, this.#clip, range, input, {
      workers: workersFor(this.#clip, this.#options),
      signal,
      onProgress: ({ done }) => onProgress?.({ done: range.start + done }),
    });
    this.warnings = mergeWarnings(this.warnings, warnings);
    return outputs.flat();
  }
}
