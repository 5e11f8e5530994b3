import type { WarningTable } from './entry.js';

/** Opening and exporting recordings. */
export const RECORDING_WARNINGS = {
  ANGLES_LEFT_OUT: {
    meaning: 'A gaze offset was applied to a recording without a camera model, so its gaze has no angles any more.',
    survivesRefit: true,
  },
  BAD_TIMESTAMPS: {
    meaning:
      'Some timestamps are zero or far from all others. Such samples are left out, and such frames get an estimated time.',
    survivesRefit: true,
  },
  COUNT_MISMATCH: {
    meaning: 'Files that should be equally long are not, such as a video and its timestamps.',
    survivesRefit: true,
  },
  DAMAGED_RECORDS: {
    meaning: 'Some events of a native recording are impossible, and were left out.',
    survivesRefit: true,
  },
  DEVICE_CLOCK: {
    meaning: 'A Pupil Core recording has no link to Unix time, so its timestamps are on the clock of the device.',
    survivesRefit: true,
  },
  EMPTY_STREAM: {
    meaning: 'A stream has no samples, and was left out of a BIDS export.',
    survivesRefit: false,
  },
  LATER_VERSION: {
    meaning:
      'Pupil Player has mapped the gaze or detected the pupils again, and what was recorded is returned. See the option `postHoc`.',
    survivesRefit: true,
  },
  NO_FRAME_TIMES: {
    meaning: 'A Cloud recording has a video but no `world_timestamps.csv`.',
    survivesRefit: true,
  },
  NO_LATER_VERSION: {
    meaning:
      '`postHoc` was asked for, but Pupil Player has not made that table again, so what was recorded is returned.',
    survivesRefit: true,
  },
  OFFSET_UNKNOWN: {
    meaning: "The app's version is unknown, so the fixations may lack the wearer's offset correction.",
    survivesRefit: true,
  },
  PART_MISSING: {
    meaning: 'A part of a native stream or video is lost.',
    survivesRefit: true,
  },
  RECORDING_MISSING: {
    meaning: "A dataset's `sections.csv`, or its edits, list a recording that is not there.",
    survivesRefit: true,
  },
  REPEATED_TIMESTAMPS: {
    meaning: 'Some samples have the same timestamp as the one before them. All are kept.',
    survivesRefit: true,
  },
  RESOLUTION_UNKNOWN: {
    meaning: 'A Pupil Core recording does not give the size of its scene picture.',
    survivesRefit: true,
  },
  SIZE_MISMATCH: {
    meaning: 'The scene video does not have the size for which the gaze and the camera model are meant.',
    survivesRefit: true,
  },
  TEXT_CHANGED: {
    meaning: 'Tabs and line breaks in the names of events became spaces in a BIDS export.',
    survivesRefit: false,
  },
  VIDEO_IN_PARTS: {
    meaning: 'A video was exported in its parts. physiolens joins them, but other programs expect one file.',
    survivesRefit: false,
  },
  VIDEO_LEFT_OUT: {
    meaning: 'The Cloud export of one stretch of a clock has no videos, as their files hold the other stretches too.',
    survivesRefit: false,
  },
} satisfies WarningTable;
