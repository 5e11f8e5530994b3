import type { ByteSource } from '../io/source.js';
import type { Warning } from '../runtime/errors.js';
import { startTask, throwIfCancelled } from '../runtime/task.js';
import type { CodecReader } from './codec-reader.js';
import type { Decoder, FrameReader, VideoFile, VideoInfo } from './frame-reader.js';
import type { Picture } from './picture.js';
import { planeSizes } from './pixel-formats.js';
import type { WebPixels } from './web-frame.js';
import type { WebCodecsTrack } from './webcodecs-track.js';

/** The codecs whose standards fix every decoded sample, so that any two sound decoders agree. */
const EXACT_CODECS = ['h264', 'hevc', 'vp8', 'vp9'];
const CONTAINERS = ['mov', 'matroska'];

function sameSamples(a: WebPixels, b: WebPixels): boolean {
  return planeSizes(a.format, a.width, a.height).every(({ rows, rowBytes }, i) => {
    const [one, other] = [a.planes[i], b.planes[i]];
    for (let row = 0; row < rows; row++) {
      for (let x = 0; x < rowBytes; x++) {
        if (one.data[row * one.stride + x] !== other.data[row * other.stride + x]) return false;
      }
    }
    return true;
  });
}

/**
 * Decodes with WebCodecs. The codec module still lists the frames and reads the tags, so times, colour and warnings are
 * those of Node, and it takes over for good at the first frame that the browser fails on or alters.
 */
export class WebCodecsReader implements FrameReader {
  readonly info: VideoInfo;
  readonly #fallback: CodecReader;
  #track: WebCodecsTrack | undefined;

  /** `fallback` itself, unless the browser gives the first frame exactly as that does. */
  static async over(fallback: CodecReader, source: ByteSource, signal?: AbortSignal): Promise<FrameReader> {
    const { info } = fallback;
    const suits = EXACT_CODECS.includes(info.codec) && CONTAINERS.includes(info.container);
    if (!suits || fallback.warnings().some(({ code }) => code !== 'HDR_VIDEO')) return fallback;
    const track = await import('./webcodecs-track.js')
      .then(({ WebCodecsTrack }) => WebCodecsTrack.open(source, info))
      .catch(() => undefined);
    if (!track) return fallback;
    const reader = new WebCodecsReader(fallback, track);
    let exact = false;
    try {
      const first = await reader.#fromBrowser(0, signal);
      const expected = first && (await fallback.read(0, signal));
      exact = first !== undefined && expected !== undefined && sameSamples(first, expected);
      return exact ? reader : fallback;
    } finally {
      if (!exact) await reader.#giveUp();
    }
  }

  private constructor(fallback: CodecReader, track: WebCodecsTrack) {
    this.info = fallback.info;
    this.#fallback = fallback;
    this.#track = track;
  }

  get decoder(): Decoder {
    return this.#track ? 'webcodecs' : 'wasm';
  }

  get files(): VideoFile[] {
    return this.#fallback.files.map((file) => ({ ...file, decoder: this.decoder }));
  }

  warnings(): Warning[] {
    return this.#fallback.warnings();
  }

  async read(index: number, signal?: AbortSignal): Promise<Picture | undefined> {
    const pixels = await this.#fromBrowser(index, signal);
    const { colorMatrix, colorRange } = this.info;
    return pixels ? { ...pixels, colorMatrix, colorRange } : this.#fallback.read(index, signal);
  }

  async close(): Promise<void> {
    await this.#giveUp();
    await this.#fallback.close();
  }

  async #fromBrowser(index: number, signal: AbortSignal | undefined): Promise<WebPixels | undefined> {
    const report = startTask({ signal });
    const pixels = await this.#track?.read(index, () => report(0)).catch(() => undefined);
    throwIfCancelled(signal);
    if (!pixels) await this.#giveUp();
    return pixels;
  }

  async #giveUp(): Promise<void> {
    const track = this.#track;
    this.#track = undefined;
    // A decoder that has failed may fail to close as well.
    await track?.close().catch(() => undefined);
  }
}
