import type { CameraParameters } from '../../../numeric/camera-model.js';
import { readFoundContours, writeContourSearch } from '../../../runtime/wasm/records/surface.js';
import { cameraLens } from '../inputs/vision-records.js';
import { eachFrame, outlineRow, withFrameWork, type DetectionJob } from './frame-work.js';

/** How bright screens are found. */
export interface ContourParameters {
  /** The smallest screen, as a share of the frame. Default: 0.01. */
  minAreaRatio?: number;
  /** The largest. Default: 0.98. */
  maxAreaRatio?: number;
  /** Take thresholds from each frame's histogram. Default: true, unless `brightnessThreshold` is given. */
  adaptive?: boolean;
  /** The grey level, 0 to 255, above which a pixel is bright when `adaptive` is off. Default: 180. */
  brightnessThreshold?: number;
  /** Dark gaps up to this many pixels wide are closed; 0 closes none. Default: 5. */
  morphKernel?: number;
  /** Search a smaller picture: 0.5 halves it, as a marker detector's 2 does. Edges are still fitted at full size. Default: 1. */
  decimate?: number;
  /** The largest screen, the most rectangular, or all of them with the dark rectangles inside. Default: `'largest'`. */
  mode?: 'largest' | 'best' | 'all';
}

export interface ContoursInput extends Required<ContourParameters> {
  readonly camera: CameraParameters | undefined;
  readonly undistort: boolean;
}

/** Gives for each contour: the frame index, its number in the frame, area ratio, score, the corners and the centre. */
export const contoursJob: DetectionJob<ContoursInput> = {
  name: 'contours',
  modules: ['vision'],
  run(source, frames, input) {
    const { camera, brightnessThreshold: threshold, morphKernel: closingPx, decimate: scale, ...others } = input;
    const search = { camera: cameraLens(camera), settings: { ...others, threshold, closingPx, scale } };
    return withFrameWork(
      'pl_open_contours',
      () => writeContourSearch(search),
      (work) =>
        eachFrame(source, frames, (picture, index) =>
          readFoundContours(work.add(picture, index)).contours.flatMap(({ areaRatio, score, outline }, number) => [
            index,
            number,
            areaRatio,
            score,
            ...outlineRow(outline),
          ]),
        ),
    );
  },
};
