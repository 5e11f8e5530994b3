import type { ByteSource } from '../io/source.js';
import { PhysiolensError, type Warning } from '../runtime/errors.js';
import { startTask, type TaskOptions } from '../runtime/task.js';
import { indexVideo, resumeDecoding, type CodecIndex } from './codec-index.js';
import { resolveColor, type ColorOptions } from './colour.js';
import { FrameCursor, keyframesOf } from './frame-cursor.js';
import type { FrameReader, VideoFile, VideoInfo } from './frame-reader.js';
import type { PacketDecoder } from './packet-decoder.js';
import type { Picture } from './picture.js';
import { layoutOf } from './pixel-formats.js';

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
    if (this.#damaged.size === 0) return [...this.index.warnings];
    const first = [...this.#damaged].reduce((a, b) => Math.min(a, b));
    const message =
      `${this.info.name} has damage in ${this.#damaged.size} of the frames read, first at ` +
      `${this.info.times[first].toFixed(3)} s (frame ${first}). Frames that cannot be decoded are left out; the ` +
      `others may be wrong up to the next keyframe.`;
    return [...this.index.warnings, { code: 'DAMAGED_FRAMES', message }];
  }

  async read(index: number, signal?: AbortSignal): Promise<Picture | undefined> {
    const report = startTask({ signal });
    const step = (): Promise<void> => report(0);
    try {
      this.#cursor ??= new FrameCursor(await resumeDecoding(this.#source, this.index, step), this.index, this.#damaged);
      const decoded = await this.#cursor.moveTo(index, step);
      if (!decoded) return undefined;
      const { format, width, height, planes, tags } = decoded;
      return { format, width, height, planes, ...resolveColor(format, { ...tags, ...this.#color }) };
    } catch (error) {
      if (!signal?.aborted) this.#cursor = undefined;
      throw blameFile(error, this.info.name);
    }
  }

  close(): Promise<void> {
    this.#cursor = undefined;
    return this.#source.close();
  }
}
