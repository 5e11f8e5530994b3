import { Clip } from '../../../media/video/clip.js';
import { poolRules, type PoolOptions } from '../../../media/video/pool/index.js';
import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { readOptions } from '../../../runtime/options.js';
import { TIMESTAMP } from '../../../table/columns.js';
import { GAZE } from '../../../table/gaze-angles.js';
import { requireOnePart } from '../../../table/parts.js';
import { Stream } from '../../../table/stream.js';
import { nearestRow, NS_PER_S } from '../../../table/timestamps.js';
import { FIXATION_ID, FIXATION_IN_SCENE, FRAME_INDEX } from '../../surface/inputs/columns.js';
import { timestampsOf } from '../../surface/inputs/frame-window.js';
import { streamWith } from '../../surface/inputs/rules.js';
import { estimateScanpath } from '../../surface/scanpath.js';

export const SCENE_FLOW = ['scene flow x [px/s]', 'scene flow y [px/s]'] as const;

/** A point that is carried out of the picture is lost, so none starts within this share of its edges. */
const EDGE_SHARE = 0.1;

/** The point to follow from each frame into the next: where the gaze is, or else the middle. */
function startingPoints(frames: BigInt64Array, gaze: Stream, { width, height }: Clip): Float64Array[] {
  return [width, height].map((side, axis) => {
    const values = gaze.numbers(GAZE[axis]);
    return Float64Array.from(frames, (at) => {
      const value = values[nearestRow(gaze.timestamps, at)];
      return Number.isFinite(value) ? Math.min(Math.max(value, EDGE_SHARE * side), (1 - EDGE_SHARE) * side) : side / 2;
    });
  });
}

/**
 * How fast the scene moves in its video at the place of the gaze, by optical flow. There is a row midway between each
 * frame and the next, with `scene flow x [px/s]` and `scene flow y [px/s]`. Both are `NaN` where nothing could be followed.
 * Give it to `detectFixations` as `headMotion`.
 */
export async function sceneMotion(video: Clip, gaze: Stream, options?: PoolOptions): Promise<Stream> {
  const checked = readOptions('eye.sceneMotion', options, poolRules);
  if (!(video instanceof Clip)) throw invalidInput(`eye.sceneMotion needs an open video, not ${describeValue(video)}.`);
  requireOnePart(streamWith(gaze, GAZE, 'gaze must be a stream of gaze in scene pixels'), 'eye.sceneMotion');
  const frames = timestampsOf(video);
  const starts = startingPoints(frames, gaze, video);
  // Each frame's point is a fixation of its own, which the scanpath carries into the next frame.
  const points = new Stream({
    [TIMESTAMP]: frames,
    [GAZE[0]]: starts[0],
    [GAZE[1]]: starts[1],
    [FIXATION_ID]: Float64Array.from(frames, (_, frame) => frame),
  });
  const carried = await estimateScanpath(video, points, { ...checked, maxFixations: 2 });
  const [ids, indices] = [carried.numbers(FIXATION_ID), carried.numbers(FRAME_INDEX)];
  const flow = SCENE_FLOW.map((name, axis) => {
    const speeds = new Float64Array(Math.max(frames.length - 1, 0)).fill(NaN);
    carried.numbers(FIXATION_IN_SCENE[axis]).forEach((moved, row) => {
      const from = ids[row];
      if (indices[row] !== from + 1 || frames[from + 1] === frames[from]) return;
      speeds[from] = ((moved - starts[axis][from]) * NS_PER_S) / Number(frames[from + 1] - frames[from]);
    });
    return [name, speeds] as const;
  });
  const middles = frames.slice(1).map((at, i) => (at + frames[i]) / 2n);
  return new Stream([[TIMESTAMP, middles], ...flow], { warnings: carried.warnings, copy: false });
}
