import type { CameraModel } from '../../../numeric/camera-model.js';
import { median } from '../../../numeric/statistics.js';
import type { Warning } from '../../../runtime/errors.js';
import type { Trust } from './blending.js';
import { lensPoleWarnings } from './lens-pole.js';

const MIN_SHARE_LOCATED = 0.5;
/** A third of a degree through a usual scene camera, which begins to matter beside an eye tracker's own error. */
const LARGE_MAPPING_ERROR_PX = 5;

const NO_CAMERA = {
  code: 'NO_CAMERA',
  message:
    'There is no camera model, so lens distortion is not corrected; through a wide lens, that costs tens of pixels. Give the option "camera".',
};

export const cameraWarnings = (camera: CameraModel | undefined): Warning[] =>
  camera ? lensPoleWarnings(camera) : [NO_CAMERA];

/** No frame at all has a warning of its own, which says why. */
export function fewFramesWarnings(located: number, read: unknown): Warning[] {
  if (typeof read !== 'number' || located === 0 || located >= MIN_SHARE_LOCATED * read) return [];
  const message =
    `The surface was located in only ${located} of ${read} frames, and gaze in the others is not mapped. If it was in ` +
    `view for longer, look at an overlay to see where it is lost.`;
  return [{ code: 'FEW_FRAMES_LOCATED', message }];
}

export function mappingErrorWarnings({ error, errorPx }: Trust): Warning[] {
  if (!(median(errorPx) > LARGE_MAPPING_ERROR_PX)) return [];
  const message =
    `Half of the mapped gaze may be off by ${Number(median(error).toPrecision(2))} or more, in the surface's units. ` +
    `The usual cause is that the markers in view lie on one side of where the wearer looked, or fit their layout poorly.`;
  return [{ code: 'LARGE_MAPPING_ERROR', message }];
}
