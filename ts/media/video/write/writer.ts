import { platform } from '#platform';
import { outputPath, saveRules, type SaveOptions } from '../../../io/output.js';
import { asyncDispose } from '../../../runtime/dispose.js';
import { invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { numberWhere, oneOf, readOptions, type Rules } from '../../../runtime/options.js';
import type { PendingFile } from '../../../runtime/platform/platform.js';
import { readPicture, type PictureInput } from '../../picture/picture.js';
import { qualityRule } from '../../picture/quality.js';
import type { Size } from '../../picture/region.js';
import { toYuv } from '../../picture/to-yuv.js';
import { MemoryFile } from './memory-file.js';
import { openMpeg4Track } from './mpeg4-track.js';
import { TICKS_PER_SECOND, type Track, type TrackSettings, type VideoCodec } from './track.js';

/** How video is compressed. */
export interface EncodingOptions {
  /** `'auto'` is H.264 where WebCodecs or node-av can encode the frames, and otherwise MPEG-4. Default: `'auto'`. */
  codec?: VideoCodec | 'auto';
  /** From 1 to 100. Default: 80. */
  quality?: number;
  /** A pixel's width over its height, by which players stretch the picture. Default: that of a clip or a view, or else 1. */
  pixelAspect?: number;
}

export const encodingRules: Rules<EncodingOptions> = {
  codec: oneOf('auto', 'h264', 'mpeg4'),
  quality: qualityRule,
  pixelAspect: numberWhere('a ratio from 1/255 to 255', (ratio) => ratio >= 1 / 255 && ratio <= 255),
};

/** What was written. */
export interface WrittenVideo {
  readonly codec: VideoCodec;
  readonly width: number;
  readonly height: number;
  readonly frameCount: number;
  readonly warnings: Warning[];
}

/** An MP4 file in memory. */
export interface EncodedVideo extends WrittenVideo {
  readonly blob: Blob;
}

/** MP4 counts a frame's duration, and the wait for the first, in 31 bits. */
const MAX_GAP_TICKS = 2 ** 31 - 1;
/** For a video of one frame, which has no rate of its own. */
const USUAL_DURATION_TICKS = TICKS_PER_SECOND / 30;
/** Frames with one timestamp are put a tick apart, as long as that keeps them within a millisecond of it. */
const MAX_NUDGE_TICKS = TICKS_PER_SECOND / 1000 - 1;

const timeRule = numberWhere('a time in seconds, within ±1e10', (time) => Math.abs(time) <= 1e10);

async function openH264Track(settings: TrackSettings): Promise<Track | string> {
  const refusal = `cannot encode H.264 of ${settings.width}×${settings.height}; both sides must be even`;
  const native = await platform.nativeCodecs();
  if (native) return (await (await import('./native-h264-track.js')).open(native, settings)) ?? `node-av ${refusal}`;
  if (typeof VideoEncoder !== 'function') return 'H.264 needs WebCodecs or node-av, which are missing here';
  return (await (await import('./web-h264-track.js')).open(settings)) ?? `This browser ${refusal}`;
}

async function openTrack(codec: EncodingOptions['codec'], settings: TrackSettings): Promise<Track> {
  if (codec === 'mpeg4') return openMpeg4Track(settings);
  const trackOrReason = await openH264Track(settings);
  if (typeof trackOrReason !== 'string') return trackOrReason;
  if (codec !== 'h264') return openMpeg4Track(settings);
  throw new PhysiolensError('UNSUPPORTED_ENVIRONMENT', `${trackOrReason}. MPEG-4 works everywhere.`);
}

/**
 * Writes an MP4 video a frame at a time, each at its own timestamp. Nothing appears at the destination until `finish`
 * has succeeded, and any failure discards what was written.
 */
export class VideoWriter<Result extends WrittenVideo = WrittenVideo> {
  readonly #file: PendingFile;
  readonly #options: EncodingOptions;
  readonly #complete: (written: WrittenVideo) => Result;
  readonly #warnings: Warning[] = [];
  #queue: Promise<unknown> = Promise.resolve();
  #ended = false;
  #failure: { error: unknown } | undefined;
  #track: Track | undefined;
  #frameCount = 0;
  /** What is taken off every time. */
  #origin = 0;
  #durationTicks = USUAL_DURATION_TICKS;
  /** The newest frame, which waits for the next to give it its duration. */
  #held: (Size & { pixels: Uint8Array; time: number; ticks: number }) | undefined;

  private constructor(file: PendingFile, options: EncodingOptions, complete: (written: WrittenVideo) => Result) {
    this.#file = file;
    this.#options = options;
    this.#complete = complete;
  }

  /** A writer to a path that ends in `.mp4`. Needs Node. */
  static async toFile(path: string | URL, options?: EncodingOptions & SaveOptions): Promise<VideoWriter> {
    const { overwrite = false, ...encoding } = readOptions('VideoWriter.toFile', options, {
      ...encodingRules,
      ...saveRules,
    });
    const target = outputPath(path);
    if (!/\.(mp4|m4v)$/i.test(target)) throw invalidInput(`${target} must end in .mp4.`);
    return new VideoWriter(await platform.files().create(target, overwrite), encoding, (written) => written);
  }

  /** A writer to memory, whose `finish` gives a `Blob`. */
  static toBlob(options?: EncodingOptions): VideoWriter<EncodedVideo> {
    const file = new MemoryFile();
    return new VideoWriter(file, readOptions('VideoWriter.toBlob', options, encodingRules), (written) => ({
      ...written,
      blob: file.toBlob('video/mp4'),
    }));
  }

  /**
   * Adds a frame at a time in seconds, which defaults to a `Frame`'s own. Frames have one size, and times do not go
   * back. Leave the pixels unchanged until the promise settles.
   */
  add(frame: PictureInput & { readonly time?: number }, time?: number): Promise<void> {
    return this.#inTurn(async () => {
      const name = `frames[${this.#frameCount}]`;
      const picture = readPicture(frame, name);
      const [{ width, height }, seconds, held] = [picture, timeRule(time ?? frame.time, `${name}.time`), this.#held];
      if (held && (width !== held.width || height !== held.height)) {
        throw invalidInput(`${name} is ${width}×${height}, but the video is ${held.width}×${held.height}.`);
      }
      const ticks = this.#ticksOf(seconds, name);
      const pixels = await toYuv(picture, 'video');
      if (held) this.#durationTicks = ticks - held.ticks;
      await this.#encodeHeld();
      this.#held = { width, height, pixels, time: seconds, ticks };
      this.#frameCount++;
    });
  }

  /** Completes the file. The last frame lasts as long as the one before it. */
  finish(): Promise<Result> {
    return this.#inTurn(async () => {
      const [track, held] = [await this.#encodeHeld(), this.#held];
      if (!track || !held) throw invalidInput('A video needs at least one frame.');
      await track.finish();
      await this.#file.commit();
      const { width, height } = held;
      const result = this.#complete({
        codec: track.codec,
        width,
        height,
        frameCount: this.#frameCount,
        warnings: this.#warnings,
      });
      await this.#end();
      return result;
    });
  }

  /** Discards the video, unless it has been finished. */
  async close(): Promise<void> {
    await (this.#queue = this.#queue.then(() => this.#end()));
  }

  [asyncDispose](): Promise<void> {
    return this.close();
  }

  #ticksOf(time: number, name: string): number {
    const held = this.#held;
    if (!held && (time < 0 || time * TICKS_PER_SECOND >= MAX_GAP_TICKS)) {
      this.#origin = time;
      const message = `An MP4 video cannot start at ${time} s, so its times count from its first frame.`;
      this.#warnings.push({ code: 'TIMES_SHIFTED', message });
    }
    const exact = Math.round((time - this.#origin) * TICKS_PER_SECOND);
    if (!held) return exact;
    if (time < held.time)
      throw invalidInput(`${name} is at ${time} s, before the frame ahead of it at ${held.time} s.`);
    const ticks = Math.max(exact, held.ticks + 1);
    if (ticks - exact > MAX_NUDGE_TICKS)
      throw invalidInput(
        `${name} and the ${MAX_NUDGE_TICKS + 1} frames before it are all at ${time} s. Give each its own time.`,
      );
    if (ticks - held.ticks > MAX_GAP_TICKS)
      throw invalidInput(
        `${name} is ${time - held.time} s after the frame before it, which MP4 cannot hold. Times are in seconds.`,
      );
    return ticks;
  }

  async #encodeHeld(): Promise<Track | undefined> {
    if (!this.#held) return undefined;
    const { width, height, pixels, ticks } = this.#held;
    const { codec, quality = 80, pixelAspect = 1 } = this.#options;
    this.#track ??= await openTrack(codec, { width, height, quality, pixelAspect, file: this.#file });
    await this.#track.add(pixels, ticks, this.#durationTicks);
    return this.#track;
  }

  async #end(): Promise<void> {
    if (this.#ended) return;
    const track = this.#track;
    [this.#ended, this.#held, this.#track] = [true, undefined, undefined];
    try {
      await track?.close();
    } finally {
      await this.#file.discard();
    }
  }

  /** Calls take turns, so a caller need not await one before the next. After a failure, all give that failure. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(async () => {
      if (this.#failure) throw this.#failure.error;
      if (this.#ended) throw invalidInput('This video has been finished or closed.');
      try {
        return await work();
      } catch (error) {
        this.#failure = { error };
        await this.#end();
        throw error;
      }
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }
}
