import type { PendingFile } from '../../../runtime/platform/platform.js';
import type { Size } from '../../picture/region.js';

/** kTicksPerSecond in cpp/codec/encoder.h. */
export const TICKS_PER_SECOND = 60_000;

/** H.264 needs WebCodecs or node-av. MPEG-4 Part 2 is written everywhere, but browsers do not play it. */
export type VideoCodec = 'h264' | 'mpeg4';

export interface TrackSettings extends Size {
  /** From 1 to 100. */
  readonly quality: number;
  readonly pixelAspect: number;
  readonly file: Pick<PendingFile, 'write'>;
}

/** A way of encoding pictures into an MP4 file. Calls never overlap. */
export interface Track {
  readonly codec: VideoCodec;
  /** `pixels` are BT.601 I420 of limited range, with no padding. Each picture starts when the one before it ends. */
  add(pixels: Uint8Array, ticks: number, durationTicks: number): Promise<void>;
  finish(): Promise<void>;
  /** Releases the encoder, finished or not. */
  close(): Promise<void>;
}
