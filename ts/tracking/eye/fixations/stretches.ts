import { nanMean } from '../../../numeric/statistics.js';
import type { Rules } from '../../../runtime/options.js';
import { rowsWhere, takeRows } from '../../../table/columns.js';
import { absentBefore, usualStep } from '../../../table/lost-samples.js';
import { readDirections, type Directions } from '../directions.js';
import { blankSpans, milliseconds, readTimes, ROUNDING_S, rowsBefore, runsOf, type Span } from '../series.js';

/** The options that every method shares. */
export interface FixationLimits {
  /** Shorter fixations are dropped. Default: 60 for I-VT, 100 for I-DT, and the preset's for the adaptive method. */
  minDurationMs?: number;
  /** A longer time between two measured samples ends a fixation. Default: 75. */
  maxGapMs?: number;
}

/** Blinks, for the functions that take arrays. */
export interface BlinkSpans {
  /** On the clock of the times. */
  blinks?: readonly Span[];
}

export const limitRules: Rules<FixationLimits> = { minDurationMs: milliseconds, maxGapMs: milliseconds };

/** A fixation that `adaptive`, `ivt` or `idt` found. Its position is in degrees. */
export interface Fixation {
  /** The time of its first sample. */
  readonly startS: number;
  /** The time of the sample after its last; before a gap, when that sample was due. */
  readonly endS: number;
  /** The mean azimuth, or x. */
  readonly x: number;
  /** The mean elevation, or y. */
  readonly y: number;
  /** The rows of its first and last sample. */
  readonly firstRow: number;
  readonly lastRow: number;
  /** The time within it for which samples are missing. */
  readonly missingS: number;
}

/** Measured samples with no blink or long gap between them. */
export interface Stretch extends Directions {
  readonly times: Float64Array;
  /** When the sample at an index ends. */
  endOf(index: number): number;
  /** The fixation that consists of the samples `[first, end)`. */
  fixation(first: number, end: number): Fixation;
}

/** Checks a caller's gaze, and cuts it wherever no fixation may go on. */
export function stretchesOf(
  timesS: unknown,
  gaze: unknown,
  { blinks = [], maxGapMs = 75 }: FixationLimits & BlinkSpans,
): Stretch[] {
  const all = readTimes(timesS);
  const directions = readDirections(gaze, all.length);
  blankSpans(all, directions.x, blinks);
  const step = usualStep(all);
  const kept = rowsWhere(all.length, (row) => !Number.isNaN(directions.x[row]));
  const keptTimes = takeRows(all, kept);
  const afterBlink = new Set(blinks.map(([start]) => rowsBefore(keptTimes, start - ROUNDING_S)));
  const joined = (i: number): boolean =>
    !afterBlink.has(i) && keptTimes[i] - keptTimes[i - 1] <= maxGapMs / 1000 + ROUNDING_S;
  return runsOf(kept.length, joined).map((run) => {
    const [rows, times] = [kept.subarray(...run), keptTimes.subarray(...run)];
    const [x, y] = [takeRows(directions.x, rows), takeRows(directions.y, rows)];
    const endOf = (index: number): number => {
      const next = rows[index] + 1;
      return next < all.length && absentBefore(all, next, step) === 0 ? all[next] : times[index] + (step || 0);
    };
    const fixation = (first: number, end: number): Fixation => {
      let missingS = 0;
      for (let i = first + 1; i < end; i++) missingS += times[i] - endOf(i - 1);
      const [firstRow, lastRow] = [rows[first], rows[end - 1]];
      return {
        startS: times[first],
        endS: endOf(end - 1),
        x: nanMean(x, first, end),
        y: nanMean(y, first, end),
        firstRow,
        lastRow,
        missingS,
      };
    };
    return { times, x, y, spherical: directions.spherical, endOf, fixation };
  });
}
