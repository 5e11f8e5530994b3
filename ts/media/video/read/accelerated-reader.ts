import { platform } from '#platform';
import type { ByteSource } from '../../../io/source.js';
import type { Warning } from '../../../runtime/errors.js';
import { startTask, throwIfCancelled } from '../../../runtime/tasks/task.js';
import type { Picture, Pixels } from '../../picture/picture.js';
import type { CodecReader } from './codec-reader.js';
import { checksumOf, EXACT_CODECS } from './exactness.js';
import type { Accelerator, Decoder, FrameReader, VideoFile, VideoInfo } from './frame-reader.js';

const WEB_CONTAINERS = ['mov', 'matroska'];
/** Warnings that are no reason to distrust another decoder. */
const HARMLESS = ['HDR_VIDEO', 'NON_SQUARE_PIXELS', 'FRAME_RATE_ASSUMED'];

async function firstChecksum(reader: CodecReader, signal: AbortSignal | undefined): Promise<number | undefined> {
  if (reader.index.firstChecksum !== undefined) return reader.index.firstChecksum;
  const first = await reader.read(0, signal);
  return first && checksumOf(first);
}

/** Whether there is WebCodecs or node-av at all. */
export const hasOtherDecoder = async (): Promise<boolean> =>
  typeof VideoDecoder === 'function' || (await platform.nativeCodecs()) !== undefined;

async function findAccelerator(reader: CodecReader, source: ByteSource): Promise<Accelerator | undefined> {
  const native = await platform.nativeCodecs();
  if (native) return (await import('./native-track.js')).openNativeTrack(native, source, reader);
  if (typeof VideoDecoder !== 'function' || !WEB_CONTAINERS.includes(reader.info.container)) return undefined;
  const { exactCopy, WebCodecsTrack } = await import('./webcodecs-track.js');
  return WebCodecsTrack.open(source, reader.info, exactCopy(reader.info));
}

/**
 * Decodes with WebCodecs or node-av. The codec module still lists the frames and reads the tags, so times, colour and
 * warnings are the same everywhere, and it takes over for good at the first frame that the other fails on or alters.
 */
export class AcceleratedReader implements FrameReader {
  readonly info: VideoInfo;
  readonly #fallback: CodecReader;
  #accelerator: Accelerator | undefined;

  /** `fallback` itself, unless a faster decoder gives the first frame exactly as that does. */
  static async over(fallback: CodecReader, source: ByteSource, signal?: AbortSignal): Promise<FrameReader> {
    const sound = fallback.warnings().every(({ code }) => HARMLESS.includes(code));
    if (!sound || !EXACT_CODECS.includes(fallback.info.codec)) return fallback;
    const accelerator = await findAccelerator(fallback, source).catch(() => undefined);
    if (!accelerator) return fallback;
    const reader = new AcceleratedReader(fallback, accelerator);
    let exact = false;
    try {
      const first = await reader.#accelerated(0, signal);
      exact = first !== undefined && checksumOf(first) === (await firstChecksum(fallback, signal));
      return exact ? reader : fallback;
    } finally {
      if (!exact) await reader.#giveUp();
    }
  }

  private constructor(fallback: CodecReader, accelerator: Accelerator) {
    this.info = fallback.info;
    this.#fallback = fallback;
    this.#accelerator = accelerator;
  }

  get decoder(): Decoder {
    return this.#accelerator?.name ?? 'wasm';
  }

  get files(): VideoFile[] {
    return this.#fallback.files.map((file) => ({ ...file, decoder: this.decoder }));
  }

  warnings(): Warning[] {
    return this.#fallback.warnings();
  }

  async read(index: number, signal?: AbortSignal, lumaOnly?: boolean): Promise<Picture | undefined> {
    const samples = await this.#accelerated(index, signal);
    const { colorMatrix, colorRange } = this.info;
    return samples ? { ...samples, colorMatrix, colorRange } : this.#fallback.read(index, signal, lumaOnly);
  }

  async close(): Promise<void> {
    await this.#giveUp();
    await this.#fallback.close();
  }

  async #accelerated(index: number, signal: AbortSignal | undefined): Promise<Pixels | undefined> {
    const report = startTask({ signal });
    const samples = await this.#accelerator?.read(index, () => report(0)).catch(() => undefined);
    throwIfCancelled(signal);
    if (!samples) await this.#giveUp();
    return samples;
  }

  async #giveUp(): Promise<void> {
    const accelerator = this.#accelerator;
    this.#accelerator = undefined;
    // A decoder that has failed may fail to close as well.
    await accelerator?.close().catch(() => undefined);
  }
}
