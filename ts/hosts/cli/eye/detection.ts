import type { FixationOptions, RecordingFixationOptions } from '../../../subpaths/eye.js';
import { readFixationOptions } from '../../../tracking/eye/fixations/detect.js';
import { HEAD_MOTIONS } from '../../../tracking/eye/fixations/of-recording.js';
import { checkedAsUsage, UsageError, type Arguments, type Flag } from '../shell/arguments.js';
import { numberOptions, type NumberFlags } from './settings.js';

const PRESETS = ['neon', 'invisible'] as const;

const LIMITS: NumberFlags = {
  'head-gain': { option: 'headGain', value: 'N', help: "Adaptive: the share of the head's speed added to --max-speed" },
  'max-speed': { option: 'maxSpeedDegPerS', value: 'DEG/S', help: 'Slower gaze is a fixation (I-VT: 60)' },
  'merge-ms': { option: 'mergeMs', value: 'MS', help: 'Merge fixations this close in time (I-VT: 75)' },
  'merge-deg': { option: 'mergeDeg', value: 'DEG', help: 'And this close in place (I-VT: 0.5)' },
  'window-ms': { option: 'windowMs', value: 'MS', help: 'I-VT: the time over which speed is taken (default 20)' },
  'max-dispersion': { option: 'maxDispersionDeg', value: 'DEG', help: 'I-DT: width plus height (default 1)' },
  'min-duration-ms': { option: 'minDurationMs', value: 'MS', help: 'The shortest fixation (I-VT: 60; I-DT: 100)' },
  'max-gap-ms': { option: 'maxGapMs', value: 'MS', help: 'A longer gap ends a fixation (default 75)' },
};

export const DETECTION_FLAGS: Readonly<Record<string, Flag>> = {
  preset: { value: PRESETS.join('|'), help: "Adaptive: whose limits to start from (default: the device's own)" },
  'head-motion': {
    value: HEAD_MOTIONS.join('|'),
    help: "Adaptive: where to take the head's motion from (default none)",
  },
  'end-at-blinks': { help: 'Adaptive: end each fixation where a blink begins' },
  ...LIMITS,
};

type Detection = Omit<FixationOptions, 'headMotion'> & Pick<RecordingFixationOptions, 'headMotion'>;

/** The options that `DETECTION_FLAGS` set, checked together with the command's own. */
export function detectionOptions(args: Arguments, own: Omit<FixationOptions, 'headMotion'>): Detection {
  const headMotion = args.choice('head-motion', HEAD_MOTIONS);
  if (headMotion && own.method !== 'adaptive') throw new UsageError('--head-motion is for the method adaptive.');
  const given = {
    ...numberOptions(args, LIMITS),
    preset: args.choice('preset', PRESETS),
    endAtBlinks: args.has('end-at-blinks') || undefined,
    ...own,
  };
  return { ...checkedAsUsage(() => readFixationOptions(given)), headMotion };
}
