import type { VideoJob } from '../../media/video/pool/index.js';
import { TraceRecorder, type RecordedPart, type RecorderOptions } from './recorder.js';

/** Records a trace for each of several ROIs. `times` has each frame's. */
export const traceJob: VideoJob<{ rois: readonly RecorderOptions[]; times: Float64Array }, RecordedPart[]> = {
  name: 'crt trace',
  modules: [],
  async run(clip, frames, { rois, times }) {
    const recorders = rois.map((options) => new TraceRecorder(options));
    const visits = clip.visit(frames, async (stored, orientation, i) => {
      for (const recorder of recorders) await recorder.add(stored, orientation, times[i], times[i - 1]);
    });
    while (!(await visits.next()).done);
    return recorders.map(({ part }) => part);
  },
};
