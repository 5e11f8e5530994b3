import type { VideoJob } from '../../media/video/pool/index.js';
import { shrink, type Framing, type Miniature } from './miniature.js';

export interface FilmInput {
  readonly framing: Framing;
  /** The time of each frame that is wanted, by its index. */
  readonly wanted: ReadonlyMap<number, number>;
}

/** Makes the miniatures of a run of frames. */
export const filmJob: VideoJob<FilmInput, Miniature[]> = {
  name: 'crt film',
  modules: ['skin'],
  bulkOf: (miniatures) => miniatures.map(({ samples }) => samples),
  async run(clip, frames, { framing, wanted }) {
    const miniatures: Miniature[] = [];
    const visits = clip.visit(frames, (stored, _orientation, index) => {
      const time = wanted.get(index);
      return time === undefined ? undefined : shrink(stored, framing, index, time);
    });
    for await (const miniature of visits) if (miniature) miniatures.push(miniature);
    return miniatures;
  },
};
