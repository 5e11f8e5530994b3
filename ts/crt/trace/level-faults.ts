import type { Warning } from '../../runtime/errors.js';
import type { JudgedSpan } from './recording.js';
import { percent } from './wording.js';

const LEAST_CLIPPED = 0.05;
/** Video is stored in whole levels, and compression erases changes of about one. */
const LEAST_RANGE = 1.5;

/** Where a refill does not fit into a video's levels. `clipped` is the ROI's share at black or white in each frame. */
export function levelFaults(clipped: Float64Array | number[], span: JudgedSpan): Warning[] {
  const found: Warning[] = [];
  const most = Math.max(0, ...clipped.slice(span.start, span.end));
  if (most > LEAST_CLIPPED) {
    const message = `Up to ${percent(most)} of the ROI is clipped at white or black, which flattens the curve. Change the exposure, or avoid glare.`;
    found.push({ code: 'CLIPPED_PIXELS', message });
  }
  if (span.range < LEAST_RANGE) {
    const message = `The signal is too weak: it spans ${span.range.toFixed(2)} of 255 levels. Press longer, or fit the ROI to the blanched patch.`;
    found.push({ code: 'WEAK_SIGNAL', message });
  }
  return found;
}
