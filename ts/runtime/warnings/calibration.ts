import type { WarningTable } from './entry.js';

/** Real-world coordinates. */
export const CALIBRATION_WARNINGS = {
  AMBIGUOUS_ORIGIN: {
    meaning: 'The distances fit two origins. The one nearer to `originGuess` was chosen.',
    survivesRefit: false,
  },
  DISTANCES_DISAGREE: {
    meaning: 'The measured distances miss each other by over 1% plus a pixel.',
    survivesRefit: false,
  },
  DOTS_IGNORED: {
    meaning: 'There were more red dots than markers, and those that are unlike markers were left out.',
    survivesRefit: false,
  },
  MARKERS_LEVEL: {
    meaning: 'Two markers are nearly level, so their numbers may be the other way round.',
    survivesRefit: false,
  },
  MARKERS_NOT_ON_WHITE: {
    meaning: 'No red dot is on white, so the round ones were taken as the markers.',
    survivesRefit: false,
  },
  POSITIONS_DISAGREE: {
    meaning: 'No one plane puts all the markers at the positions that were given.',
    survivesRefit: false,
  },
} satisfies WarningTable;
