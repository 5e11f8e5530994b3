import { colorRule, lengthRule, type Color } from '../../media/drawing/shapes.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { readOptions, type Rules } from '../../runtime/options.js';
import { GAZE } from '../../table/gaze-angles.js';
import { requireOnePart } from '../../table/parts.js';
import { Stream } from '../../table/stream.js';
import { countBefore, medianInterval } from '../../table/timestamps.js';
import { overlayOf, videoArgument, type OverlaidVideo, type Overlay } from './overlay.js';
import { haloed, isPlaced } from './style.js';

/** Options of `overlay.gaze`. */
export interface GazeOverlayOptions {
  /** In pixels. Default: a fortieth of the frame's shorter side. */
  circleRadius?: number;
  /** In pixels. Default: a sixth of the radius, and 2 at least. */
  lineWidth?: number;
  /** Default: red. */
  color?: Color;
}

export const gazeRules: Rules<GazeOverlayOptions> = {
  circleRadius: lengthRule,
  lineWidth: lengthRule,
  color: colorRule,
};

/** For a video of one frame. */
const USUAL_INTERVAL_NS = 1e9 / 30;

/**
 * A ring at the mean of the gaze samples within half a frame of each frame's timestamp, or half a sample where those
 * are further apart. A frame with no such sample gets none.
 */
export function gaze(video: OverlaidVideo, samples: Stream, options?: GazeOverlayOptions): Overlay {
  const { width, height, timestamps } = videoArgument(video);
  const checked = readOptions('overlay.gaze', options, gazeRules);
  const {
    circleRadius: radius = Math.min(width, height) / 40,
    lineWidth = Math.max(2, radius / 6),
    color = '#ff3b30',
  } = checked;
  if (!timestamps) throw invalidInput("Gaze needs a video with timestamps, such as a recording's scene video.");
  if (!(samples instanceof Stream))
    throw invalidInput(`samples must be a stream of gaze, not ${describeValue(samples)}.`);
  requireOnePart(samples, 'overlay.gaze');
  const [xs, ys, taken] = [samples.numbers(GAZE[0]), samples.numbers(GAZE[1]), samples.timestamps];
  const intervals = [
    timestamps.length > 1 ? medianInterval(timestamps) : USUAL_INTERVAL_NS,
    taken.length > 1 ? medianInterval(taken) : 0,
  ];
  const reach = BigInt(Math.ceil(Math.max(...intervals) / 2));
  if (
    taken.length > 0 &&
    (taken[0] > timestamps[timestamps.length - 1] + reach || taken[taken.length - 1] < timestamps[0] - reach)
  ) {
    throw invalidInput('The gaze and the video have no time in common. Take both from one recording.');
  }

  return overlayOf(video, (index, place) => {
    let [sumX, sumY, count] = [0, 0, 0];
    for (
      let row = countBefore(taken, timestamps[index] - reach);
      row < taken.length && taken[row] <= timestamps[index] + reach;
      row++
    ) {
      if (isPlaced([xs[row], ys[row]])) [sumX, sumY, count] = [sumX + xs[row], sumY + ys[row], count + 1];
    }
    return place([[sumX / count, sumY / count]])
      .filter(isPlaced)
      .flatMap(([x, y]) => haloed({ kind: 'circle', x, y, radius, stroke: color, lineWidth }));
  });
}
