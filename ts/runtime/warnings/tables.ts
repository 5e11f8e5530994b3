import type { WarningTable } from './entry.js';

/** Streams, events and epochs. */
export const TABLE_WARNINGS = {
  BASELINE_CLIPPED: {
    meaning: 'The baseline reaches beyond an epoch, and was cut to it.',
    survivesRefit: false,
  },
  CLOCK_AMBIGUOUS: {
    meaning: 'Some events lie at times that a clock showed twice, and were placed in its earlier stretch.',
    survivesRefit: false,
  },
  CLOCK_JUMP: {
    meaning:
      'The clock was set during the recording. The column `clock index` numbers the stretches, which are never mixed.',
    survivesRefit: true,
  },
  EMPTY_BASELINE: {
    meaning: 'The baseline of some epochs has too few values, so their corrected values are missing.',
    survivesRefit: false,
  },
  EMPTY_EPOCHS: {
    meaning: 'Some epochs hold no row.',
    survivesRefit: false,
  },
  EMPTY_WINDOWS: {
    meaning: 'Some windows of an average hold no sample, so their values are missing.',
    survivesRefit: false,
  },
  EVENTS_UNUSED: {
    meaning: 'Some events have no end, or all are on another clock than the stream, and had no effect.',
    survivesRefit: false,
  },
  GAPS_BRIDGED: {
    meaning: 'Values were made up within a gap of over 75 ms and five mean sample intervals.',
    survivesRefit: false,
  },
  MISSING_VALUES: {
    meaning: 'An array of epochs holds `NaN`.',
    survivesRefit: false,
  },
  NAME_NOT_FOUND: {
    meaning: 'Some of the event names that were asked for do not occur.',
    survivesRefit: false,
  },
  NOT_INTERPOLATED: {
    meaning: 'Some rows lie outside the stream or in a gap, so their values are missing.',
    survivesRefit: false,
  },
  OVERLAPPING_EPOCHS: {
    meaning: 'Some rows belong to more than one epoch.',
    survivesRefit: false,
  },
  PARTIAL_EPOCHS: {
    meaning: "Some epochs reach beyond the stream's samples.",
    survivesRefit: false,
  },
  UNCALIBRATED_ANGLES: {
    meaning: "Gaze angles are a linear approximation for Neon's lens, and may be off by degrees.",
    survivesRefit: false,
  },
  UNSORTED: {
    meaning: 'Rows were out of order, and were sorted by time.',
    survivesRefit: true,
  },
} satisfies WarningTable;
