// Checks the timestamps of a video. No frame can be left out, as every later one would get the wrong index.
import type { Warning } from '../../../runtime/errors.js';
import { clockJumpWarning, findClocks, NO_CLOCK } from '../../../table/clock-jumps.js';
import { CLOCK, rowsWhere, takeRows, TIMESTAMP, type Column } from '../../../table/columns.js';
import { medianInterval } from '../../../table/timestamps.js';
import { repeatWarnings } from './repeats.js';
import { rulesOf, type Timing } from './timing.js';
import { zeroRows } from './zeros.js';

export interface FrameTimes {
  readonly timestamps: BigInt64Array;
  /** Each frame's `clock index`, where the clock jumps. */
  readonly clocks?: Float64Array;
  /** 1 for each frame whose time is an estimate, where there is any. */
  readonly estimated?: Float64Array;
}

/** Gives the frames without a clock a time between their neighbours, or at the usual interval from one. Changes both arrays. */
function estimate(timestamps: BigInt64Array, clocks: Float64Array): void {
  const sound = rowsWhere(clocks.length, (frame) => clocks[frame] !== NO_CLOCK);
  const usualNs = medianInterval(takeRows(timestamps, sound)) || 0;
  for (let i = 0; i <= sound.length; i++) {
    const before = i > 0 ? sound[i - 1] : undefined;
    const after = sound.at(i);
    const anchor = before ?? after ?? 0;
    const between = before !== undefined && after !== undefined && clocks[before] === clocks[after];
    const stepNs = between ? Number(timestamps[after] - timestamps[before]) / (after - before) : usualNs;
    for (let frame = (before ?? -1) + 1; frame < (after ?? clocks.length); frame++) {
      timestamps[frame] = timestamps[anchor] + BigInt(Math.round(stepNs * (frame - anchor)));
      clocks[frame] = clocks[anchor];
    }
  }
}

/** A frame whose neighbours are in order, and which lies outside them by more than they lie apart. */
function isMisplaced(timestamps: BigInt64Array, frame: number): boolean {
  if (frame === 0 || frame === timestamps.length - 1) return false;
  const [before, own, after] = timestamps.subarray(frame - 1, frame + 2);
  return before <= after && (before - own > after - before || own - after > after - before);
}

export function checkFrames(given: BigInt64Array, name: string, timing: Timing): FrameTimes & { warnings: Warning[] } {
  const zeros = new Set(zeroRows(given, timing.zero));
  const sound = rowsWhere(given.length, (frame) => !zeros.has(frame) && !isMisplaced(given, frame));
  const found = findClocks(takeRows(given, sound), rulesOf(timing));
  const clocks = new Float64Array(given.length).fill(NO_CLOCK);
  sound.forEach((frame, i) => (clocks[frame] = found?.ofRow[i] ?? 0));
  const warnings = found?.jumps.length ? [clockJumpWarning(`The clock of ${name}`, found.jumps)] : [];

  const timestamps = given.slice();
  const estimated = clocks.map((clock) => Number(clock === NO_CLOCK));
  const count = estimated.reduce((sum, flag) => sum + flag, 0);
  if (count > 0) {
    const message = `${name}: ${count} frames, from frame ${estimated.indexOf(1)} on, have a timestamp of zero or far from their neighbours'. Their times are estimated.`;
    warnings.push({ code: 'BAD_TIMESTAMPS', message });
    estimate(timestamps, clocks);
  }
  const columns = new Map<string, Column>().set(TIMESTAMP, timestamps).set(CLOCK, clocks);
  return {
    timestamps,
    clocks: found?.jumps.length ? clocks : undefined,
    estimated: count > 0 ? estimated : undefined,
    warnings: [...warnings, ...repeatWarnings(columns, name, timing)],
  };
}
