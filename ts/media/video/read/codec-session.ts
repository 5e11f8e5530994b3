import { ReadAhead } from '../../../io/read-ahead.js';
import type { ByteSource } from '../../../io/source.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { RecordReader } from '../../../runtime/wasm/record.js';
import {
  CODEC_STATUS_VALUES,
  readByteRange,
  readPacketRecord,
  readPictureRecord,
  readStreamRecord,
  type CodecStatus,
} from '../../../runtime/wasm/records/codec.js';
import { Suspension, type AsyncifyExports } from '../../../runtime/wasm/suspension.js';
import { outOfMemory } from '../../../runtime/wasm/system-calls.js';
import { WasmInstance } from '../../../runtime/wasm/wasm-instance.js';
import { readColorTags, type ColorTags } from '../../picture/colour.js';
import type { Orientation } from '../../picture/orientation.js';
import type { Plane } from '../../picture/picture.js';
import { planeExtent, planeSizes, type PixelFormat } from '../../picture/pixel-formats.js';
import { HOW_TO_RECOVER, howToConvert } from './remedies.js';

/** bindings/codec/reading.cpp. */
interface CodecExports extends AsyncifyExports {
  pl_open_file(size: number, listOnly: boolean, track: number): number;
  pl_read_packet(): number;
  pl_seek(timestamp: number): number;
  pl_seek_place(position: number, offset: number): number;
  pl_describe_stream(): number;
  pl_describe_packet(): number;
  pl_decoder_setup(): number;
  pl_packet_bytes(): number;
  pl_open_decoder(lumaOnly: boolean): number;
  pl_send_packet(label: number): number;
  pl_receive_picture(): number;
  pl_reset_decoder(): void;
  pl_decode_headers_only(on: boolean): void;
  pl_describe_picture(): number;
  pl_logged_error(): number;
}

/** kMaxPixels in cpp/codec/decoder.h. */
const MAX_PIXELS = 2 ** 26;

/** Which stream of a file is read, and by what. */
export interface StreamChoice {
  /** `'rare'` reads all that `'codec'` does and more, but is a larger download. */
  readonly module: 'codec' | 'rare';
  /** Among the video tracks, from 0. Default: the one that the file prefers. */
  readonly track?: number;
}

export interface StreamInfo {
  /** FFmpeg's names. */
  readonly container: string;
  readonly codec: string;
  readonly width: number;
  readonly height: number;
  /** A timestamp counts `numerator / denominator` seconds. */
  readonly timeBase: readonly [numerator: number, denominator: number];
  readonly orientation: Orientation;
  /** Whether the session's module decodes it. */
  readonly hasDecoder: boolean;
  /** These are complete only once the packets have been read. The rate is 0 unless the codec's own headers state one. */
  readonly statedRate: number;
  readonly videoTracks: number;
  readonly audioTracks: number;
}

export interface Packet {
  readonly position: number;
  /** Where frames run on through the container's pieces, how far into the piece at `position` it starts; else NaN. */
  readonly offset: number;
  readonly size: number;
  /** When it is shown, and when decoded; NaN where the container does not say. */
  readonly pts: number;
  readonly dts: number;
  readonly key: boolean;
  readonly hidden: boolean;
  readonly incomplete: boolean;
}

/** A picture in the decoder's memory. Its planes are good until the next call on the session. */
export interface DecodedPicture {
  readonly label: number;
  readonly key: boolean;
  readonly damaged: boolean;
  /** Whether the stream may store pictures out of display order. */
  readonly reorders: boolean;
  readonly format: PixelFormat;
  readonly width: number;
  readonly height: number;
  readonly tags: ColorTags;
  readonly interlaced: boolean;
  /** A stored pixel's width over its height; 0 where the file does not say. */
  readonly pixelAspect: number;
  /** As the picture itself asks, or else as the container does. */
  readonly orientation: Orientation;
  readonly planes: Plane[];
}

/**
 * One file in an instance of the codec module of its own, so that a damaged file cannot harm another, and all its
 * memory goes when the session does. Calls must not overlap.
 */
export class CodecSession {
  readonly choice: StreamChoice;
  readonly #source: ByteSource;
  readonly #bytes: ReadAhead;
  readonly #instance: WasmInstance<CodecExports>;
  readonly #suspension: Suspension<CodecExports>;
  /** What fetching threw. FFmpeg sees an early end, and the call that it was in then throws this. */
  #readFailure: { error: unknown } | undefined;
  /** Whether the decoder has met something that it has no code for. */
  #metUnsupported = false;

  private constructor(source: ByteSource, choice: StreamChoice, instance: WasmInstance<CodecExports>) {
    this.choice = choice;
    this.#source = source;
    this.#bytes = new ReadAhead(source);
    this.#instance = instance;
    this.#suspension = new Suspension(instance);
  }

  static async create(source: ByteSource, choice: StreamChoice): Promise<CodecSession> {
    const read_bytes = (offset: number, into: number, size: number): number => session.#readBytes(offset, into, size);
    const instance = await WasmInstance.create<CodecExports>(choice.module, { read_bytes });
    const session: CodecSession = new CodecSession(source, choice, instance);
    return session;
  }

  /** Opens the file, or opens it again, at its first packet. With `listOnly`, packets may lack their content. */
  async open(listOnly: boolean): Promise<StreamInfo> {
    const stream = await this.openIfKnown(listOnly);
    if (!stream) throw this.#unsupported('is not a video in a form that is read. If it is one in another form');
    return stream;
  }

  /** As `open`, but `undefined` where the module does not know the container. */
  async openIfKnown(listOnly: boolean): Promise<StreamInfo | undefined> {
    const { track } = this.choice;
    const status = await this.#reading((codec) => codec.pl_open_file(this.#source.size, listOnly, track ?? -1));
    if (status === 'no container') return undefined;
    if (status === 'no video' && track) throw this.#error('NOT_FOUND', `has no video track ${track}, counting from 0`);
    if (status === 'no video') throw this.#error('UNSUPPORTED_FORMAT', 'has no video stream');
    if (status !== 'ok' && this.loggedError().includes('moov atom not found')) {
      throw this.#error(
        'CORRUPT_FILE',
        `has no index (moov box), without which none of its frames can be read. It was cut off, or its recording never finished. ${HOW_TO_RECOVER}`,
      );
    }
    if (status !== 'ok') throw this.damaged('its header cannot be read');
    return this.describe();
  }

  describe(): StreamInfo {
    return this.#instance.run((codec, heap) => {
      const stream = readStreamRecord(new RecordReader(heap, codec.pl_describe_stream()));
      return {
        ...stream,
        container: heap.readText(stream.container).split(',')[0],
        codec: heap.readText(stream.codec),
        timeBase: [stream.timeBase[0], stream.timeBase[1]],
      };
    });
  }

  /** Throws unless a stream can be decoded, as far as its container tells. */
  checkDecodable({ codec: name, hasDecoder, width, height }: StreamInfo): void {
    if (width * height > MAX_PIXELS) {
      throw this.#error('LIMIT_EXCEEDED', `has frames of ${width}×${height}; the limit is ${MAX_PIXELS} pixels`);
    }
    if (hasDecoder) return;
    const codec = name === 'none' ? 'an unknown codec' : `the codec ${name}`;
    throw this.#unsupported(`uses ${codec}, which is not supported. To read it`);
  }

  /** With `lumaOnly`, chroma planes may hold anything. */
  openDecoder({ codec: name }: StreamInfo, lumaOnly = false): void {
    const status = this.#call((codec) => codec.pl_open_decoder(lumaOnly));
    if (status !== 'ok') throw this.damaged(`its ${name} stream cannot be set up`);
  }

  /** The next packet, which `send` then decodes; or why there is none. */
  async readPacket(): Promise<Packet | 'end' | 'damaged'> {
    const status = await this.#reading((codec) => codec.pl_read_packet());
    if (status !== 'ok') return status === 'end' ? status : 'damaged';
    return this.#instance.run((codec, heap) => readPacketRecord(new RecordReader(heap, codec.pl_describe_packet())));
  }

  /** What the container holds for another decoder of the stream. Good until the next call. */
  decoderSetup(): Uint8Array {
    return this.#bytesOf((codec) => codec.pl_decoder_setup());
  }

  /** The last packet read, for another decoder. Good until the next call. */
  packetBytes(): Uint8Array {
    const bytes = this.#bytesOf((codec) => codec.pl_packet_bytes());
    if (bytes.length === 0) throw this.#error('UNSUPPORTED_FORMAT', 'changes its set-up, which needs the codec module');
    return bytes;
  }

  /** Moves to a listed packet or near it, so check the next one. */
  async seek({ position, offset, pts, dts }: Packet): Promise<boolean> {
    if (!Number.isNaN(offset)) return (await this.#reading((codec) => codec.pl_seek_place(position, offset))) === 'ok';
    const timestamp = Number.isNaN(dts) ? pts : dts;
    return !Number.isNaN(timestamp) && (await this.#reading((codec) => codec.pl_seek(timestamp))) === 'ok';
  }

  /** Decodes the last packet read, or with `'end'` asks for what is held back. False if the packet was refused. */
  send(label: number | 'end'): boolean {
    return this.#call((codec) => codec.pl_send_packet(label === 'end' ? -1 : label)) === 'ok';
  }

  receive(): DecodedPicture | 'again' | 'end' | 'damaged' {
    const status = this.#call((codec) => codec.pl_receive_picture());
    if (status !== 'ok') return status === 'again' || status === 'end' ? status : 'damaged';
    return this.#instance.run((codec, heap) => {
      const { matrix, range, transfer, ...picture } = readPictureRecord(
        new RecordReader(heap, codec.pl_describe_picture()),
      );
      const format = heap.readText(picture.format) as PixelFormat;
      const planes = planeSizes(format, picture.width, picture.height).map((size, i) => {
        const { data, stride } = picture.planes[i];
        return { data: heap.bytes(data, planeExtent(size, stride)), stride };
      });
      const tags = readColorTags(matrix, transfer, ([undefined, 'limited', 'full'] as const)[range]);
      return { ...picture, format, tags, planes };
    });
  }

  resetDecoder(): void {
    this.#instance.run((codec) => codec.pl_reset_decoder());
  }

  /**
   * Runs work for which the order of H.264's pictures is enough: they come out fast, damaged, and with no pixels of meaning.
   * Reset the decoder afterwards. Other codecs are decoded as ever.
   */
  async withHeadersOnly<T>(work: () => Promise<T>): Promise<T> {
    this.#instance.run((codec) => codec.pl_decode_headers_only(true));
    // A session whose work has failed is not used again.
    const result = await work();
    this.#instance.run((codec) => codec.pl_decode_headers_only(false));
    return result;
  }

  /** FFmpeg's first complaint since the file or the decoder was opened, or ''. */
  loggedError(): string {
    return this.#instance.run((codec, heap) => heap.readText(codec.pl_logged_error())).replace(/[.\s]+$/, '');
  }

  damaged(what: string): PhysiolensError {
    const reason = this.loggedError();
    return this.#error('CORRUPT_FILE', `is damaged: ${what}${reason ? ` (${reason})` : ''}`);
  }

  /** Why no picture has come out. */
  noPicture(): PhysiolensError {
    if (!this.#metUnsupported) return this.damaged('it holds no frame that can be decoded');
    return this.#unsupported('stores its pictures in a way that is not supported. To read it');
  }

  #unsupported(what: string): PhysiolensError {
    const { name } = this.#source;
    return new PhysiolensError('UNSUPPORTED_FORMAT', `${name} ${what}, ${howToConvert(name)}`);
  }

  #error(code: PhysiolensError['code'], what: string): PhysiolensError {
    return new PhysiolensError(code, `${this.#source.name} ${what}.`);
  }

  #bytesOf(describe: (codec: CodecExports) => number): Uint8Array {
    return this.#instance.run((codec, heap) => {
      const { data, size } = readByteRange(new RecordReader(heap, describe(codec)));
      return heap.bytes(data, size);
    });
  }

  #call(work: (codec: CodecExports) => number): CodecStatus {
    const status = CODEC_STATUS_VALUES[this.#instance.run(work)];
    if (status === 'no memory') throw outOfMemory();
    this.#metUnsupported ||= status === 'unsupported';
    return status;
  }

  async #reading(work: (codec: CodecExports) => number): Promise<CodecStatus> {
    const status = await this.#suspension.call(work);
    if (this.#readFailure) throw this.#readFailure.error;
    return CODEC_STATUS_VALUES[status];
  }

  #readBytes(offset: number, into: number, size: number): number {
    this.#suspension.enter();
    if (this.#readFailure) return 0;
    const count = this.#instance.run((_codec, heap) => this.#bytes.tryRead(offset, heap.bytes(into, size)));
    if (count !== undefined) return count;
    this.#suspension.waitFor(this.#bytes.fetch(offset).catch((error: unknown) => (this.#readFailure = { error })));
    return 0;
  }
}
