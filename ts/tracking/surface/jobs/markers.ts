import type { CameraParameters } from '../../../numeric/camera-model.js';
import { readFoundMarkers, writeDetectorRecipe, writeMarkerSearch } from '../../../runtime/wasm/records/markers.js';
import type { Family } from '../inputs/families.js';
import { cameraLens } from '../inputs/vision-records.js';
import { addFrames, outlineRow, withFrameWork, type DetectionJob } from './frame-work.js';

/** How markers are found. The defaults suit both large markers through a wide lens and markers of 20 pixels. */
export interface DetectorParameters {
  /** Look for outlines in a picture so many times smaller. Default: several scales, by the picture's size. */
  decimate?: number;
  /** Blur the picture by this standard deviation in pixels before looking for outlines. Default: 0. */
  blurSigma?: number;
  /** The grey levels by which a marker's white must exceed its black. Default: 20, falling to 5 in dim scenes. */
  minContrast?: number;
  /** Wrong bits to correct, 0 to 2, in families of 36 bits or more. Smaller families get none. Default: 1. */
  maxBitErrors?: number;
  /** How much the cells are sharpened before they are read. Default: 0.25. */
  sharpening?: number;
  /** Fit the edges at full resolution and through the lens. Without it, corners are apriltag's own. Default: true. */
  refineEdges?: boolean;
  /** The video's frames from one scan of the whole picture to the next, 1 to 30. Default: 10. */
  scanInterval?: number;
}

export interface MarkersInput extends DetectorParameters {
  readonly families: readonly Family[];
  readonly camera: CameraParameters | undefined;
  readonly undistort: boolean;
}

/** Gives for each marker: the frame index, the family's place in the input, the id, the corners and the centre. */
export const markersJob: DetectionJob<MarkersInput> = {
  name: 'markers',
  modules: ['vision'],
  // A run begins and ends with a scan at every scale.
  minRunFrames: 48,
  run(source, frames, input) {
    const { families, undistort, decimate = 0, blurSigma = 0, minContrast = 0, maxBitErrors = 1 } = input;
    const { sharpening = 0.25, refineEdges = true, scanInterval = 10 } = input;
    const settings = { families, undistort, decimate, blurSigma, minContrast, maxBitErrors, sharpening, refineEdges };
    const search = {
      detector: Float64Array.from(writeDetectorRecipe({ camera: cameraLens(input.camera), settings })),
      scanInterval: Math.max(1, Math.round(scanInterval / frames.step)),
    };
    return withFrameWork(
      'pl_open_markers',
      () => writeMarkerSearch(search),
      async (work) => {
        await addFrames(work, source, frames);
        const { markers } = work.finish(readFoundMarkers);
        return Float64Array.from(
          markers.flatMap(({ frame, family, id, outline }) => [frame, family, id, ...outlineRow(outline)]),
        );
      },
    );
  },
};
