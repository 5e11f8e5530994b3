import type { Clip } from '../../media/video/clip.js';
import { readOptions } from '../../runtime/options.js';
import type { Stream } from '../../table/stream.js';
import { analyseVideo, videoRules, type VideoOptions } from './analyse-video.js';
import { clipArgument } from './frame-indices.js';
import { brightnessJob } from './jobs/brightness.js';

/** The mean grey level of each frame, from 0 to 255, in the column `brightness`. */
export async function computeFrameBrightness(video: Clip, options?: VideoOptions): Promise<Stream> {
  const owner = 'surface.computeFrameBrightness';
  const shape = { width: 1, columns: ([brightness]: Float64Array[]) => ({ brightness }) };
  return analyseVideo(
    brightnessJob,
    clipArgument(video, owner),
    undefined,
    shape,
    readOptions(owner, options, videoRules),
  );
}
