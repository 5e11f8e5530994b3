// A point is mapped with the homographies before and after it, and the two results are blended by time. That holds as
// far as the head moved evenly in between, which the homographies on either side of those two give away.
import type { Points } from '../../../numeric/camera-model.js';
import { median } from '../../../numeric/statistics.js';
import type { Stream } from '../../../table/stream.js';
import { BRIDGED, BRIDGING_ERROR, FRAME_INDEX } from '../inputs/columns.js';
import { fitErrors } from './support.js';

/** Points that were mapped. */
export interface Blend {
  /** Nine numbers for each row of the homographies. */
  readonly matrices: Float64Array;
  /** As the matrices take them. */
  readonly points: Points;
  /** The scene pixels in one unit of the points. */
  readonly pixelsPerUnit: number;
  /** For each point, the row before it and how far it lies toward the next. */
  readonly left: Int32Array;
  readonly share: Float64Array;
  /** On the surface. Those that cannot be trusted are set to `NaN`. */
  readonly mapped: Points;
}

export interface Trust {
  /** 1 for a point whose homographies were not both found in neighbouring frames. */
  readonly bridged: Uint8Array;
  /** In the surface's units. */
  readonly error: Float64Array;
  /** The same in scene pixels. */
  readonly errorPx: Float64Array;
}

/** About half a degree: the most that the path across unlocated frames may be seen to bend. */
const MAX_BEND_PX = 8;
/** The bend is known only from the steps beside it. */
const BEND_FACTOR = 2;
/** In pixels a second squared: what a head that is held still does unseen, and what one that moves freely does. */
const STILL_ACCELERATION = 100;
const FREE_ACCELERATION = 1500;

/** 1 for each row after which frames are missing: unlocated, skipped, or dropped by the camera. */
function gapsAfter(homographies: Stream, times: Float64Array): Uint8Array {
  const frames = homographies.has(FRAME_INDEX) ? homographies.numbers(FRAME_INDEX) : times.map((_, row) => row);
  const usual = median(times.subarray(1).map((time, row) => (time - times[row]) / (frames[row + 1] - frames[row])));
  return Uint8Array.from(times, (time, row) =>
    Number(frames[row + 1] - frames[row] > 1 || times[row + 1] - time > 2.5 * usual),
  );
}

/** Maps one point after another with a row's matrix. It holds the last result, so that an hour of gaze makes no garbage. */
class Mapper {
  x = NaN;
  y = NaN;
  readonly #matrices: Float64Array;

  constructor(matrices: Float64Array) {
    this.#matrices = matrices;
  }

  /** `NaN` for a row that is not there. */
  map(row: number, x: number, y: number): this {
    const h = this.#matrices;
    const at = 9 * row;
    const w = at >= 0 && at < h.length ? h[at + 6] * x + h[at + 7] * y + h[at + 8] : NaN;
    this.x = w > 0 ? (h[at] * x + h[at + 1] * y + h[at + 2]) / w : NaN;
    this.y = w > 0 ? (h[at + 3] * x + h[at + 4] * y + h[at + 5]) / w : NaN;
    return this;
  }

  /** How far the result moves for a unit step of the point: the root mean square over directions. */
  gain(row: number, x: number, y: number): number {
    const h = this.#matrices;
    const at = 9 * row;
    const across = (h[at] - this.x * h[at + 6]) ** 2 + (h[at + 3] - this.y * h[at + 6]) ** 2;
    const down = (h[at + 1] - this.x * h[at + 7]) ** 2 + (h[at + 4] - this.y * h[at + 7]) ** 2;
    return Math.sqrt((across + down) / 2) / (h[at + 6] * x + h[at + 7] * y + h[at + 8]);
  }
}

/** Of a point that is at `a`, `b` and `c` at three times. */
function acceleration(a: Mapper, b: Mapper, c: Mapper, firstS: number, secondS: number): number {
  const x = (c.x - b.x) / secondS - (b.x - a.x) / firstS;
  const y = (c.y - b.y) / secondS - (b.y - a.y) / firstS;
  return (2 * Math.sqrt(x * x + y * y)) / (firstS + secondS);
}

const greater = (a: number, b: number): number => (a > b || Number.isNaN(b) ? a : b);

/** Estimates each point's error, and withdraws those between frames where the head was not seen to move evenly. */
export function judgeBlend(
  homographies: Stream,
  { matrices, points, pixelsPerUnit, left, share, mapped }: Blend,
): Trust {
  const { times } = homographies;
  const gaps = gapsAfter(homographies, times);
  const [madeUp, drift] = [BRIDGED, BRIDGING_ERROR].map((name) =>
    homographies.has(name) ? homographies.numbers(name) : new Float64Array(times.length),
  );
  const fitError = fitErrors(homographies);
  const [earlier, before, after, later] = [0, 1, 2, 3].map(() => new Mapper(matrices));
  const bridged = new Uint8Array(share.length);
  const error = new Float64Array(share.length).fill(NaN);
  const errorPx = error.slice();

  for (let i = 0; i < share.length; i++) {
    if (Number.isNaN(mapped.x[i])) continue;
    const row = left[i];
    const part = share[i];
    const next = part > 0 ? row + 1 : row;
    const x = points.x[i];
    const y = points.y[i];
    before.map(row, x, y);
    after.map(next, x, y);
    const unitsPerPixel = ((1 - part) * before.gain(row, x, y) + part * after.gain(next, x, y)) / pixelsPerUnit;

    let bend = 0;
    if (part > 0) {
      const span = times[next] - times[row];
      const into = acceleration(
        earlier.map(row - 1, x, y),
        before,
        after,
        times[row] - times[Math.max(row - 1, 0)],
        span,
      );
      const outOf = acceleration(
        before,
        after,
        later.map(next + 1, x, y),
        span,
        times[Math.min(next + 1, times.length - 1)] - times[next],
      );
      bend = (greater(into, outOf) * span * span) / 8;
      if (gaps[row]) {
        // With nothing on either side, any motion at all is in doubt.
        if (Number.isNaN(bend)) bend = Math.hypot(after.x - before.x, after.y - before.y);
        if (!(bend <= MAX_BEND_PX * unitsPerPixel)) {
          mapped.x[i] = mapped.y[i] = NaN;
          continue;
        }
        const watched = (row > 0 && !gaps[row - 1]) || (next < times.length - 1 && !gaps[next]);
        bend += (unitsPerPixel * (watched ? STILL_ACCELERATION : FREE_ACCELERATION) * span * span) / 8;
      }
    }
    const ofBefore = fitError(row, before.x, before.y) + drift[row] * unitsPerPixel;
    const ofAfter = fitError(next, after.x, after.y) + drift[next] * unitsPerPixel;
    error[i] = (1 - part) * ofBefore + part * ofAfter + BEND_FACTOR * 4 * part * (1 - part) * (bend || 0);
    errorPx[i] = error[i] / unitsPerPixel;
    bridged[i] = madeUp[row] || madeUp[next] || (part > 0 && gaps[row]) ? 1 : 0;
  }
  return { bridged, error, errorPx };
}
