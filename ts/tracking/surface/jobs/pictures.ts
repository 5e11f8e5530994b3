import type { Picture } from '../../../media/picture/picture.js';
import type { CameraParameters } from '../../../numeric/camera-model.js';
import type { Heap } from '../../../runtime/wasm/heap.js';
import { readFoundPictures, writePictureSearch, type FoundPicture } from '../../../runtime/wasm/records/surface.js';
import { pictureSupport, supportRow } from '../accuracy/support.js';
import { cameraLens, placePlane } from '../inputs/vision-records.js';
import { addFrames, withFrameWork, type DetectionJob } from './frame-work.js';

export interface PicturesInput {
  /** From `forVision`. */
  readonly pictures: readonly Picture[];
  readonly searchInterval: number;
  readonly camera: CameraParameters | undefined;
}

function rowOf(found: FoundPicture): number[] {
  const { frame, picture, toPicture, support, errorPx } = found;
  const homography = toPicture.map((value) => value / Math.abs(toPicture[8]));
  return [frame, picture, ...homography, support.length, errorPx, ...supportRow(pictureSupport(found))];
}

/**
 * Gives for each picture in each frame: the frame index, the picture's place in the input, the homography, the number
 * of patches, their error and the support.
 */
export const picturesJob: DetectionJob<PicturesInput> = {
  name: 'pictures',
  modules: ['vision'],
  // A run begins with a search, which costs as much as following a picture through a dozen frames.
  minRunFrames: 90,
  run(source, frames, { pictures, searchInterval, camera }) {
    const settings = (heap: Heap): number[] =>
      writePictureSearch({
        camera: cameraLens(camera),
        pictures: pictures.map((picture) => placePlane(heap, picture)),
        searchInterval: Math.max(1, Math.round(searchInterval / frames.step)),
      });
    return withFrameWork('pl_open_pictures', settings, async (work) => {
      await addFrames(work, source, frames);
      return Float64Array.from(work.finish(readFoundPictures).pictures.flatMap(rowOf));
    });
  },
};
