import { LONGEST_PEAK_SECONDS, plateauEnd } from './plateau.js';
import { quietStretches, type Stretch } from './quiet-stretches.js';
import { extremes, indexOfMax, mean, movingMean, samplesIn } from './series.js';

/** One press and the refill after it, in seconds on the trace's clock. */
export interface Press {
  /** When the skin was covered; `null` where the trace does not show it. */
  readonly pressTime: number | null;
  /** When it was uncovered. The refill starts at the brightest sample of bare skin from here on. */
  readonly releaseTime: number;
  /** The last sample before the next disturbance, or the end of the trace. */
  readonly endTime: number;
}

/** A stretch with at most one fall in it. */
interface Piece extends Stretch {
  readonly startLevel: number;
  readonly endLevel: number;
  /** From its peak to its end; 0 where that is lost in the noise. */
  readonly fall: number;
}

export interface Refill extends Stretch {
  readonly fall: number;
  readonly pressIndex: number | undefined;
}

const SMOOTHING_SECONDS = 0.25;
/** A recording that begins under the finger shows it for at least this long. A camera's first frames are briefer. */
const SHORTEST_COVER_SECONDS = 0.3;

/** Cuts a stretch before each rise that follows a fall, as when a press through glass is repeated. */
function splitAtRises({ from, to }: Stretch, smooth: Float64Array, noise: number): Stretch[] {
  const { highest, lowest } = extremes(smooth);
  const prominence = Math.max(0.5 * (highest - lowest), 10 * noise);
  const parts: Stretch[] = [];
  let [start, peak, trough] = [0, smooth[0], smooth[0]];
  for (let i = 0; i < smooth.length; i++) {
    const value = smooth[i];
    if (peak - trough > prominence && value - trough > prominence) {
      const end = smooth.subarray(0, i).findLastIndex((level) => level <= trough + 0.15 * prominence);
      parts.push({ from: from + start, to: from + end });
      [start, peak, trough] = [end, value, value];
    } else if (value > peak) peak = trough = value;
    else trough = Math.min(trough, value);
  }
  return [...parts, { from: from + start, to }];
}

function describePiece({ from, to }: Stretch, times: Float64Array, values: Float64Array, noise: number): Piece {
  const own = values.subarray(from, to + 1);
  const smooth = movingMean(own, samplesIn(SMOOTHING_SECONDS, times) >> 1);
  const peak = indexOfMax(smooth);
  const endLevel = mean(own.subarray(Math.floor(peak + 0.75 * (own.length - 1 - peak))));
  const fall = smooth[peak] - endLevel;
  const high = smooth[peak] - Math.max(3 * noise, 0.03 * fall);
  let [rise, knee] = [0, smooth.length - 1];
  while (smooth[rise] < high) rise++;
  while (smooth[knee] < high) knee--;
  const falls = fall > 5 * noise && times[to] - times[from + knee] > 0.5;
  const plateau = falls && times[from + knee] - times[from + rise] > LONGEST_PEAK_SECONDS;
  const start = plateau ? from + knee : from;
  // A plateau that sags leaves its peak long before the release.
  const sagging = falls ? plateauEnd(times, values, from, to) : undefined;
  const isLater = sagging !== undefined && times[sagging] - times[start] > SMOOTHING_SECONDS;
  return { from: isLater ? sagging : start, to, startLevel: smooth[peak], endLevel, fall: falls ? fall : 0 };
}

/** Whether a trace is steady for a moment, at a level far from that at which its first piece starts. */
function beginsCovered({ from, startLevel, fall }: Piece, times: Float64Array, values: Float64Array): boolean {
  const distance = Math.abs(values[0] - startLevel);
  const isSteady = Math.abs(values[0] - values[from >> 1]) < distance / 5;
  return times[from] - times[0] >= SHORTEST_COVER_SECONDS && distance > fall / 2 && isSteady;
}

/**
 * The last sample of a trace's beginning at the level to which its first refill returns. That rest may be too brief to
 * be a piece, or turn into a plateau with no corner, as under glass.
 */
function leavesRest({ from, to, fall }: Refill, times: Float64Array, values: Float64Array): number | undefined {
  const rest = mean(values.subarray(to - ((to - from) >> 2), to + 1));
  const left = movingMean(values.subarray(0, from), 1).findIndex((level) => Math.abs(level - rest) > 0.2 * fall);
  const isPress =
    times[left] - times[0] >= SHORTEST_COVER_SECONDS && times[from] - times[left] >= SHORTEST_COVER_SECONDS;
  return isPress ? left - 1 : undefined;
}

/** The pieces that are refills, supposing that bare skin at rest has the level `rest`. */
function refillsToward(rest: number, pieces: readonly Piece[], beginsCovered: boolean): Refill[] {
  const contrast = pieces.reduce((most, { endLevel }) => Math.max(most, Math.abs(endLevel - rest)), 0);
  const isBare = ({ endLevel, fall }: Piece): boolean => Math.abs(endLevel - rest) <= Math.max(0.35 * contrast, fall);
  const refills = pieces.flatMap((piece, i): Refill[] => {
    if (piece.fall === 0 || !isBare(piece)) return [];
    // Something must have raised the level: otherwise this is the rest of a refill that was disturbed.
    if (i > 0 && isBare(pieces[i - 1]) && piece.startLevel - pieces[i - 1].endLevel < 0.5 * piece.fall) return [];
    const lastBare = pieces.slice(0, i).findLast(isBare);
    return [{ from: piece.from, to: piece.to, fall: piece.fall, pressIndex: lastBare?.to }];
  });
  // A fall with no press before it counts only for want of another: cameras settle in their first seconds.
  const pressed = refills.filter(({ to }) => beginsCovered || to !== pieces[0].to);
  const largest = refills.reduce((most, { fall }) => Math.max(most, fall), 0);
  const kept = pressed.some(({ fall }) => fall >= 0.1 * largest) ? pressed : refills;
  return kept.filter(({ fall }) => kept.every((other) => fall >= 0.3 * other.fall));
}

/**
 * Finds every refill in a trace: a smooth fall, after a disturbance, toward the level of bare skin. That level is the
 * one with which the recording begins or ends.
 */
export function findRefills(times: Float64Array, values: Float64Array): Refill[] {
  const { stretches, noise } = quietStretches(times, values);
  const radius = samplesIn(SMOOTHING_SECONDS, times);
  const pieces = stretches
    .flatMap((stretch) =>
      splitAtRises(stretch, movingMean(values.subarray(stretch.from, stretch.to + 1), radius), noise),
    )
    .map((stretch) => describePiece(stretch, times, values, noise));
  if (pieces.length === 0) return [];
  const [byLast, byFirst] = [pieces[pieces.length - 1], pieces[0]].map(({ endLevel }) =>
    refillsToward(endLevel, pieces, beginsCovered(pieces[0], times, values)),
  );
  // A refill that comes back to the level from before its press is the better evidence.
  const evidence = (refills: Refill[]): number =>
    refills.reduce((sum, { fall, pressIndex }) => sum + fall * (pressIndex === undefined ? 0.1 : 1), 0);
  const refills = evidence(byFirst) > evidence(byLast) ? byFirst : byLast;
  return refills.map((refill, i) =>
    i === 0 ? { ...refill, pressIndex: refill.pressIndex ?? leavesRest(refill, times, values) } : refill,
  );
}

export function toPress({ from, to, pressIndex }: Refill, times: Float64Array): Press {
  return {
    pressTime: pressIndex === undefined ? null : times[pressIndex],
    releaseTime: times[from],
    endTime: times[to],
  };
}
