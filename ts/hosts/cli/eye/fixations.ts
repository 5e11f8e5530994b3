import { median } from '../../../numeric/statistics.js';
import { detectFixations, findFixations } from '../../../subpaths/eye.js';
import { FIXATION_METHODS } from '../../../tracking/eye/fixations/detect.js';
import { UsageError } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OPEN_FLAGS } from '../shell/recording-flags.js';
import { DETECTION_FLAGS, detectionOptions } from './detection.js';
import { BLINKS_FLAG, EyeInput } from './input.js';
import { checkOutFile, deliver, OUT_FLAGS } from './results.js';
import { GAZE_FLAGS, gazeOptions } from './settings.js';

export const fixationsCommand: Command = {
  usage: '<recording or gaze file> --method adaptive [--out FILE]',
  description:
    "Detects fixations, and writes them with Pupil Cloud's columns. The method adaptive is made for head-worn trackers;\nivt and idt are plain thresholds of velocity and of dispersion.",
  flags: {
    ...OUT_FLAGS,
    method: { value: FIXATION_METHODS.join('|'), help: 'Default ivt, with a warning for a head-worn tracker' },
    ...DETECTION_FLAGS,
    ...GAZE_FLAGS,
    ...BLINKS_FLAG,
    ...OPEN_FLAGS,
  },
  examples: [
    'physiolens fixations recordings/2025-05-07 --method adaptive --out detected.csv',
    'physiolens fixations recordings/2025-05-07 --method adaptive --head-motion imu --out detected.csv',
    'physiolens fixations on-screen/gaze.csv --space surface --units-per-degree 40 --method idt --out detected.csv',
  ],
  async run(args, terminal, signal) {
    const method = args.choice('method', FIXATION_METHODS);
    const { headMotion = 'none', ...options } = detectionOptions(args, { method, ...gazeOptions(args) });
    const input = await EyeInput.open(args, signal);
    const { recording } = input;
    if (!recording && headMotion !== 'none') throw new UsageError('--head-motion needs a whole recording.');
    try {
      await checkOutFile(args, [recording]);
      const [gaze, blinks] = [await input.stream('gaze'), await input.events('blinks')];
      const onProgress = terminal.progress('Following the scene');
      const fixations =
        recording && method
          ? await findFixations(recording, { ...options, blinks, headMotion, signal, onProgress })
          : detectFixations(gaze, { ...options, blinks });
      const typical =
        fixations.length > 0 ? `, with a median duration of ${median(fixations.durationsMs).toFixed(0)} ms` : '';
      const summary = `${fixations.length} fixations in ${gaze.durationS.toFixed(1)} s${typical}`;
      await deliver(fixations, args, terminal, summary);
      return 0;
    } finally {
      await recording?.close();
    }
  },
};
