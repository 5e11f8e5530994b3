import type { WarningTable } from './entry.js';

/** Eye measures. */
export const EYE_WARNINGS = {
  BLINKS_UNKNOWN: {
    meaning: 'Pupils were cleaned without a table of blinks.',
    survivesRefit: false,
  },
  FEW_FIXATIONS: {
    meaning: 'The detected fixations cover less than half the time.',
    survivesRefit: false,
  },
  FIXATION_METHOD: {
    meaning:
      'Fixations of a head-worn tracker were detected with the default method, where `adaptive` suits it better.',
    survivesRefit: false,
  },
  GAPS_IN_FIXATIONS: {
    meaning: 'Some detected fixations go on across a gap in the gaze.',
    survivesRefit: false,
  },
  HEAD_MOTION_GAPS: {
    meaning: 'The IMU or the scene video does not give the motion of the head for some of the gaze.',
    survivesRefit: false,
  },
  INCOMPLETE_REFLEXES: {
    meaning: 'The `status` of some light reflexes is not `complete`.',
    survivesRefit: false,
  },
  LOW_SAMPLE_RATE: {
    meaning: 'Fixations were sought in gaze of under 25 Hz.',
    survivesRefit: false,
  },
  NO_DEGREES: {
    meaning: 'Precision was not measured, because it needs angles, a camera or `unitsPerDegree`.',
    survivesRefit: false,
  },
  NO_HITS: {
    meaning: 'No fixation lies in any area of interest.',
    survivesRefit: false,
  },
  NOT_CLEANED: {
    meaning: 'Light reflexes were measured on pupils that did not go through `cleanPupils`.',
    survivesRefit: false,
  },
  NOT_IN_SECTIONS: {
    meaning: 'The table of sections has no row for some recordings of a study.',
    survivesRefit: false,
  },
  OUT_OF_RANGE: {
    meaning: 'Over a quarter of the pupil diameters are impossible, so their unit may be wrong.',
    survivesRefit: false,
  },
  PUPIL_GAPS: {
    meaning: 'Cleaning filled in some pupil diameters, or left some missing.',
    survivesRefit: false,
  },
  RECORDING_FAILED: {
    meaning: 'A recording of a study could not be analysed, or has no result to join.',
    survivesRefit: false,
  },
  REPEATED_RECORDING: {
    meaning: 'Several recordings of a study have the same id.',
    survivesRefit: false,
  },
  TOTAL_ROW: {
    meaning: 'The last row of a table of areas is a total, and was left out.',
    survivesRefit: false,
  },
  TRIALS_WITHOUT_END: {
    meaning: 'Some trials have no event that ends them, and were left out.',
    survivesRefit: false,
  },
  UNLIKE_RECORDINGS: {
    meaning: 'The recordings of a study differ in where their fixations come from, or in the size of their scene.',
    survivesRefit: false,
  },
  UNPLACED_FIXATIONS: {
    meaning: 'Some fixations have no position or no end, and count for no area of interest.',
    survivesRefit: false,
  },
} satisfies WarningTable;
