// Between a player's time and the frames of its file.

/** Players round times to microseconds or coarser. No two frames are this close. */
const ROUNDING_S = 1e-4;
const LAST_FRAME_S = 1 / 30;

/** The frame on show at a time: the last that starts by then, or else the first. */
export function frameAt(times: Float64Array, seconds: number): number {
  let low = 0;
  let high = times.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= seconds + ROUNDING_S) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The middle of a frame. At its very start a player may still show the one before, whose stated duration can overlap it. */
export function timeOf(times: Float64Array, frame: number): number {
  const next = times.at(frame + 1) ?? times[frame] + LAST_FRAME_S;
  return (times[frame] + next) / 2;
}
