import { numberWhere } from '../../runtime/options.js';

export const qualityRule = numberWhere('a number from 1 to 100', (quality) => quality >= 1 && quality <= 100);

/** FFmpeg's quantiser, 1 to 31, for a quality on libjpeg's scale, where 50 leaves the tables as they are and 8 does here. */
export function quantiserFor(quality: number): number {
  const scale = quality < 50 ? 50 / quality : 2 - quality / 50;
  return Math.min(Math.max(Math.round(8 * scale), 1), 31);
}
