import { median } from '../../../numeric/statistics.js';
import { detectFixations, readFixationOptions } from '../../../tracking/eye/fixations/detect.js';
import { checkedAsUsage } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OPEN_FLAGS } from '../shell/recording-flags.js';
import { BLINKS_FLAG, EyeInput } from './input.js';
import { checkOutFile, deliver, OUT_FLAGS } from './results.js';
import { GAZE_FLAGS, gazeOptions, numberOptions, type NumberFlags } from './settings.js';

const LIMITS: NumberFlags = {
  'max-speed': { option: 'maxSpeedDegPerS', value: 'DEG/S', help: 'I-VT: slower gaze is a fixation (default 60)' },
  'window-ms': { option: 'windowMs', value: 'MS', help: 'I-VT: the time over which speed is taken (default 20)' },
  'merge-ms': { option: 'mergeMs', value: 'MS', help: 'I-VT: merge fixations this close in time (default 75)' },
  'merge-deg': { option: 'mergeDeg', value: 'DEG', help: 'I-VT: and this close in place (default 0.5)' },
  'max-dispersion': { option: 'maxDispersionDeg', value: 'DEG', help: 'I-DT: width plus height (default 1)' },
  'min-duration-ms': { option: 'minDurationMs', value: 'MS', help: 'The shortest fixation (default 60; I-DT 100)' },
  'max-gap-ms': { option: 'maxGapMs', value: 'MS', help: 'A longer gap ends a fixation (default 75)' },
};

export const fixationsCommand: Command = {
  usage: '<recording or gaze file> [--out FILE]',
  description: "Detects fixations by velocity (I-VT) or dispersion (I-DT), and writes them with Pupil Cloud's columns.",
  flags: {
    ...OUT_FLAGS,
    method: { value: 'ivt|idt', help: 'Default ivt' },
    ...LIMITS,
    ...GAZE_FLAGS,
    ...BLINKS_FLAG,
    decimal: OPEN_FLAGS.decimal,
    resolution: OPEN_FLAGS.resolution,
  },
  examples: [
    'physiolens fixations recordings/2025-05-07 --out detected.csv',
    'physiolens fixations on-screen/gaze.csv --space surface --units-per-degree 40 --method idt --out detected.csv',
  ],
  async run(args, terminal, signal) {
    const given = {
      method: args.choice('method', ['ivt', 'idt']),
      ...numberOptions(args, LIMITS),
      ...gazeOptions(args),
    };
    const options = checkedAsUsage(() => readFixationOptions(given));
    const input = await EyeInput.open(args, signal);
    await checkOutFile(args, [input.recording]);
    const gaze = await input.stream('gaze');
    const fixations = detectFixations(gaze, { ...options, blinks: await input.events('blinks') });
    const typical =
      fixations.length > 0 ? `, with a median duration of ${median(fixations.durationsMs).toFixed(0)} ms` : '';
    await deliver(
      fixations,
      args,
      terminal,
      `${fixations.length} fixations in ${gaze.durationS.toFixed(1)} s${typical}`,
    );
    return 0;
  },
};
