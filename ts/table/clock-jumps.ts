// Finds where a clock was set while it timed a stream, and tells that from pauses and from rows that are out of order.
import type { Warning } from '../runtime/errors.js';
import { medianInterval, NS_PER_S, since, stepRange } from './timestamps.js';

/** Where two eye cameras write to one file, time steps back in it by up to a tenth of a second. */
export const MAX_STEP_BACK_S = 0.25;
/** A step forward that is longer than this, and than ten usual intervals, is a pause or a jump. */
const LEAST_GAP_S = 1;
/** A gap that no stated duration accounts for is a jump from this length on, if it is longer than all the rest. */
const DOUBTFUL_GAP_S = 60;
/** No recording pauses this long. */
const CERTAIN_GAP_S = 3600;
/** How much longer than its recording a stream may be. */
const DURATION_SLACK_S = 2;
/** Around a jump, rows of the old clock and the new take turns. The old one is not taken up again after this many rows. */
const MAX_ROWS_AWAY = 50;
/** So few rows that are out of order are a slip, and no run of a clock. */
const MAX_STRAY_ROWS = 3;
/** Rows that go back this often are shuffled. */
const LEAST_ROWS_PER_CLOCK = 8;
const MAX_CLOCKS = 50;

/** The clock of a row whose timestamp fits none. */
export const NO_CLOCK = -1;

/** What a recording says about its own length. */
export interface StatedDuration {
  readonly seconds: number;
  /** Whether it was timed apart from the streams' clock, so that a gap which fits into it is a pause. */
  readonly independent: boolean;
}

export interface ClockRules {
  readonly stated?: StatedDuration;
  /** A step back that is no longer than this, or than three usual intervals, is no jump. Default: `MAX_STEP_BACK_S`. */
  readonly slackS?: number;
}

export interface Clocks {
  /** For each row, its clock from 0, or `NO_CLOCK`. */
  readonly ofRow: Float64Array;
  /** Where each clock after the first takes over, and by how many seconds the time steps there. */
  readonly jumps: readonly { readonly row: number; readonly byS: number }[];
}

/** Rows that follow each other without a gap or a step back, though other rows may lie between them. */
interface Run {
  readonly rows: number[];
  firstS: number;
  lastS: number;
}

function runsOf(times: Float64Array, usualS: number, slackS: number): Run[] {
  const backS = Math.max(slackS, 3 * usualS);
  const gapS = Math.max(LEAST_GAP_S, 10 * usualS);
  const continues = (run: Run, row: number): boolean => {
    const away = row - run.rows[run.rows.length - 1];
    const step = times[row] - run.lastS;
    return away <= MAX_ROWS_AWAY && step >= -backS && step <= gapS + (away - 1) * usualS;
  };
  const runs: Run[] = [];
  let current: Run | undefined;
  for (let row = 0; row < times.length; row++) {
    const leap = (run: Run): number => Math.abs(times[row] - run.lastS);
    if (!current || leap(current) > backS) {
      const open = runs.slice(-MAX_ROWS_AWAY).filter((run) => continues(run, row));
      current = open.sort((a, b) => leap(a) - leap(b)).at(0);
    }
    if (!current) runs.push((current = { rows: [], firstS: times[row], lastS: times[row] }));
    current.rows.push(row);
    current.firstS = Math.min(current.firstS, times[row]);
    current.lastS = Math.max(current.lastS, times[row]);
  }
  return runs;
}

/** Sets apart a few rows that are out of order, and rows that came late, after which the run before them goes on. */
function withoutStrays(all: readonly Run[], times: Float64Array): { runs: Run[]; strays: Run[] } {
  const runs: Run[] = [];
  const strays: Run[] = [];
  for (const run of all) {
    const lastRow = run.rows[run.rows.length - 1];
    const outOfOrder = run.firstS < times[run.rows[0] - 1] || run.lastS > times[lastRow + 1];
    const enclosed = lastRow < (runs.at(-1)?.rows.at(-1) ?? 0);
    (enclosed || (outOfOrder && run.rows.length <= MAX_STRAY_ROWS) ? strays : runs).push(run);
  }
  return { runs, strays };
}

/** The steps forward between runs that are jumps, by the index of the later run. */
function forwardJumps(runs: readonly Run[], usualS: number, stated: StatedDuration | undefined): Set<number> {
  const gaps = runs
    .map((run, index) => ({ index, seconds: index > 0 ? run.firstS - runs[index - 1].lastS : 0 }))
    .filter(({ seconds }) => seconds > 0)
    .sort((a, b) => b.seconds - a.seconds);
  const sampledS = runs.reduce((sum, run) => sum + run.lastS - run.firstS, 0);
  let spanS = gaps.reduce((sum, gap) => sum + gap.seconds, sampledS);
  // A duration that is too short even for the samples, as after a crash, says nothing.
  const allowedS = stated && sampledS <= stated.seconds + DURATION_SLACK_S ? stated.seconds + DURATION_SLACK_S : NaN;
  const vouched = stated?.independent === true && !Number.isNaN(allowedS);
  const leastS = Math.max(vouched ? CERTAIN_GAP_S : DOUBTFUL_GAP_S, Math.min(sampledS, CERTAIN_GAP_S), 1000 * usualS);
  const jumps = new Set<number>();
  for (const { index, seconds } of gaps) {
    if (!(spanS > allowedS) && seconds <= leastS) break;
    jumps.add(index);
    spanS -= seconds;
  }
  return jumps;
}

/**
 * Whether the rows, once sorted, make one even stream: then they were only out of order. Two clocks would double the
 * rate where they overlap, and leave a hole where they do not.
 */
function dovetail(times: Float64Array, ofRow: Float64Array, usualS: number): boolean {
  const order = Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
  const seams = order.flatMap((row, i) =>
    i > 0 && ofRow[row] !== ofRow[order[i - 1]] ? [Math.min((times[row] - times[order[i - 1]]) / usualS, 10)] : [],
  );
  const mean = seams.reduce((sum, steps) => sum + steps, 0) / seams.length;
  return mean > 0.7 && mean < 3;
}

function isSteady(timestamps: BigInt64Array, slackS: number): boolean {
  const { least, greatest } = stepRange(timestamps);
  return least >= -slackS * NS_PER_S && greatest <= LEAST_GAP_S * NS_PER_S;
}

/** The clocks of timestamps in the order in which they were written; `undefined` where all are on one. */
export function findClocks(timestamps: BigInt64Array, rules: ClockRules = {}): Clocks | undefined {
  const { stated, slackS = MAX_STEP_BACK_S } = rules;
  if (isSteady(timestamps, slackS)) return undefined;
  const times = since(timestamps, timestamps[0], NS_PER_S);
  const usualS = medianInterval(timestamps) / NS_PER_S;
  const all = runsOf(times, usualS || 0, slackS);
  const { runs, strays } = withoutStrays(all, times);
  const stepsBack = (run: Run, i: number, among: readonly Run[]): boolean => i > 0 && run.firstS < among[i - 1].lastS;
  const shuffled = all.filter(stepsBack).length * LEAST_ROWS_PER_CLOCK > times.length;
  if (runs.length === 0 || shuffled || runs.filter(stepsBack).length > MAX_CLOCKS) return undefined;

  const forward = forwardJumps(runs, usualS, stated);
  const ofRow = new Float64Array(times.length);
  const jumps: { row: number; byS: number }[] = [];
  const spans: { firstS: number; lastS: number }[] = [];
  runs.forEach((run, i) => {
    const jumped = forward.has(i) || stepsBack(run, i, runs);
    if (jumped) jumps.push({ row: run.rows[0], byS: run.firstS - runs[i - 1].lastS });
    spans[jumps.length] = { firstS: spans.at(jumps.length)?.firstS ?? run.firstS, lastS: run.lastS };
    for (const row of run.rows) ofRow[row] = jumps.length;
  });
  const reachS = Math.max(DOUBTFUL_GAP_S, 1000 * usualS);
  for (const { rows, firstS } of strays) {
    const around = jumps.filter(({ row }) => row < rows[0]).length;
    const near = (clock: number): boolean =>
      clock < spans.length && firstS > spans[clock].firstS - reachS && firstS < spans[clock].lastS + reachS;
    for (const row of rows) ofRow[row] = [around, around + 1].find(near) ?? NO_CLOCK;
  }
  if (jumps.some(({ byS }) => byS < 0) && dovetail(times, ofRow, usualS)) return undefined;
  return jumps.length > 0 || ofRow.includes(NO_CLOCK) ? { ofRow, jumps } : undefined;
}

/** `whose` names the clock, as in "The clock of gaze.csv". */
export function clockJumpWarning(whose: string, jumps: Clocks['jumps']): Warning {
  const steps = jumps
    .slice(0, 3)
    .map(({ row, byS }) => `${byS < 0 ? 'back' : 'forward'} by ${Math.abs(byS).toFixed(1)} s after ${row} rows`);
  const more = jumps.length > steps.length ? `, and ${jumps.length - steps.length} times more` : '';
  return {
    code: 'CLOCK_JUMP',
    message: `${whose} jumps ${steps.join(', ')}${more}. The column "clock index" keeps its ${jumps.length + 1} stretches apart.`,
  };
}
