import type { Warning } from '../../runtime/errors.js';
import { levelFaults } from '../trace/level-faults.js';
import type { JudgedSpan } from '../trace/recording.js';
import { largestStep, samplesIn } from '../trace/series.js';
import { percent, seconds } from '../trace/wording.js';
import { shiftBetween } from './grid-shift.js';
import { backgroundGain, surroundingGain, type SceneLog } from './scene-log.js';

/** A finger is often still leaving the picture for this long after it has left the ROI. */
const DEPARTURE_SECONDS = 0.4;

/** Shares of the signal's range, or of the ROI, from which a fault is reported. */
const LEAST_STEP = 0.1;
const LEAST_DRIFT = 0.3;
const LEAST_SHARED = 0.12;
const LEAST_SHIFT = 0.1;

const snapshotsIn = (log: SceneLog, { start, end }: JudgedSpan): SceneLog['snapshots'] =>
  log.snapshots.filter(({ index }) => index >= start && index < end);

function exposureFaults(log: SceneLog, times: Float64Array, span: JudgedSpan): Warning[] {
  const { start, end, level, range } = span;
  const reach = samplesIn(0.1, times);
  let sum = 0;
  // A little past the end, since a step may be what ended the window.
  const step = largestStep(
    Float64Array.from(log.gains.slice(start, end + 4 * reach), (gain) => (sum += gain)),
    reach,
    0,
  );
  if (step && Math.abs(step.size) * level > LEAST_STEP * range) {
    const message = `The whole picture's brightness jumps by ${percent(Math.abs(step.size))} at ${seconds(times[start + step.index])}: a step in exposure or lighting. Lock the camera's exposure and white balance.`;
    return [{ code: 'EXPOSURE_STEP', message }];
  }
  // Against one frame, since the small errors of frame-to-frame changes add up.
  const scenes = snapshotsIn(log, span).map(({ scene }) => scene);
  const drift = Math.max(0, ...scenes.map((scene) => Math.abs(backgroundGain(log.layout, scenes[0], scene))));
  if (!log.layout.hasBackground || drift * level <= LEAST_DRIFT * range) return [];
  const message = `The background's brightness drifts by ${percent(drift)} during the refill, which itself spans ${percent(range / level)}. Lock the camera's exposure, and keep the light steady.`;
  return [{ code: 'EXPOSURE_DRIFT', message }];
}

function sharedFall(log: SceneLog, span: JudgedSpan): Warning[] {
  const cells = snapshotsIn(log, span).map(({ surroundings }) => surroundings);
  const gains = cells.map((later) => surroundingGain(log.layout, cells[0], later));
  const change = span.level * (Math.max(...gains) - Math.min(...gains));
  if (!(change > LEAST_SHARED * span.range)) return [];
  const message = `The skin around the ROI changes too during the refill, by ${change.toFixed(1)} levels beside the ROI's ${span.range.toFixed(1)}. A fall that it shares is exposure or light, and no refill. Set correct (--correct) to take it out.`;
  return [{ code: 'SHARED_FALL', message }];
}

function motionFaults(log: SceneLog, times: Float64Array, span: JudgedSpan): Warning[] {
  const [first, ...later] = snapshotsIn(log, span);
  const {
    roi,
    nearby: { region, columns, rows },
  } = log.layout;
  for (const { index, nearby } of later) {
    const pixels = ((region.right - region.left) / columns) * shiftBetween(first.nearby, nearby, columns, rows);
    if (pixels <= LEAST_SHIFT * Math.min(roi.right - roi.left, roi.bottom - roi.top)) continue;
    const message = `The skin or the camera moves during the refill: by about ${Math.round(pixels)} pixels at ${seconds(times[index])}, so the ROI covers other skin. Set correct (--correct) to follow it, or rest the limb and mount the camera.`;
    return [{ code: 'MOTION', message }];
  }
  return [];
}

/** What the frames show to be wrong with a refill. `times` has an entry for each frame of the log. */
export function sceneFaults(log: SceneLog, times: Float64Array, span: JudgedSpan): Warning[] {
  const settled = { ...span, start: span.start + samplesIn(DEPARTURE_SECONDS, times) };
  const light = [...exposureFaults(log, times, settled), ...sharedFall(log, settled)];
  return [...light, ...motionFaults(log, times, settled), ...levelFaults(log.clipped, span)];
}
