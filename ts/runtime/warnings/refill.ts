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
    meaning: 'The fit is of another channel than the one in which the frames were checked for faults.',
    survivesRefit: true,
  },
  HIGH_UNCERTAINTY: {
    meaning: "A stable fit's interval spans over a factor of 3, or a fit made beforehand is over `exclusionCriteria`.",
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
    meaning: 'The picture around the ROI shifts during the refill by a tenth of the ROI or more.',
    survivesRefit: true,
  },
  NO_PRESS_FOUND: {
    meaning: 'An automatic window found no press, and fell back on the brightest sample.',
    survivesRefit: false,
  },
  OPTION_IGNORED: {
    meaning: 'An option has no effect beside the others. The message says which.',
    survivesRefit: false,
  },
  REPEATED_TIMES: {
    meaning: 'Some samples have the same time as the one before.',
    survivesRefit: false,
  },
  SEVERAL_PRESSES: {
    meaning: 'The trace has several presses and one result was asked for, so it is that of the strongest.',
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
