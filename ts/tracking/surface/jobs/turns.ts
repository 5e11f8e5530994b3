import type { VideoJob } from '../../../media/video/pool/job.js';
import type { CameraParameters } from '../../../numeric/camera-model.js';
import type { Homography } from '../../../numeric/homography.js';
import { readTurnOutcome } from '../../../runtime/wasm/records/flow.js';
import { writeCameraLens } from '../../../runtime/wasm/records/vision.js';
import { cameraLens } from '../inputs/vision-records.js';
import { eachFrame, withFrameWork } from './frame-work.js';

export interface TurnsInput {
  readonly camera: CameraParameters | undefined;
  /** The first and last frame of each stretch to measure. */
  readonly stretches: readonly (readonly [first: number, last: number])[];
}

/** How the camera turned from a frame to the next. */
export interface Turn {
  readonly frame: number;
  /** From undistorted pixels to undistorted pixels. */
  readonly toNext: Homography;
  readonly errorPx: number;
}

/** Gives the turns that can be measured. A run reads one frame past its end, which is a keyframe and so costs little. */
export const turnsJob: VideoJob<TurnsInput, Turn[]> = {
  name: 'turns',
  modules: ['vision'],
  async run(clip, { start, stop, signal }, { camera, stretches }) {
    const turns: Turn[] = [];
    for (const [first, last] of stretches) {
      const frames = { start: Math.max(first, start), stop: Math.min(last, stop) + 1, step: 1, signal };
      if (frames.stop - frames.start < 2) continue;
      await withFrameWork(
        'pl_open_turns',
        () => writeCameraLens(cameraLens(camera)),
        (work) =>
          eachFrame(clip, frames, (picture, index) => {
            const { turn } = readTurnOutcome(work.add(picture, index));
            if (turn) turns.push({ frame: index - 1, ...turn });
            return [];
          }),
      );
    }
    return turns;
  },
};
