import type { PressResult } from '../../../crt/fit/each-press.js';
import type { MeasuredTrace } from '../../../crt/fit/measured-trace.js';
import type { FitOptions } from '../../../crt/fit/options.js';
import type { CrtResult, Rejection } from '../../../crt/fit/result.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { fitOptions, type Settings } from './settings.js';

/** A measured trace, of this thread or the worker's. */
export type FittableTrace = Pick<
  MeasuredTrace,
  'times' | 'intensities' | 'raw' | 'tracking' | 'fps' | 'roi' | 'warnings' | 'channel' | 'fit' | 'fitPresses'
>;

/** One window of one trace: its result, or why it has none. */
export interface Outcome {
  readonly trace: FittableTrace;
  /** Where the refill was looked for. */
  readonly range: readonly [from: number, to: number];
  readonly result?: CrtResult;
  readonly refusal?: string;
  readonly rejection?: Rejection;
  readonly warnings: readonly Warning[];
}

/** All outcomes of one file or measurement. */
export interface Fitted {
  readonly traces: readonly FittableTrace[];
  readonly outcomes: readonly Outcome[];
  /** The index of the outcome on show. */
  readonly chosen: number;
  readonly settings: Settings;
  /** Whether the traces have come through a reload, and so know nothing of their frames. */
  readonly isRestored?: boolean;
}

function refused(trace: FittableTrace, range: Outcome['range'], error: unknown): Outcome {
  if (!(error instanceof PhysiolensError) || !['FIT_REJECTED', 'INVALID_INPUT'].includes(error.code)) throw error;
  const rejection = error.details as Rejection | undefined;
  return { trace, range, refusal: error.message, rejection, warnings: rejection?.warnings ?? trace.warnings };
}

async function fitWindow(trace: FittableTrace, options: FitOptions): Promise<Outcome> {
  const range = [options.fromTime ?? trace.times[0], options.toTime ?? trace.times[trace.times.length - 1]] as const;
  return trace.fit(options).then(
    (result) => ({ trace, range, result, warnings: result.warnings }),
    (error: unknown) => refused(trace, range, error),
  );
}

/** An outcome for each press, in order of time, and one for each trace that has no press. */
async function fitEveryPress(traces: readonly FittableTrace[], options: FitOptions): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const trace of traces) {
    const outcomeOf = (press: PressResult): Outcome => {
      // At the release the finger may still be in the ROI, which must not be in a range that is then taken by hand.
      const range = [press.result?.fromTime ?? press.releaseTime, press.endTime] as const;
      if (press.result) return { trace, range, result: press.result, warnings: press.result.warnings };
      const { error, rejection } = press;
      return { trace, range, refusal: error.message, rejection, warnings: rejection?.warnings ?? trace.warnings };
    };
    try {
      outcomes.push(...(await trace.fitPresses(options)).map(outcomeOf));
    } catch (error) {
      outcomes.push(refused(trace, [trace.times[0], trace.times[trace.times.length - 1]], error));
    }
  }
  return outcomes.sort((a, b) => a.range[0] - b.range[0]);
}

/** The one to show first: the longest refill that has a result. Choosing by the fit itself would flatter it. */
function longest(outcomes: readonly Outcome[]): Outcome {
  const length = ({ result }: Outcome): number => (result ? result.toTime - result.fromTime : -1);
  return outcomes.reduce((best, next) => (length(next) > length(best) ? next : best));
}

/** Keeps to the trace and the press that were chosen in an `earlier` fit of the same frames. */
export async function fitTraces(
  traces: readonly FittableTrace[],
  settings: Settings,
  earlier?: Fitted,
): Promise<Fitted> {
  const before = earlier?.outcomes[earlier.chosen];
  const own = traces.at(before ? earlier.traces.indexOf(before.trace) : 0) ?? traces[0];
  const options = fitOptions(settings);
  const outcomes = settings.window === 'auto' ? await fitEveryPress(traces, options) : [await fitWindow(own, options)];
  const same = outcomes.find(({ trace, range }) => trace === own && range[1] === before?.range[1]);
  const isRestored = earlier?.isRestored && traces === earlier.traces;
  return { traces, outcomes, chosen: outcomes.indexOf(same ?? longest(outcomes)), settings, isRestored };
}
