import type { WarningTable } from './entry.js';

/** Markers and surfaces. */
export const SURFACE_WARNINGS = {
  DAMAGED_DERIVATIVE: {
    meaning: 'A saved result was damaged, and was computed again.',
    survivesRefit: false,
  },
  DUPLICATE_MARKER: {
    meaning: 'A marker was seen twice in one frame.',
    survivesRefit: false,
  },
  FEW_FRAMES_LOCATED: {
    meaning: 'The surface was located in fewer than half of the frames that were searched.',
    survivesRefit: false,
  },
  LARGE_ERROR: {
    meaning: 'The median error of the fits is above 3 px and the threshold. The usual cause is a wrong `size`.',
    survivesRefit: false,
  },
  LARGE_MAPPING_ERROR: {
    meaning: 'The estimated error of half of the mapped gaze is over 5 scene pixels, as with markers on one side only.',
    survivesRefit: false,
  },
  LAYOUT_MIRRORED: {
    meaning: "The layout's y points the other way than `coordinateSystem` says, and was read so.",
    survivesRefit: false,
  },
  LENS_POLE: {
    meaning: 'The lens model divides by zero on a ring inside the picture, where it misplaces points.',
    survivesRefit: false,
  },
  MARKER_LEFT_OUT: {
    meaning:
      'A marker is not in the layout that was worked out: it is off the plane, moves, or is never seen with the others.',
    survivesRefit: false,
  },
  MARKER_NOT_SEEN: {
    meaning: 'A marker of the layout was never detected.',
    survivesRefit: false,
  },
  MARKERS_SWAPPED: {
    meaning: "Markers are mounted in one another's places. The message names them.",
    survivesRefit: false,
  },
  MARKERS_TURNED: {
    meaning:
      "Some or all markers are mounted turned from the layout. The AprilTag project's pictures are turned by 180°.",
    survivesRefit: false,
  },
  MISPLACED_MARKER: {
    meaning: 'A marker disagrees with the others in most frames, and was left out of all.',
    survivesRefit: false,
  },
  NO_CAMERA: {
    meaning: 'There is no camera model, so lens distortion is not corrected.',
    survivesRefit: false,
  },
  NO_CONTOURS: {
    meaning: 'No screen was detected. The message says what to try.',
    survivesRefit: false,
  },
  NO_FIXATIONS: {
    meaning: "A scanpath's frames hold no fixation.",
    survivesRefit: false,
  },
  NO_MARKERS: {
    meaning: 'No marker was detected. The message says what to try.',
    survivesRefit: false,
  },
  NOT_LOCATED: {
    meaning: 'No frame has enough markers that agree, or shows the picture that was sought.',
    survivesRefit: false,
  },
  NOTHING_MAPPED: {
    meaning: 'No gaze sample or fixation lies near a located frame in time.',
    survivesRefit: false,
  },
  OUTLIER_MARKER: {
    meaning: 'A marker was left out of some frames.',
    survivesRefit: false,
  },
  SURFACE_STRETCHED: {
    meaning: 'The shape of a surface that was worked out differs from its stated size, and was stretched to that.',
    survivesRefit: false,
  },
} satisfies WarningTable;
