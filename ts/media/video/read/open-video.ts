import type { Warning } from '../../../runtime/errors.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import type { Orientation } from '../../picture/orientation.js';
import type { Picture } from '../../picture/picture.js';
import type { Decoder, FrameReader } from './frame-reader.js';

export interface FramesOptions extends TaskOptions {
  /** The first frame's index. Default: 0. */
  start?: number;
  /** The index to stop before. Default: the end. */
  stop?: number;
  /** Default: 1. */
  step?: number;
}

export interface VisitOptions extends FramesOptions {
  /** Says that the visitor reads no chroma of an 8-bit 4:2:0 frame of even size, so that it need not be decoded. */
  lumaOnly?: boolean;
}

/** Work on a frame as stored, in the decoder's own memory, which it must not keep. */
export type FrameVisitor<T> = (stored: Picture, orientation: Orientation, index: number) => T | Promise<T>;

/** What jobs and slices need of an open video. `Clip` is one, and documents these members. */
export interface OpenVideo {
  readonly name: string;
  readonly width: number;
  readonly height: number;
  readonly pixelAspect: number;
  readonly frameCount: number;
  readonly times: Float64Array;
  readonly keyframes: readonly number[];
  readonly decoder: Decoder;
  readonly warnings: Warning[];
  visit<T>(options: VisitOptions, visitor: FrameVisitor<T>): AsyncGenerator<T, void>;
  origin(): Pick<FrameReader, 'info' | 'files'>;
}
