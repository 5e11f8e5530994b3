import type { WarningTable } from './entry.js';

/** Reading and writing video. */
export const VIDEO_WARNINGS = {
  COLOR_TAGS_IGNORED: {
    meaning: 'The video begins without colour tags and has some later. All of it is read like its beginning.',
    survivesRefit: true,
  },
  DAMAGED_FRAMES: {
    meaning: 'Damage was found while decoding. `frames()` skips what cannot be decoded, and `frame()` throws.',
    survivesRefit: true,
  },
  HDR_VIDEO: {
    meaning: 'The levels follow the PQ or HLG curve, so they do not compare with those of ordinary video.',
    survivesRefit: true,
  },
  INEXACT_SAMPLES: {
    meaning:
      "The video was opened with `exact: false`, so its samples and colours are the browser's, and are not checked.",
    survivesRefit: true,
  },
  LOST_FRAMES: {
    meaning: 'Some frames cannot be decoded, such as those before the first keyframe, and are not in the clip.',
    survivesRefit: true,
  },
  TIMES_SHIFTED: {
    meaning: 'The times of a written video began below 0 or after 9.9 hours, and were shifted to start at 0.',
    survivesRefit: false,
  },
} satisfies WarningTable;
