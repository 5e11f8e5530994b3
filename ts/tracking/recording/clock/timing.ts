import { MAX_STEP_BACK_S, type ClockRules, type StatedDuration } from '../../../table/clock-jumps.js';

/** What a format and a recording say about the clock of their files. */
export interface Timing {
  readonly stated?: StatedDuration;
  /** The timestamp that a time of zero in the file has become. Default: 0. */
  readonly zero?: bigint;
  /** Two eye cameras write to the file, so that small steps back and a few equal timestamps are usual. */
  readonly twoWriters?: boolean;
}

/** With one writer, a step back by more than this is a clock that was set. */
const ONE_WRITER_SLACK_S = 0.05;

export const rulesOf = ({ stated, twoWriters }: Timing): ClockRules => ({
  stated,
  slackS: twoWriters ? MAX_STEP_BACK_S : ONE_WRITER_SLACK_S,
});

/** For Neon and Pupil Invisible, whose streams pause while the glasses are unplugged. */
export const neonTiming = (durationS: number | undefined): Timing => ({
  stated: durationS === undefined ? undefined : { seconds: durationS, independent: true },
});
