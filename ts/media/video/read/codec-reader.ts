import type { ByteSource } from '../../../io/source.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { startTask, type TaskOptions } from '../../../runtime/tasks/task.js';
import { resolveColor, type ColorOptions } from '../../picture/colour.js';
import type { Picture } from '../../picture/picture.js';
import { layoutOf } from '../../picture/pixel-formats.js';
import { indexVideo, resumeDecoding, type CodecIndex } from './codec-index.js';
import type { DecodedPicture } from './codec-session.js';
import { FrameCursor, keyframesOf } from './frame-cursor.js';
import type { FrameReader, VideoFile, VideoInfo } from './frame-reader.js';
import type { PacketDecoder } from './packet-decoder.js';

/** A trap inside FFmpeg comes from what it was given. */
function blameFile(error: unknown, name: string): unknown {
  if (!(error instanceof PhysiolensError) || error.code !== 'INTERNAL') return error;
  return new PhysiolensError('CORRUPT_FILE', `${name} could not be decoded. ${error.message}`, { cause: error });
}

/** Reads frames with the codec module. */
export class CodecReader implements FrameReader {
  readonly info: VideoInfo;
  readonly index: CodecIndex;
  readonly #source: ByteSource;
  readonly #color: ColorOptions;
  readonly #damaged = new Set<number>();
  #tagsIgnored = false;
  /** Absent at first in a worker, and after a failure. The next read then starts a new session. */
  #cursor: FrameCursor | undefined;

  /** Once open, the reader owns the source. `color` overrides what the stream says. */
  static async open(source: ByteSource, color: ColorOptions, task: TaskOptions): Promise<CodecReader> {
    const { index, decoder } = await indexVideo(source, task).catch((error: unknown) => {
      throw blameFile(error, source.name);
    });
    if (index.first.tags.unsupportedMatrix && !color.colorMatrix && layoutOf(index.first.format).model === 'yuv') {
      const message = `${source.name} names a colour transform that is not supported. If that is a wrong tag, give colorMatrix.`;
      throw new PhysiolensError('UNSUPPORTED_FORMAT', message);
    }
    return new CodecReader(source, index, color, decoder);
  }

  constructor(source: ByteSource, index: CodecIndex, color: ColorOptions, decoder?: PacketDecoder) {
    this.#source = source;
    this.index = index;
    this.#color = color;
    this.#cursor = decoder && new FrameCursor(decoder, index, this.#damaged);
    const { container, codec, orientation } = index.stream;
    const { width, height, format, tags } = index.first;
    this.info = {
      ...{ name: source.name, container, codec, orientation, width, height, format },
      ...resolveColor(format, { ...tags, ...color }),
      times: index.times,
      keyframes: keyframesOf(index),
    };
  }

  get files(): VideoFile[] {
    return [{ source: this.#source, frameCount: this.info.times.length, color: this.#color, index: this.index }];
  }

  warnings(): Warning[] {
    const found = [...this.index.warnings];
    if (this.#tagsIgnored) {
      const message = `${this.info.name} begins with no colour tags and has some later, as joined videos do. All of it is read like its beginning. Split it, or give colorMatrix and colorRange.`;
      found.push({ code: 'COLOR_TAGS_IGNORED', message });
    }
    if (this.#damaged.size === 0) return found;
    const first = [...this.#damaged].reduce((a, b) => Math.min(a, b));
    const message =
      `${this.info.name} has damage in ${this.#damaged.size} of the frames read, first at ` +
      `${this.info.times[first].toFixed(3)} s (frame ${first}). Frames that cannot be decoded are left out; the ` +
      `others may be wrong up to the next keyframe.`;
    return [...found, { code: 'DAMAGED_FRAMES', message }];
  }

  async read(index: number, signal?: AbortSignal): Promise<Picture | undefined> {
    const report = startTask({ signal });
    const step = (): Promise<void> => report(0);
    try {
      this.#cursor ??= new FrameCursor(await resumeDecoding(this.#source, this.index, step), this.index, this.#damaged);
      const decoded = await this.#cursor.moveTo(index, step);
      if (!decoded) return undefined;
      const { format, width, height, planes } = decoded;
      return { format, width, height, planes, ...this.#colorOf(decoded) };
    } catch (error) {
      if (!signal?.aborted) this.#cursor = undefined;
      throw blameFile(error, this.info.name);
    }
  }

  close(): Promise<void> {
    this.#cursor = undefined;
    return this.#source.close();
  }

  /**
   * FFmpeg gives an untagged picture the last tags that it has seen, which depends on the order of reading. So what the
   * first picture does not say is never taken from another.
   */
  #colorOf({ format, tags }: DecodedPicture): Required<ColorOptions> {
    const first = this.index.first.tags;
    const trusted = {
      colorMatrix: first.colorMatrix && tags.colorMatrix,
      colorRange: first.colorRange && tags.colorRange,
    };
    const [used, tagged] = [trusted, tags].map((known) => resolveColor(format, { ...known, ...this.#color }));
    this.#tagsIgnored ||= used.colorMatrix !== tagged.colorMatrix || used.colorRange !== tagged.colorRange;
    return used;
  }
}
