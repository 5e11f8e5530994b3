import type { VideoJob } from '../../../media/video/pool/job.js';
import type { CameraParameters } from '../../../numeric/camera-model.js';
import { writeFlowSearch } from '../../../runtime/wasm/records/flow.js';
import { readImagePoints, writeImagePoints } from '../../../runtime/wasm/records/vision.js';
import { cameraLens } from '../inputs/vision-records.js';
import { eachFrame, withFrameWork } from './frame-work.js';

/** Those of Lucas–Kanade flow. Frames of more than 1000 pixels are halved until they fit, and then tracked. */
export interface FlowParameters {
  /** The side of the window around each corner. Default: 21. */
  windowPx?: number;
  /** The pyramid's levels above the picture itself. Default: 3. */
  maxLevel?: number;
  /** The most steps at each level. Default: 30. */
  maxIterations?: number;
  /** The step in pixels at which to stop. Default: 0.01. */
  epsilon?: number;
}

export interface ScanpathInput extends FlowParameters {
  readonly camera: CameraParameters | undefined;
  readonly maxFixations: number;
  /** The id, x and y of the fixation under way in each frame of the video, or `NaN`. */
  readonly current: Float64Array;
}

export const STATUSES = ['active', 'tracked', 'lost'] as const;
const [ACTIVE, TRACKED, LOST] = [0, 1, 2];

/** Gives for each fixation in each frame: the frame index, its id, x, y and the number of its status. */
export const scanpathJob: VideoJob<ScanpathInput, Float64Array> = {
  name: 'scanpath',
  modules: ['vision'],
  sequential: true,
  run(
    clip,
    frames,
    { camera, maxFixations, current, windowPx = 21, maxLevel = 3, maxIterations = 30, epsilon = 0.01 },
  ) {
    const search = { camera: cameraLens(camera), settings: { windowPx, maxLevel, maxIterations, epsilon } };
    let held: { id: number; x: number; y: number }[] = [];
    return withFrameWork(
      'pl_open_flow',
      () => writeFlowSearch(search),
      (work) =>
        eachFrame(clip, frames, (picture, index) => {
          const [id, x, y] = current.subarray(3 * index, 3 * index + 3);
          const active = Number.isNaN(id) ? [] : [{ id, x, y }];
          const past = held.filter((fixation) => fixation.id !== id);
          past.splice(0, past.length + active.length - maxFixations);
          const moved = readImagePoints(work.add(picture, index, writeImagePoints({ points: past }))).points;
          const all = [...past.map((fixation, i) => ({ id: fixation.id, ...moved[i] })), ...active];
          held = all.filter((fixation) => !Number.isNaN(fixation.x));
          return all.flatMap((one) => [
            index,
            one.id,
            one.x,
            one.y,
            one.id === id ? ACTIVE : Number.isNaN(one.x) ? LOST : TRACKED,
          ]);
        }),
    );
  },
};
