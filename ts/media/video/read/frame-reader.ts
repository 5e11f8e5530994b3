import type { ByteSource } from '../../../io/source.js';
import type { Warning } from '../../../runtime/errors.js';
import type { ColorMatrix, ColorOptions, ColorRange } from '../../picture/colour.js';
import type { Orientation } from '../../picture/orientation.js';
import type { Picture, Pixels } from '../../picture/picture.js';
import type { PixelFormat } from '../../picture/pixel-formats.js';
import type { CodecIndex } from './codec-index.js';
import type { VideoTraits } from './traits.js';

/** What is known of a video once it is open. */
export interface VideoInfo {
  readonly name: string;
  readonly container: string;
  readonly codec: string;
  /** As stored. */
  readonly width: number;
  readonly height: number;
  readonly orientation: Orientation;
  readonly format: PixelFormat;
  readonly colorMatrix: ColorMatrix;
  readonly colorRange: ColorRange;
  readonly times: Float64Array;
  readonly keyframes: readonly number[];
  /** Absent where the file was listed without the codec module. */
  readonly traits?: VideoTraits;
}

/** What decodes a video: the browser, node-av, or the codec module. */
export type Decoder = 'webcodecs' | 'native' | 'wasm';

/** A decoder that is faster than the codec module, and may give up on any frame by throwing or returning nothing. */
export interface Accelerator {
  readonly name: Decoder;
  /** In memory that the next call reuses. `step` is awaited now and then, and throws to cancel. */
  read(index: number, step: () => Promise<void>): Promise<Pixels | undefined>;
  close(): Promise<void>;
}

/** A file whose first `frameCount` frames are the next frames of a video. */
export interface VideoFile {
  readonly source: ByteSource;
  readonly frameCount: number;
  readonly color: ColorOptions;
  readonly index: CodecIndex;
  /** Default: `'wasm'`. */
  readonly decoder?: Decoder;
}

/** A way of decoding. A `Clip` is the same over any of them, and never makes two calls at once. */
export interface FrameReader {
  readonly info: VideoInfo;
  /** Where the frames come from, so that workers can decode them too. */
  readonly files?: readonly VideoFile[];
  /** What decodes the frames of a reader that has no `files`. */
  readonly decoder?: Decoder;
  /** All so far: damage often shows only when its frames are read. */
  warnings(): Warning[];
  /**
   * A frame as stored, in memory that the next call reuses; `undefined` if it is too damaged to decode. For `lumaOnly`,
   * see `VisitOptions`.
   */
  read(index: number, signal?: AbortSignal, lumaOnly?: boolean): Promise<Picture | undefined>;
  close(): Promise<void>;
}
