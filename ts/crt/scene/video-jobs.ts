import { probeChannel, type Grid } from '../../media/picture/cell-means.js';
import type { ColorOptions } from '../../media/picture/colour.js';
import type { Clip } from '../../media/video/clip.js';
import { runVideoJob, type JobResult, type PoolOptions, type VideoJob } from '../../media/video/pool/index.js';
import type { Channel } from '../trace/trace.js';
import { TraceRecorder, type RecordedPart, type RecorderOptions } from './recorder.js';

/** Fewer pixels than this are decoded in about the time that workers take to start. */
const PIXELS_WORTH_WORKERS = 1e8;

/** Records a trace for each of several ROIs. */
export const traceJob: VideoJob<readonly RecorderOptions[], RecordedPart[]> = {
  name: 'crt trace',
  modules: [],
  async run(clip, frames, rois) {
    const recorders = rois.map((options) => new TraceRecorder(options));
    const visits = clip.visit(frames, async (stored, orientation, i) => {
      for (const recorder of recorders) await recorder.add(stored, orientation, clip.times[i], clip.times[i - 1]);
    });
    while (!(await visits.next()).done);
    return recorders.map(({ part }) => part);
  },
};

export interface GridFrame {
  /** In seconds from the first frame. */
  readonly time: number;
  readonly cells: Float32Array;
}

/** Takes the means of a grid over each whole frame as stored. Frames of another size are left out. */
export const gridJob: VideoJob<ColorOptions & { grid: Grid; channel: Channel }, GridFrame[]> = {
  name: 'crt grid',
  modules: [],
  async run(clip, frames, { grid, channel, ...color }) {
    const found: GridFrame[] = [];
    const visits = clip.visit(frames, async (stored, _orientation, index) => {
      const { colorMatrix = stored.colorMatrix, colorRange = stored.colorRange } = color;
      if (stored.width !== grid.region.right || stored.height !== grid.region.bottom) return;
      const cells = await probeChannel({ ...stored, colorMatrix, colorRange }, channel, (probe) =>
        probe.cellMeans(grid),
      );
      found.push({ time: clip.times[index] - clip.times[0], cells });
    });
    while (!(await visits.next()).done);
    return found;
  },
};

/** Runs a job on all of a clip, in workers where that pays. */
export function runOnClip<Input, Output>(
  job: VideoJob<Input, Output>,
  clip: Clip,
  input: Input,
  options: PoolOptions,
): Promise<JobResult<Output>> {
  const {
    workers = clip.width * clip.height * clip.frameCount < PIXELS_WORTH_WORKERS ? 0 : undefined,
    signal,
    onProgress,
  } = options;
  return runVideoJob(job, clip, { start: 0, stop: clip.frameCount, step: 1 }, input, { workers, signal, onProgress });
}
