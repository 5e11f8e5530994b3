// Between a player's time and the frames of its file.
import { PhysiolensError } from '../../../runtime/errors.js';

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

/** The time that this browser gives to the first frame of what an element plays. */
function firstFrameTime({ currentSrc, crossOrigin }: HTMLVideoElement, signal: AbortSignal): Promise<number> {
  const probe = Object.assign(document.createElement('video'), { crossOrigin, muted: true, preload: 'auto' });
  return new Promise<number>((resolve, reject) => {
    const message =
      "The element's video does not begin at 0 s, and could not be loaded again to learn this browser's time for it.";
    probe.addEventListener('error', () => reject(new PhysiolensError('UNSUPPORTED_FORMAT', message)));
    signal.addEventListener('abort', () => reject(new PhysiolensError('CANCELLED', 'The gaze was closed.')));
    probe.requestVideoFrameCallback((_now, { mediaTime }) => resolve(mediaTime));
    probe.src = currentSrc.replace(/#.*/s, '');
  }).finally(() => {
    probe.removeAttribute('src');
    probe.load();
  });
}

/** Where a file's first frame is not at 0 s, some browsers keep the file's clock and others move that frame to 0 s. */
export async function onPlayersClock(
  times: Float64Array,
  element: HTMLVideoElement,
  signal: AbortSignal,
): Promise<Float64Array> {
  if (Math.abs(times[0]) < ROUNDING_S) return times;
  const shift = (await firstFrameTime(element, signal)) - times[0];
  return times.map((time) => time + shift);
}
