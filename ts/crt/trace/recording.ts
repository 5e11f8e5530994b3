import type { Roi } from '../../media/picture/region.js';
import type { Warning } from '../../runtime/errors.js';
import type { Trace } from './trace.js';

/** The samples `[start, end)` that decide a result, with their level and its range on the scale 0 to 255. */
export interface JudgedSpan {
  readonly start: number;
  readonly end: number;
  readonly level: number;
  readonly range: number;
}

/** A trace of finite numbers, with what is known of where it came from. */
export interface Recording extends Trace {
  /** From reading it. */
  readonly warnings: readonly Warning[];
  readonly roi?: Roi;
  /** The press that an automatic ROI was chosen for. */
  readonly peakTime?: number;
  /** What the frames showed beside the trace. */
  sceneFaults?(span: JudgedSpan): Warning[];
}
