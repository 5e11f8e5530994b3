import { readOptions } from '../../../runtime/options.js';
import { aoiSequence, aoiTransitions, measureAois, readAois, type AoiOptions } from '../../../subpaths/eye.js';
import { aoiRules } from '../../../tracking/eye/aoi/windows.js';
import { aoiSequence as drawSequence } from '../../../view/plot/aoi-sequence.js';
import { aoiTransitions as drawTransitions } from '../../../view/plot/aoi-transitions.js';
import { checkedAsUsage, UsageError } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OutputFolder } from '../shell/output-folder.js';
import { PLOT_FLAGS } from '../shell/plot-flags.js';
import { OPEN_FLAGS, openOptions } from '../shell/recording-flags.js';
import { END_FLAGS, epochFlags, EyeInput, wantedTrials } from './input.js';
import { plotSettingsFor, writePlots } from './plots.js';
import { checkOutFile, deliver, inputFiles, OUT_FLAGS } from './results.js';
import { AOIS_FLAG, OUTSIDE_FLAG, SPACES } from './settings.js';

export const aoiCommand: Command = {
  usage: '<fixations file or recording> --aois FILE [--out FILE]',
  description:
    'Gives dwell time, fixation count and duration, time to first fixation and visits for each area of interest, and for\neach recording where the file has several. Time counts from each event, or else from the start of the recording or\nof its first fixation in the file.',
  flags: {
    ...AOIS_FLAG,
    ...OUT_FLAGS,
    space: { value: SPACES.join('|'), help: 'The coordinates of the areas (default surface)' },
    'max-gap-ms': { value: 'MS', help: 'A longer time between fixations starts a new visit (default 500)' },
    ...epochFlags(0),
    ...END_FLAGS,
    sections: { value: 'FILE', help: "Pupil Cloud's sections.csv: time counts from the start of each section" },
    sequence: { value: 'DIR', help: 'Write sequence.csv and transitions.csv there, each with a plot' },
    ...OUTSIDE_FLAG,
    ...PLOT_FLAGS,
    ...OPEN_FLAGS,
  },
  examples: [
    'physiolens aoi on-screen/fixations.csv --aois areas.csv --out dwell.csv',
    'physiolens aoi on-screen/fixations.csv --aois areas.csv --events events.csv --event-pattern _start --after 4',
    'physiolens aoi marker-mapper/fixations.csv --aois areas.csv --sequence order --plots svg',
  ],
  async run(args, terminal, signal) {
    const [file, wanted, plots] = [args.required('aois'), wantedTrials(args, 0), plotSettingsFor(args, 'sequence')];
    const given = { space: args.choice('space', SPACES), maxGapMs: args.number('max-gap-ms') };
    const options = checkedAsUsage(() => readOptions<AoiOptions>('The command', given, aoiRules));
    const [sections, folder] = [args.text('sections'), args.text('sequence')];
    if (sections !== undefined && wanted) throw new UsageError('Time counts from --sections or from events, not both.');
    if (args.has('outside') && folder === undefined) throw new UsageError('--outside needs --sequence DIR.');
    const input = await EyeInput.open(args, signal);
    await checkOutFile(args, [input.recording]);
    const { decimal } = openOptions(args);
    const aois = await readAois(file, { decimal });
    const fixations = await input.fixations();
    const epochs = await input.epochs(fixations, wanted);
    if (!epochs) options.origin = await input.origin(fixations);
    const source = epochs ?? fixations;
    const measures = measureAois(source, aois, options);
    const files: string[] = [];
    if (folder !== undefined) {
      const out = new OutputFolder(folder, args.has('overwrite'), inputFiles(args));
      const sequence = aoiSequence(source, aois, options);
      const transitions = aoiTransitions(source, aois, { ...options, outside: args.has('outside') });
      for (const [name, table] of Object.entries({ 'sequence.csv': sequence, 'transitions.csv': transitions })) {
        await out.write(name, table.toCsv());
        files.push(out.pathOf(name));
      }
      const figure = { ...plots.figure, aois };
      const drawings = {
        sequence: () => drawSequence(sequence, figure),
        transitions: () => drawTransitions(transitions, figure),
      };
      files.push(...(await writePlots(out, drawings, plots)));
    }
    await deliver(measures, args, terminal, undefined, files);
    return 0;
  },
};
