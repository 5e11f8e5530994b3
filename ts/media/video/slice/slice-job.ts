import { messageOf, PhysiolensError } from '../../../runtime/errors.js';
import { displayedSize } from '../../picture/orientation.js';
import { frameCountOf, type VideoJob } from '../pool/job.js';
import { sample, sampleCount, type Sampling } from './sample.js';

export interface SliceInput extends Sampling {
  readonly fillDamaged: boolean;
}

export function allocateSamples(length: number): Uint8Array {
  try {
    return new Uint8Array(length);
  } catch (cause) {
    const message = `There is no room for ${length} bytes in one array (${messageOf(cause)}). Take a smaller slice, or iterate over it.`;
    throw new PhysiolensError('LIMIT_EXCEEDED', message, { cause });
  }
}

/** The samples of a run of frames, one frame after another. */
export const sliceJob: VideoJob<SliceInput, Uint8Array> = {
  name: 'slice',
  modules: [],
  bulkOf: (samples) => [samples],
  async run(clip, frames, input) {
    const size = sampleCount(input);
    const samples = allocateSamples(size * frameCountOf(frames));
    const visited = clip.visit(frames, async (stored, orientation, index) => {
      const { width, height } = displayedSize(stored, orientation);
      if (width !== clip.width || height !== clip.height) {
        const message = `${clip.name} changes size from ${clip.width}×${clip.height} to ${width}×${height} by frame ${index}. Slice only the frames before that.`;
        throw new PhysiolensError('UNSUPPORTED_FORMAT', message);
      }
      const offset = (size * (index - frames.start)) / frames.step;
      await sample(stored, orientation, input, samples.subarray(offset, offset + size));
      return index;
    });
    let due = frames.start;
    for await (const index of visited) {
      if (index !== due && !input.fillDamaged) break;
      due = index + frames.step;
    }
    if (due < frames.stop && !input.fillDamaged) {
      const message = `Frame ${due} of ${clip.name} is too damaged to decode. Slice around it, or ask to fill damaged frames with black.`;
      throw new PhysiolensError('CORRUPT_FILE', message);
    }
    return samples;
  },
};
