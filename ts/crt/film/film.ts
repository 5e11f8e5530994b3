import { displayedRegion, type Orientation } from '../../media/picture/orientation.js';
import type { Region } from '../../media/picture/region.js';
import type { Warning } from '../../runtime/errors.js';
import type { SkinPoint } from '../../runtime/wasm/records/skin.js';
import type { Framing, Miniature } from './miniature.js';

/** The most that the miniatures in memory may take. Half a minute of video fits at any size and 60 frames a second. */
export const FILM_BYTES = 256e6;

/** A recording as miniatures, which can be gone through again and again. */
export interface Film {
  readonly framing: Framing;
  readonly orientation: Orientation;
  /** The time of the last frame. The first is at 0. */
  readonly duration: number;
  /** Whether the frames have been through an encoder that loses detail. */
  readonly isCompressed: boolean;
  /** From reading the frames so far. */
  readonly warnings: readonly Warning[];
  /** The frames from one time to another, at most `rate` of them a second, and no more than fit in memory. */
  read(from: number, to: number, rate?: number): Promise<Miniature[]>;
}

/** Those of some frames that lie between two times, thinned to at most `rate` a second. */
export function framesBetween<Frame extends { readonly time: number }>(
  frames: readonly Frame[],
  from: number,
  to: number,
  rate = Infinity,
): Frame[] {
  const within = frames.filter(({ time }) => time >= from && time <= to);
  if (rate === Infinity) return within;
  const tick = (i: number): number => Math.floor(within[i].time * rate + 1e-6);
  return within.filter((_, i) => i === 0 || tick(i) > tick(i - 1));
}

/** A box in a film's miniatures, as a region of the frames as displayed. */
export function displayedBox({ framing, orientation }: Film, centre: SkinPoint, size: SkinPoint): Region {
  const { left, top, side } = framing.blocks;
  const stored = {
    left: left + side * (centre.x + 0.5 - size.x / 2),
    top: top + side * (centre.y + 0.5 - size.y / 2),
    right: left + side * (centre.x + 0.5 + size.x / 2),
    bottom: top + side * (centre.y + 0.5 + size.y / 2),
  };
  return displayedRegion(stored, framing.stored, orientation);
}

/** A region of the frames as stored, as a box in their miniatures. */
export function miniatureBox({ blocks }: Framing, region: Region): { centre: SkinPoint; size: SkinPoint } {
  const { left, top, side } = blocks;
  return {
    centre: {
      x: ((region.left + region.right) / 2 - left) / side - 0.5,
      y: ((region.top + region.bottom) / 2 - top) / side - 0.5,
    },
    size: { x: (region.right - region.left) / side, y: (region.bottom - region.top) / side },
  };
}
