import type { Warning } from '../../runtime/errors.js';
import type { JudgedSpan } from './recording.js';
import { percent } from './wording.js';

/** A frame stands still if its level moves by under this share of what the refill should have taken from it. */
const STILL = 0.25;
/** Camera noise leaves about a tenth of the frames still by chance. */
const MOST_STILL_FRAMES = 1 / 3;
const JUDGED_TAUS = 3;

/**
 * The share of a refill's frames in which the ROI does not change. To save bits, an encoder repeats a block until it is
 * wrong by several levels, so the curve lags and then jumps. `plain` must be the means of an ROI that stays in place.
 */
export function stillShare(times: Float64Array, plain: Float64Array, { start, end, range, tau }: JudgedSpan): number {
  if (tau === undefined) return 0;
  const left = (i: number): number => range * Math.exp((times[start] - times[i]) / tau);
  let [still, count] = [0, 0];
  for (let i = start + 1; i < end && times[i] - times[start] < JUDGED_TAUS * tau; i++) {
    count++;
    if (Math.abs(plain[i] - plain[i - 1]) < STILL * (left(i - 1) - left(i))) still++;
  }
  return count > 0 ? still / count : 0;
}

export function encoderFaults(share: number): Warning[] {
  if (share <= MOST_STILL_FRAMES) return [];
  const message = `The encoder skips slow changes: the ROI stands still in ${percent(Number(share.toFixed(2)))} of the refill's frames, which makes the refill read long. Film at a higher bit rate, and use the camera's own file.`;
  return [{ code: 'ENCODER_SKIPS', message }];
}
