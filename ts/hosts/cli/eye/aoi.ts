import { readOptions } from '../../../runtime/options.js';
import { measureAois, readAois, type AoiOptions } from '../../../subpaths/eye.js';
import { aoiRules } from '../../../tracking/eye/aoi/tables.js';
import { checkedAsUsage } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OPEN_FLAGS, openOptions } from '../shell/recording-flags.js';
import { epochFlags, EyeInput, wantedEpochs } from './input.js';
import { checkOutFile, deliver, OUT_FLAGS } from './results.js';
import { SPACES } from './settings.js';

export const aoiCommand: Command = {
  usage: '<fixations file or recording> --aois FILE [--out FILE]',
  description:
    'Gives dwell time, fixation count and duration, time to first fixation and visits for each area of interest.\nTime counts from each event, or else from the start of the recording or of the first fixation in the file.',
  flags: {
    aois: { value: 'FILE', help: 'CSV or JSON with name, x, y, width and height, or circles, ellipses and polygons' },
    ...OUT_FLAGS,
    space: { value: SPACES.join('|'), help: 'The coordinates of the areas (default surface)' },
    'max-gap-ms': { value: 'MS', help: 'A longer time between fixations starts a new visit (default 500)' },
    ...epochFlags(0),
    decimal: OPEN_FLAGS.decimal,
  },
  examples: [
    'physiolens aoi on-screen/fixations.csv --aois areas.csv --out dwell.csv',
    'physiolens aoi on-screen/fixations.csv --aois areas.csv --events events.csv --event-pattern _start --after 4',
  ],
  async run(args, terminal, signal) {
    const [file, wanted] = [args.required('aois'), wantedEpochs(args, 0)];
    const given = { space: args.choice('space', SPACES), maxGapMs: args.number('max-gap-ms') };
    const options = checkedAsUsage(() => readOptions<AoiOptions>('The command', given, aoiRules));
    const input = await EyeInput.open(args, signal);
    await checkOutFile(args, [input.recording]);
    const aois = await readAois(file, { decimal: openOptions(args).decimal });
    const fixations = await input.fixations();
    const epochs = await input.epochs(fixations, wanted);
    const origin = epochs ? undefined : input.recording?.startTime;
    await deliver(measureAois(epochs ?? fixations, aois, { ...options, origin }), args, terminal);
    return 0;
  },
};
