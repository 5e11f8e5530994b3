import type { WarningTable } from './entry.js';

/** Refill fits, and the camera that records for them. */
export const REFILL_WARNINGS = {
  CAMERA_LOST: {
    meaning: 'The camera went away part of the way through. The trace and the video hold what came before.',
    survivesRefit: true,
  },
  CLIPPED_PIXELS: {
    meaning: 'Over 5% of the ROI is at white or black, which flattens the curve.',
    survivesRefit: true,
  },
  COLUMNS_ASSUMED: {
    meaning: "A trace file has no header, so its columns were taken in pyCRT's order: time, blue, green, red.",
    survivesRefit: true,
  },
  ENCODER_SKIPS: {
    meaning: "The video's encoder skips slow changes: the ROI stands still in over a third of the refill's frames.",
    survivesRefit: true,
  },
  ENDS_TOO_SOON: {
    meaning: 'The window is shorter than three time constants, so the skin had not refilled.',
    survivesRefit: false,
  },
  EXPOSURE_DRIFT: {
    meaning: "The background's brightness moves during the refill by 30% of the signal's range or more.",
    survivesRefit: true,
  },
  EXPOSURE_NOT_LOCKED: {
    meaning: 'The camera or the browser does not allow the exposure to be locked.',
    survivesRefit: true,
  },
  EXPOSURE_STEP: {
    meaning: 'The trace jumps by 15% of its range within 0.1 s, or the whole picture does by 10% of that range.',
    survivesRefit: true,
  },
  FRAMES_DROPPED: {
    meaning: 'No frame of the camera was measured for over 0.5 s.',
    survivesRefit: true,
  },
  FRAMES_NOT_CHECKED: {
    meaning:
      'The frames were not checked for this fit: it is of another channel than theirs, or of a stored trace that was corrected.',
    survivesRefit: true,
  },
  HIGH_UNCERTAINTY: {
    meaning:
      'The interval of a corrected trace reaches over 20% above the result, or that of another stable fit spans over a factor of 3; or a fit made beforehand is over exclusionCriteria.',
    survivesRefit: false,
  },
  IRREGULAR_CURVE: {
    meaning: 'The window departs from one exponential by over 15% of its fall.',
    survivesRefit: false,
  },
  LOW_FRAME_RATE: {
    meaning: 'There are under five samples in a time constant, or in a second.',
    survivesRefit: false,
  },
  MOTION: {
    meaning: 'The skin moves by a tenth of an ROI that stays in place, or could not be followed surely.',
    survivesRefit: true,
  },
  NOT_CORRECTED: {
    meaning: 'Correction was asked for, but nothing around the ROI shows the light, so the trace is the plain one.',
    survivesRefit: true,
  },
  NO_PRESS_FOUND: {
    meaning: 'An automatic window found no press, and fell back on the brightest sample.',
    survivesRefit: false,
  },
  NO_REFERENCE_SKIN: {
    meaning: 'There is too little unpressed skin around the ROI, so the light was read from the background.',
    survivesRefit: true,
  },
  OPTION_IGNORED: {
    meaning: 'An option has no effect beside the others. The message says which.',
    survivesRefit: false,
  },
  REPEATED_TIMES: {
    meaning: 'Some samples have the same time as the one before.',
    survivesRefit: false,
  },
  ROWS_SKIPPED: {
    meaning: 'Rows of a trace file that have no time or no value were left out.',
    survivesRefit: true,
  },
  SEVERAL_PRESSES: {
    meaning:
      "One result was asked for, and the recording has several presses. It is the strongest's, or with pyCRT's window the brightest's.",
    survivesRefit: false,
  },
  SHARED_FALL: {
    meaning: "The trace is not corrected, and the skin around the ROI changes by over 12% of the refill's range.",
    survivesRefit: true,
  },
  SLOW_MOTION: {
    meaning: 'The file says that it was filmed at another rate than it plays at, and times are by that rate.',
    survivesRefit: true,
  },
  STARTS_BEFORE_RELEASE: {
    meaning: 'The window begins over half a second before the release, as on skin that is pale under glass.',
    survivesRefit: false,
  },
  VIDEO_INCOMPLETE: {
    meaning: 'Encoding fell behind the camera, so the saved video lacks frames. The trace is whole.',
    survivesRefit: true,
  },
  VIDEO_NOT_SAVED: {
    meaning: "The camera's video could not be encoded. The trace is whole.",
    survivesRefit: true,
  },
  WEAK_SIGNAL: {
    meaning: 'The fall is under ten times the noise, or under 1.5 of 255 levels.',
    survivesRefit: false,
  },
  WHITE_BALANCE_NOT_LOCKED: {
    meaning: 'The camera or the browser does not allow the white balance to be locked.',
    survivesRefit: true,
  },
} satisfies WarningTable;
