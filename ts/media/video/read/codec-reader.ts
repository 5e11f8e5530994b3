import type { ByteSource } from '../../../io/source.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { startTask } from '../../../runtime/tasks/task.js';
import { resolveColor, type ColorOptions } from '../../picture/colour.js';
import { displayedSize } from '../../picture/orientation.js';
import type { Picture } from '../../picture/picture.js';
import { layoutOf } from '../../picture/pixel-formats.js';
import type { Size } from '../../picture/region.js';
import { indexVideo, resumeDecoding, type CodecIndex, type IndexOptions } from './codec-index.js';
import type { DecodedPicture } from './codec-session.js';
import { FrameCursor, keyframesOf } from './frame-cursor.js';
import type { FrameReader, VideoFile, VideoInfo } from './frame-reader.js';
import { assumedRateWarning } from './frame-times.js';
import type { PacketDecoder } from './packet-decoder.js';
import { traitsOf } from './traits.js';

/** A trap inside FFmpeg comes from what it was given. */
function blameFile(error: unknown, name: string): unknown {
  if (!(error instanceof PhysiolensError) || error.code !== 'INTERNAL') return error;
  return new PhysiolensError('CORRUPT_FILE', `${name} could not be decoded. ${error.message}`, { cause: error });
}

const maySkipChroma = ({ codec, format, width, height }: VideoInfo): boolean =>
  codec === 'h264' && format === 'I420' && width % 2 === 0 && height % 2 === 0;

/** Reads frames with the codec module. */
export class CodecReader implements FrameReader {
  readonly info: VideoInfo;
  readonly index: CodecIndex;
  readonly #source: ByteSource;
  readonly #color: ColorOptions;
  readonly #damaged = new Set<number>();
  #tagsIgnored = false;
  /** The other sizes that frames have had, as displayed. */
  readonly #otherSizes = new Set<string>();
  /** Absent at first in a worker, and after a failure. The next read then starts a new session. */
  readonly #cursors: { whole?: FrameCursor; luma?: FrameCursor } = {};

  /** Once open, the reader owns the source. `color` overrides what the stream says, and `amend` what is listed. */
  static async open(
    source: ByteSource,
    color: ColorOptions,
    options: IndexOptions,
    amend = (index: CodecIndex): CodecIndex => index,
  ): Promise<CodecReader> {
    const { index, decoder } = await indexVideo(source, options).catch((error: unknown) => {
      throw blameFile(error, source.name);
    });
    if (index.first.tags.unsupportedMatrix && !color.colorMatrix && layoutOf(index.first.format).model === 'yuv') {
      const message = `${source.name} names a colour transform that is not supported. If that is a wrong tag, give colorMatrix.`;
      throw new PhysiolensError('UNSUPPORTED_FORMAT', message);
    }
    return new CodecReader(source, amend(index), color, decoder);
  }

  constructor(source: ByteSource, index: CodecIndex, color: ColorOptions, decoder?: PacketDecoder) {
    this.#source = source;
    this.index = index;
    this.#color = color;
    this.#cursors.whole = decoder && new FrameCursor(decoder, index, this.#damaged);
    const { container, codec, orientation } = index.stream;
    const { width, height, format, tags } = index.first;
    this.info = {
      ...{ name: source.name, container, codec, orientation, width, height, format },
      ...resolveColor(format, { ...tags, ...color }),
      times: index.times,
      keyframes: keyframesOf(index),
      traits: traitsOf(index),
    };
  }

  get files(): VideoFile[] {
    return [{ source: this.#source, frameCount: this.info.times.length, color: this.#color, index: this.index }];
  }

  warnings(): Warning[] {
    const found = [...this.index.warnings];
    if (this.index.timesAssumed) found.push(assumedRateWarning(this.info.name));
    for (const size of this.#otherSizes) {
      const message = `${this.info.name} changes its size from ${this.#sizeOf(this.info)} to ${size}. Frames keep their own size, so a region in pixels does not show the same place throughout.`;
      found.push({ code: 'SIZE_CHANGES', message });
    }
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

  async read(index: number, signal?: AbortSignal, lumaOnly = false): Promise<Picture | undefined> {
    const kind = lumaOnly && maySkipChroma(this.info) ? 'luma' : 'whole';
    const report = startTask({ signal });
    const step = (): Promise<void> => report(0);
    try {
      let cursor = this.#cursors[kind];
      if (!cursor) {
        const decoder = await resumeDecoding(this.#source, this.index, step, kind === 'luma');
        cursor = new FrameCursor(decoder, this.index, this.#damaged);
        this.#cursors[kind] = cursor;
      }
      const decoded = await cursor.moveTo(index, step);
      if (!decoded) return undefined;
      const { format, width, height, planes } = decoded;
      if (width !== this.info.width || height !== this.info.height) this.#otherSizes.add(this.#sizeOf(decoded));
      return { format, width, height, planes, ...this.#colorOf(decoded) };
    } catch (error) {
      if (!signal?.aborted) this.#cursors[kind] = undefined;
      throw blameFile(error, this.info.name);
    }
  }

  close(): Promise<void> {
    this.#cursors.whole = undefined;
    this.#cursors.luma = undefined;
    return this.#source.close();
  }

  #sizeOf(stored: Size): string {
    const { width, height } = displayedSize(stored, this.info.orientation);
    return `${width}×${height}`;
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
