import type { ByteSource } from '../../../io/source.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { startTask, throwIfCancelled } from '../../../runtime/tasks/task.js';
import { resolveColor, type ColorMatrix, type ColorOptions } from '../../picture/colour.js';
import type { Picture } from '../../picture/picture.js';
import { layoutOf } from '../../picture/pixel-formats.js';
import { WebFrameCopier } from '../../picture/web-frame.js';
import { CodecReader } from './codec-reader.js';
import type { Decoder, FrameReader, VideoInfo } from './frame-reader.js';
import { listMp4Frames } from './mp4-frames.js';
import { WebCodecsTrack, type FrameCopy } from './webcodecs-track.js';

/** By WebCodecs' names. Its others are all BT.601. */
const MATRICES: Partial<Record<string, ColorMatrix>> = { bt709: 'bt709', 'bt2020-ncl': 'bt2020' };

/** Takes a frame in whatever form the browser has it, with the colours that the browser would show it in. */
function shownCopy(color: ColorOptions): FrameCopy<Picture> {
  const copier = new WebFrameCopier();
  return async (frame) => {
    const copied = await copier.copy(frame);
    if (!copied) return undefined;
    const pixels = copier.planar(copied);
    const { matrix, fullRange } = frame.colorSpace;
    const tags: ColorOptions = { colorMatrix: MATRICES[matrix ?? ''], colorRange: fullRange ? 'full' : 'limited' };
    const isYuv = layoutOf(pixels.format).model === 'yuv';
    return { ...pixels, ...resolveColor(pixels.format, isYuv ? { ...tags, ...color } : {}) };
  };
}

async function readWith(
  track: WebCodecsTrack<Picture>,
  index: number,
  signal: AbortSignal | undefined,
): Promise<Picture | undefined> {
  const report = startTask({ signal });
  const picture = await track.read(index, () => report(0)).catch(() => undefined);
  throwIfCancelled(signal);
  return picture;
}

/** A decoder that has failed may fail to close as well. */
const giveUp = (track: WebCodecsTrack<Picture>): Promise<void> => track.close().catch(() => undefined);

/**
 * Reads an ordinary MP4 with the browser alone, for showing it. The codec module is loaded only if the browser fails on
 * a frame, and then takes over for good.
 */
export class BrowserReader implements FrameReader {
  readonly info: VideoInfo;
  readonly #source: ByteSource;
  readonly #color: ColorOptions;
  #track: WebCodecsTrack<Picture> | undefined;
  #fallback: CodecReader | undefined;

  /** Once open, the reader owns the source. `undefined` where the file needs the codec module. */
  static async open(source: ByteSource, color: ColorOptions, signal?: AbortSignal): Promise<BrowserReader | undefined> {
    const frames = await listMp4Frames(source);
    const track = frames && (await WebCodecsTrack.open(source, frames, shownCopy(color)).catch(() => undefined));
    if (!track) return undefined;
    let reader: BrowserReader | undefined;
    try {
      const first = await readWith(track, 0, signal);
      if (first?.width !== frames.width || first.height !== frames.height) return undefined;
      const { format, colorMatrix, colorRange } = first;
      const info = { ...frames, name: source.name, container: 'mov', format, colorMatrix, colorRange };
      reader = new BrowserReader(source, info, color, track);
      return reader;
    } finally {
      if (!reader) await giveUp(track);
    }
  }

  private constructor(source: ByteSource, info: VideoInfo, color: ColorOptions, track: WebCodecsTrack<Picture>) {
    this.info = info;
    this.#source = source;
    this.#color = color;
    this.#track = track;
  }

  get decoder(): Decoder {
    return this.#track?.name ?? 'wasm';
  }

  warnings(): Warning[] {
    const message = `${this.info.name} was opened with exact: false, so its samples and colours are the browser's. Open it without that to measure it.`;
    return [{ code: 'INEXACT_SAMPLES', message }, ...(this.#fallback?.warnings() ?? [])];
  }

  async read(index: number, signal?: AbortSignal): Promise<Picture | undefined> {
    const picture = this.#track && (await readWith(this.#track, index, signal));
    if (picture) return picture;
    await this.#closeTrack();
    this.#fallback ??= await CodecReader.open(this.#source, this.#color, { signal });
    if (this.#fallback.info.times.length === this.info.times.length) return this.#fallback.read(index, signal);
    throw new PhysiolensError('CORRUPT_FILE', `${this.info.name} has lost frames. Open it without exact: false.`);
  }

  async close(): Promise<void> {
    await this.#closeTrack();
    await (this.#fallback ?? this.#source).close();
  }

  async #closeTrack(): Promise<void> {
    const track = this.#track;
    this.#track = undefined;
    if (track) await giveUp(track);
  }
}
