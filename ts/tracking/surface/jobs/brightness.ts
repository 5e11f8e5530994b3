import { regionMean } from '../../../media/picture/mean.js';
import { regionOf } from '../../../media/picture/region.js';
import type { VideoJob } from '../../../media/video/pool/job.js';

/** Gives a frame index and a mean grey level for each frame, with the weights of OpenCV's conversion to grey. */
export const brightnessJob: VideoJob<undefined, Float64Array> = {
  name: 'brightness',
  modules: [],
  async run(clip, frames) {
    const rows: number[] = [];
    const levels = clip.visit(frames, async (stored, _orientation, index) => {
      const { r, g, b } = await regionMean(stored, regionOf('all', stored));
      return [index, 0.299 * r + 0.587 * g + 0.114 * b];
    });
    for await (const row of levels) rows.push(...row);
    return Float64Array.from(rows);
  },
};
