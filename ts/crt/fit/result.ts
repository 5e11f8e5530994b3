import type { Roi } from '../../media/picture/region.js';
import type { Fit, FitStop } from '../../numeric/curve-fit.js';
import { describeValue, invalidInput, type Warning } from '../../runtime/errors.js';
import { isRecord, rule } from '../../runtime/options.js';
import type { Press } from '../trace/presses.js';
import type { Provenance } from '../trace/recording.js';
import type { Channel, Trace } from '../trace/trace.js';

/** One critical time that was tried. `pCRT`, `relativeUncertainty` and `fit` are `null` where it gave no answer. */
export type Candidate = {
  /** In seconds from the window's start. */
  readonly criticalTime: number;
  readonly stop: FitStop;
  /** Whether the result is this candidate's. */
  readonly chosen: boolean;
} & (
  | { readonly pCRT: number; readonly relativeUncertainty: number; readonly fit: Fit }
  | { readonly pCRT: null; readonly relativeUncertainty: null; readonly fit: null }
);

/** The part of the trace that was fitted. */
export interface FitWindow {
  /** Its samples are `start` to `end - 1` of the trace. */
  readonly start: number;
  readonly end: number;
  /** In seconds from `fromTime`. */
  readonly times: Float64Array;
  /** The measured channel, scaled to 0..1. */
  readonly intensities: Float64Array;
}

/** A capillary refill measurement, as plain data. */
export interface CrtResult extends Trace, Provenance {
  /** The time constant of the refill, in seconds. */
  readonly pCRT: number;
  /** In seconds. With pyCRT's method, its half-width of the 95% interval, which assumes independent errors. */
  readonly uncertainty: number;
  readonly relativeUncertainty: number;
  /**
   * A 95% interval of `pCRT` in seconds that allows for correlated noise and, where the trace is corrected, for the
   * choice of ROI and of reference skin and for the encoder. This is the one to report.
   */
  readonly interval: readonly [low: number, high: number];
  readonly method: 'pycrt' | 'stable';
  /** Seconds from 90% to 10% of the smoothed fall, and from its start to 10%; `null` where it has none. */
  readonly crt9010: number | null;
  readonly crt10010: number | null;
  /** Of one unweighted exponential over the window, in seconds; `null` where none fits. */
  readonly wholeWindowTimeConstant: number | null;
  /**
   * Seconds from the release until the level is 90% of the way back to that before the press. This is the nearest to
   * the refill time of the clinic. It is `null` where the trace does not show that level, or does not get back to it.
   */
  readonly recoveryTime: number | null;
  /** In seconds; `null` where the start of the press was not recorded. */
  readonly pressDuration: number | null;
  /** The press that was measured, where the window was automatic. */
  readonly press?: Press;
  /** Where the pCRT fit ends, in seconds from `fromTime`. */
  readonly criticalTime: number;
  /** The window's limits on the trace's own clock. */
  readonly fromTime: number;
  readonly toTime: number;
  readonly channel: Channel;
  /** Set where the signal was taken to rise. `window` is then turned over, and `intensities` are not. */
  readonly invert?: boolean;
  /** The ROI as it was given or found, where the trace was measured from frames. */
  readonly roi?: Roi;
  readonly window: FitWindow;
  /** On the window's scales. The first two span the window; the last ends at the critical time. */
  readonly fits: { readonly exponential: Fit; readonly polynomial: Fit; readonly pCRT: Fit };
  /** In order of time. */
  readonly candidates: readonly Candidate[];
  readonly warnings: readonly Warning[];
}

/** The `details` of a `FIT_REJECTED` error: enough to see why, and to fit again without reading the video again. */
export interface Rejection extends Trace, Provenance {
  /** The press whose refill was refused, where the window was automatic. */
  readonly press?: Press;
  /** The channel that was tried, where that is not green. */
  readonly channel?: Channel;
  readonly candidates: readonly Candidate[];
  readonly warnings: readonly Warning[];
}

const isTrace = (value: unknown): value is Trace => isRecord(value) && 'times' in value && isRecord(value.intensities);

export const traceRule = rule('a measurement, or the details of a rejection', isTrace);
export const resultRule = rule(
  'a measurement',
  (value): value is CrtResult => isTrace(value) && 'fits' in value && 'window' in value,
);

/** A measurement as pyCRT prints it, such as `1.68±3.27%`. */
export function format(result: Pick<CrtResult, 'pCRT' | 'relativeUncertainty'>): string {
  if (!isRecord(result) || typeof result.pCRT !== 'number' || typeof result.relativeUncertainty !== 'number')
    throw invalidInput(`result must be a measurement, not ${describeValue(result)}.`);
  return `${result.pCRT.toFixed(2)}±${(100 * result.relativeUncertainty).toFixed(2)}%`;
}
