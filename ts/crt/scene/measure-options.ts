import { colorRules, type ColorOptions } from '../../media/picture/colour.js';
import { roiRule, type Roi } from '../../media/picture/region.js';
import { poolRules, type PoolOptions } from '../../media/video/pool/index.js';
import { invalidInput } from '../../runtime/errors.js';
import { boolean, positiveNumber, wholeNumber, type Rules } from '../../runtime/options.js';
import { onClock, readFitOptions, type CheckedFitOptions } from '../fit/options.js';

/** How frames become a trace. Small videos, and frames that are no video, need no workers. */
export interface MeasureOptions extends ColorOptions, PoolOptions {
  /** The patch of skin that was pressed, where it is at the release. `'auto'` finds the press, and refuses if there is none. */
  roi: Roi | 'auto';
  /**
   * Follow the skin as the limb or the camera moves, and divide out the light by the unpressed skin around it.
   * Default: true with `roi: 'auto'`, and otherwise false, as in pyCRT.
   */
  correct?: boolean;
  /** The frames a second at which the video was filmed, as for slow motion. Default: what the file says. */
  fps?: number;
  /** The ROI refers to frames resized by this factor, as in pyCRT. Nothing is resampled. Default: 1. */
  rescaleFactor?: number;
}

/** The range in which to look for the refill, in frames from 0. Both ends are included. */
export interface FrameRange {
  fromFrame?: number;
  toFrame?: number;
}

export const frameRangeRules: Rules<FrameRange> = { fromFrame: wholeNumber, toFrame: wholeNumber };

export const measureRules: Rules<MeasureOptions> = {
  roi: (value, name) => (value === 'auto' ? value : roiRule(value, name)),
  correct: boolean,
  fps: positiveNumber,
  rescaleFactor: positiveNumber,
  ...colorRules,
  ...poolRules,
};

export type CheckedMeasureOptions = CheckedFitOptions & MeasureOptions & FrameRange;

export function readMeasureOptions(owner: string, options: unknown, more?: Rules<FrameRange>): CheckedMeasureOptions {
  const checked = readFitOptions<Partial<MeasureOptions>>(owner, options, { ...measureRules, ...more });
  const { roi, ...rest } = onClock(checked, 0);
  if (!roi)
    throw invalidInput(`${owner} needs the option roi: [x, y, width, height] of the pressed skin, "all" or "auto".`);
  if (roi !== 'auto') return { ...rest, roi };
  if ((rest.rescaleFactor ?? 1) !== 1)
    throw invalidInput('rescaleFactor says what a given ROI refers to, so it cannot go with roi "auto".');
  return { sliceMethod: 'auto', correct: true, ...rest, roi };
}
