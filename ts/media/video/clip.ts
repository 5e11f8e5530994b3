import { asyncDispose } from '../../runtime/dispose.js';
import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { finiteNumber, numberWhere, readOptions, wholeNumber, type Rules } from '../../runtime/options.js';
import { startTask, taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import type { ColorMatrix, ColorRange } from '../picture/colour.js';
import { describeOrientation, displayedSize, orient } from '../picture/orientation.js';
import type { PixelFormat } from '../picture/pixel-formats.js';
import { Frame } from './read/frame.js';
import type { Decoder, FrameReader } from './read/frame-reader.js';
import type { FramesOptions, FrameVisitor, VisitOptions } from './read/open-video.js';
import { ORDINARY_TRAITS } from './read/traits.js';
import type { Selection, SpanSelection } from './slice/selection.js';
import { framesWithin, spanRules, type FrameSpan } from './slice/span.js';
import { VideoView } from './slice/view.js';

const framesRules: Rules<FramesOptions & FrameSpan> = {
  start: wholeNumber,
  stop: wholeNumber,
  ...spanRules,
  ...taskRules,
};

/** An open video. Frames are decoded as they are asked for; `close()` releases the file. */
export class Clip {
  /** The path, URL or file name. */
  readonly name: string;
  /**
   * FFmpeg's name, such as `mov` (also MP4), `avi`, `asf` (WMV), `matroska` (also WebM) or `mpegts` (also AVCHD); or
   * `pictures` for a folder, and `tiff` for a stack.
   */
  readonly container: string;
  /** FFmpeg's name, such as `h264`, `hevc` or `wmv2`. */
  readonly codec: string;
  /** As displayed, after rotation. */
  readonly width: number;
  readonly height: number;
  /** The clockwise turn, 0, 90, 180 or 270 degrees, that the file asks for and that frames have had. */
  readonly rotation: number;
  /** Whether frames have also been mirrored left to right, after the turn. */
  readonly mirrored: boolean;
  /** A pixel's width over its height, as displayed. Frames are not stretched to make it 1. */
  readonly pixelAspect: number;
  /** Whether the first frame is woven from two fields that were taken at different times. */
  readonly interlaced: boolean;
  /** How many video tracks the file has. The option `track` chooses among them. */
  readonly videoTracks: number;
  /** How many tracks of sound the file has. They are not read. */
  readonly audioTracks: number;
  /** The turn and mirroring that the stream's own orientation message asks for, where frames have not had them. */
  readonly ignoredOrientation: { readonly rotation: number; readonly mirrored: boolean } | undefined;
  /** How the video stores its pixels. */
  readonly format: PixelFormat;
  readonly colorMatrix: ColorMatrix;
  readonly colorRange: ColorRange;
  readonly frameCount: number;
  /** Each frame's own timestamp in seconds. The first is not always 0. */
  readonly times: Float64Array;
  /** Whether `times` rest on a frame rate of 25 Hz that neither the file nor the option `frameRate` gave. */
  readonly timesAssumed: boolean;
  /** The indices of the frames that the container marks as needing no earlier ones. */
  readonly keyframes: readonly number[];

  readonly #reader: FrameReader;
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  /** @internal */
  constructor(reader: FrameReader) {
    const { info } = reader;
    this.#reader = reader;
    this.name = info.name;
    this.container = info.container;
    this.codec = info.codec;
    ({ width: this.width, height: this.height } = displayedSize(info, info.orientation));
    ({ rotation: this.rotation, mirrored: this.mirrored } = describeOrientation(info.orientation));
    const traits = info.traits ?? ORDINARY_TRAITS;
    this.pixelAspect = traits.pixelAspect;
    this.interlaced = traits.interlaced;
    this.videoTracks = traits.videoTracks;
    this.audioTracks = traits.audioTracks;
    this.ignoredOrientation = traits.ignoredOrientation;
    this.timesAssumed = traits.timesAssumed;
    this.format = info.format;
    this.colorMatrix = info.colorMatrix;
    this.colorRange = info.colorRange;
    this.frameCount = info.times.length;
    this.times = info.times.slice();
    this.keyframes = info.keyframes;
  }

  /** The mean number of frames a second; NaN for a single frame. */
  get frameRate(): number {
    return (this.frameCount - 1) / (this.times[this.frameCount - 1] - this.times[0]);
  }

  /** Seconds from the first frame to the end of the last, which is taken to last as long as the mean frame. */
  get duration(): number {
    return this.frameCount > 1 ? this.frameCount / this.frameRate : 0;
  }

  /** What decodes the frames. It turns to `'wasm'` if the browser or node-av fails on one. */
  get decoder(): Decoder {
    return this.#reader.files?.find(({ decoder = 'wasm' }) => decoder !== 'wasm')?.decoder ?? 'wasm';
  }

  /** What is wrong with the file. Damage inside frames is added as they are read. */
  get warnings(): Warning[] {
    return this.#reader.warnings();
  }

  /** The index of the frame on show at a time in seconds: the last that starts by then, or else the first. */
  indexAt(time: number): number {
    finiteNumber(time, 'time');
    let [low, high] = [0, this.frameCount - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.times[middle] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Any frame, exactly as it is when reached in sequence. A negative index counts from the end. */
  async frame(index: number, options?: Pick<TaskOptions, 'signal'>): Promise<Frame> {
    const { signal } = readOptions('clip.frame', options, { signal: taskRules.signal });
    const count = this.frameCount;
    const inRange = (n: number): boolean => Number.isInteger(n) && n >= -count && n < count;
    const start =
      (numberWhere(`a whole number below ${count}, the frame count`, inRange)(index, 'index') + count) % count;
    for await (const frame of this.frames({ start, stop: start + 1, signal })) return frame;
    throw new PhysiolensError('CORRUPT_FILE', `Frame ${start} of ${this.name} is too damaged to decode.`);
  }

  /** The frames in order, one at a time. Any that are too damaged to decode are left out, with a warning. */
  frames(options?: FramesOptions & FrameSpan): AsyncGenerator<Frame, void> {
    const checked = readOptions('clip.frames', options, framesRules);
    const span = framesWithin(this.#reader.info.times, checked);
    const start = Math.max(span.start, checked.start ?? 0);
    const stop = Math.min(span.stop, checked.stop ?? Infinity);
    return this.visit({ ...checked, start, stop }, async (stored, orientation, index) => {
      return new Frame(await orient(stored, orientation), index, this.#reader.info.times[index]);
    });
  }

  [Symbol.asyncIterator](): AsyncGenerator<Frame, void> {
    return this.frames();
  }

  /** A lazy view of a part of the video, by NumPy's rules along time, y, x and channel. With no selection, all of it. */
  slice(selection?: Selection | SpanSelection): VideoView {
    return new VideoView(this).slice(selection);
  }

  /**
   * Yields what `visitor` makes of each frame, with no pixel copied or turned on the way.
   * @internal
   */
  async *visit<T>(options: VisitOptions, visitor: FrameVisitor<T>): AsyncGenerator<T, void> {
    const { start = 0, stop = Infinity, step = 1, signal, lumaOnly } = options;
    const total = Math.max(0, Math.ceil((Math.min(stop, this.frameCount) - start) / step));
    const report = startTask(options, total);
    for (let done = 0; done < total; done++) {
      const index = start + done * step;
      const visited = await this.#inTurn(async () => {
        const stored = await this.#reader.read(index, signal, lumaOnly);
        return stored && { value: await visitor(stored, this.#reader.info.orientation, index) };
      });
      await report(done + 1);
      if (visited) yield visited.value;
    }
  }

  /**
   * What another thread needs to decode the same frames.
   * @internal
   */
  origin(): Pick<FrameReader, 'info' | 'files'> {
    if (this.#closing) throw invalidInput(`${this.name} has been closed.`);
    return { info: this.#reader.info, files: this.#reader.files };
  }

  /** Lets reads that have begun finish, and releases the file. */
  close(): Promise<void> {
    return (this.#closing ??= this.#inTurn(() => this.#reader.close()));
  }

  [asyncDispose](): Promise<void> {
    return this.close();
  }

  /** There is one decoder, so callers take turns. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.#closing) return Promise.reject(invalidInput(`${this.name} has been closed.`));
    const result = this.#queue.then(work);
    this.#queue = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }
}
