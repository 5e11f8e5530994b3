import type { Clip } from '../../media/video/clip.js';
import type { CameraParameters } from '../../numeric/camera-model.js';
import { invalidInput } from '../../runtime/errors.js';
import { nested, positiveNumber, readOptions, rule, type Rules } from '../../runtime/options.js';
import { eventIdsAt } from '../../table/annotate.js';
import { Events } from '../../table/events.js';
import { GAZE } from '../../table/gaze-angles.js';
import { requireOnePart } from '../../table/parts.js';
import type { Stream } from '../../table/stream.js';
import { medianInterval, nearestRow } from '../../table/timestamps.js';
import { analyseVideo, cameraFor, videoRules, type TableShape, type VideoOptions } from './analyse-video.js';
import { clipArgument } from './frame-indices.js';
import { cameraRule } from './inputs/camera-argument.js';
import { FIXATION_ID, FIXATION_IN_SCENE, FIXATION_STATUS, named } from './inputs/columns.js';
import { timestampsOf } from './inputs/frame-window.js';
import { integerFrom, streamWith } from './inputs/rules.js';
import { scanpathJob, STATUSES, type FlowParameters } from './jobs/scanpath.js';

/** Options of `estimateScanpath`. */
export interface ScanpathOptions extends VideoOptions {
  /** The most fixations in one frame, the current one included. Older ones are dropped. Default: 10. */
  maxFixations?: number;
  /** Default: those of the gaze's column `fixation id`. */
  fixations?: Events;
  /** Default: the video's own. */
  camera?: CameraParameters;
  /** Settings of the optical flow. */
  flow?: FlowParameters;
}

const rules: Rules<ScanpathOptions> = {
  ...videoRules,
  maxFixations: integerFrom(1, 1000),
  fixations: rule('events', (value) => value instanceof Events),
  camera: cameraRule,
  flow: nested<FlowParameters>({
    windowPx: integerFrom(5, 201),
    maxLevel: integerFrom(0, 8),
    maxIterations: integerFrom(1, 100),
    epsilon: positiveNumber,
  }),
};

const SHAPE: TableShape = {
  width: 4,
  whenEmpty: {
    code: 'NO_FIXATIONS',
    message: 'No fixation lies within these frames. Are the gaze and the video from one recording?',
  },
  columns: ([ids, x, y, statuses]) => ({
    [FIXATION_ID]: ids,
    ...named(FIXATION_IN_SCENE, [x, y]),
    [FIXATION_STATUS]: Array.from(statuses, (status) => STATUSES[status]),
  }),
};

/** The id, x and y of each frame's fixation. As many samples are averaged on each side, so that a moving head adds no bias. */
function currentFixations(frames: BigInt64Array, gaze: Stream, ids: Float64Array): Float64Array {
  const [{ timestamps }, x, y] = [gaze, gaze.numbers(GAZE[0]), gaze.numbers(GAZE[1])];
  const reach = medianInterval(frames) / 2 || Infinity;
  const current = new Float64Array(3 * frames.length).fill(NaN);
  frames.forEach((at, frame) => {
    const row = nearestRow(timestamps, at);
    const usable = (i: number): boolean =>
      ids[i] === ids[row] && Number.isFinite(x[i] + y[i]) && Math.abs(Number(timestamps[i] - at)) <= reach;
    if (!usable(row)) return;
    let [sumX, sumY, count] = [x[row], y[row], 1];
    for (let k = 1; usable(row - k) && usable(row + k); k++, count += 2) {
      sumX += x[row - k] + x[row + k];
      sumY += y[row - k] + y[row + k];
    }
    current.set([ids[row], sumX / count, sumY / count], 3 * frame);
  });
  return current;
}

/**
 * Where the current fixation and those before it lie in each frame: a row for each, oldest first. Past fixations are
 * carried along with the scene by optical flow. One that leaves the picture has a last row, with the status `lost`.
 */
export async function estimateScanpath(video: Clip, gaze: Stream, options?: ScanpathOptions): Promise<Stream> {
  const checked = readOptions('surface.estimateScanpath', options, rules);
  const { maxFixations = 10, fixations, flow } = checked;
  const clip = clipArgument(video, 'surface.estimateScanpath');
  streamWith(gaze, GAZE, 'gaze must be a stream of gaze in scene pixels');
  requireOnePart(gaze, 'surface.estimateScanpath');
  if (!fixations && !gaze.has(FIXATION_ID))
    throw invalidInput(`The gaze has no column "${FIXATION_ID}". Give the option "fixations".`);
  const ids = fixations ? eventIdsAt(gaze.timestamps, fixations) : gaze.numbers(FIXATION_ID);
  const camera = await cameraFor(clip, checked.camera);
  const input = {
    ...flow,
    camera: camera?.toJSON(),
    maxFixations,
    current: currentFixations(timestampsOf(clip), gaze, ids),
  };
  return analyseVideo(scanpathJob, clip, input, SHAPE, checked, camera);
}
