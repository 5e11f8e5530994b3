import type { JsonObject } from '../../../io/json.js';
import { readOptions } from '../../../runtime/options.js';
import {
  cleanPupils,
  measureLightReflexes,
  type CleanPupilsOptions,
  type ReflexOptions,
} from '../../../subpaths/eye.js';
import { flagColumnOf } from '../../../table/columns.js';
import type { Epochs, Events, Stream } from '../../../table/index.js';
import { reflexRules } from '../../../tracking/eye/pupil/light-reflex.js';
import { cleanPupilsRules } from '../../../tracking/eye/pupil/tables.js';
import { epochs as drawEpochs } from '../../../view/plot/epochs.js';
import type { FigureOptions } from '../../../view/plot/figure-options.js';
import { stream as drawStream } from '../../../view/plot/stream.js';
import { checkedAsUsage, UsageError } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OutputFolder } from '../shell/output-folder.js';
import { PLOT_FLAGS } from '../shell/plot-flags.js';
import { OPEN_FLAGS } from '../shell/recording-flags.js';
import { BLINKS_FLAG, epochFlags, EyeInput, wantedTrials } from './input.js';
import { plotSettingsFor, writePlots, type Plots } from './plots.js';
import { inputFiles, turned } from './results.js';
import { CONFIDENCE_FLAG, numberOptions, type NumberFlags } from './settings.js';

const [BEFORE_S, AFTER_S] = [0.5, 4];
const [PUPILS, REFLEXES] = ['pupils.csv', 'light-reflexes.csv'];

const CLEANING: NumberFlags = {
  'padding-ms': { option: 'paddingMs', value: 'MS', help: 'Drop this much around blinks and gaps (default 50)' },
  'mad-multiplier': { option: 'madMultiplier', value: 'N', help: 'The limit of the dilation speed (default 16)' },
  'max-gap-ms': { option: 'maxGapMs', value: 'MS', help: 'The longest gap to fill (default 500)' },
  'low-pass-hz': { option: 'lowPassHz', value: 'HZ', help: 'The cutoff, or inf for no filter (default 4)' },
  ...CONFIDENCE_FLAG,
};

const REFLEX: NumberFlags = {
  baseline: { option: 'baselineS', value: 'S', help: 'Seconds of baseline (default: all before the event)' },
  'peak-within': { option: 'peakWithinS', value: 'S', help: 'Seek the smallest pupil up to this time' },
  'min-constriction': { option: 'minConstrictionPercent', value: 'PERCENT', help: 'Less is no response (default 2)' },
  'reflex-gap-ms': { option: 'maxGapMs', value: 'MS', help: 'No measure is taken across a longer gap (default 50)' },
};

/** The cleaned diameters over time, and each eye's responses. */
function pupilPlots(pupils: Stream, events: Events[], epochs: Epochs | undefined, figure: FigureOptions): Plots {
  const columns = Object.keys(pupils.metadata.pupilCleaning as JsonObject);
  const plots = { pupils: () => drawStream(pupils, { title: 'Cleaned pupil diameters', columns, events, ...figure }) };
  const reflexes = columns.map((column, i) => {
    const eye = /\b(left|right)\b/.exec(column)?.[1] ?? String(i + 1);
    const draw = epochs?.length ? () => drawEpochs(epochs, { column, ...figure }) : undefined;
    return [`light-reflexes-${eye}`, draw] as const;
  });
  return { ...plots, ...Object.fromEntries(reflexes) };
}

export const pupilCommand: Command = {
  usage: '<recording or CSV file> [--event NAME] [--out DIR]',
  description: `Removes blinks and outliers from pupil diameters, fills short gaps and filters them. With events, it measures the\nlight reflex after each. Writes ${PUPILS} and ${REFLEXES}, and a plot of each.`,
  flags: {
    out: { value: 'DIR', help: 'Where to write' },
    overwrite: { help: 'Replace files that are already there' },
    column: { value: 'NAME', help: 'The diameter to use (default: each "pupil diameter …")' },
    ...BLINKS_FLAG,
    range: { value: 'MIN,MAX', help: 'Possible diameters (default 1.5,9 for mm)' },
    ...CLEANING,
    ...epochFlags(BEFORE_S, AFTER_S),
    ...REFLEX,
    ...PLOT_FLAGS,
    ...OPEN_FLAGS,
  },
  examples: ['physiolens pupil recordings/2025-05-07 --event "Flash onset" --after 5 --out pupils'],
  async run(args, terminal, signal) {
    const [columns, wanted, overwrite] = [
      args.text('column'),
      wantedTrials(args, BEFORE_S, AFTER_S),
      args.has('overwrite'),
    ];
    const given = { ...numberOptions(args, CLEANING), range: args.numbers('range'), columns } as CleanPupilsOptions;
    const cleaning = checkedAsUsage(() => readOptions('The command', given, cleanPupilsRules));
    const reflex = checkedAsUsage(() =>
      readOptions<ReflexOptions>('The command', numberOptions(args, REFLEX), reflexRules),
    );
    const stray = Object.keys(REFLEX).find((flag) => args.has(flag));
    if (stray && !wanted) throw new UsageError(`--${stray} needs --event.`);
    const plots = plotSettingsFor(args, 'out');
    const input = await EyeInput.open(args, signal);
    const out = args.has('out') ? new OutputFolder(args.required('out'), overwrite, inputFiles(args)) : undefined;
    for (const name of [PUPILS, REFLEXES]) await out?.checkFree(name);

    const [eyeStates, blinks] = [await input.stream('eyeStates'), await input.events('blinks')];
    const pupils = cleanPupils(eyeStates, { ...cleaning, blinks });
    const dropped = pupils.metadata.pupilCleaning as JsonObject;
    const epochs = await input.epochs(pupils, wanted);
    const reflexes = epochs && (await measureLightReflexes(epochs, { ...reflex, columns, signal }));
    const files: string[] = [];
    if (out) {
      const cleaned = pupils.select(Object.keys(dropped).flatMap((name) => [name, flagColumnOf(name)]));
      for (const [name, table] of Object.entries({ [PUPILS]: cleaned, [REFLEXES]: reflexes })) {
        await (table?.save(out.pathOf(name), { overwrite }) ?? out.removeStale(name));
        if (table) files.push(out.pathOf(name));
      }
      const events = [blinks, wanted && (await input.events('events'))].flatMap((table) => table ?? []);
      files.push(...(await writePlots(out, pupilPlots(pupils, events, epochs, plots.figure), plots)));
    }
    const { warnings } = reflexes ?? pupils;
    terminal.warn(warnings);
    for (const [name, counts] of Object.entries(dropped)) {
      const { missing, blink, range, speed, gapEdge } = counts as Record<string, number>;
      terminal.print(
        `${name}: ${missing} samples missing; dropped ${blink} in blinks, ${range} out of range, ${speed} too fast, ${gapEdge} beside gaps`,
      );
    }
    if (reflexes) terminal.print(`\n${turned(reflexes)}`);
    if (out) terminal.print(`Written to ${out.path}`);
    terminal.printJson({ samples: pupils.length, dropped, rows: reflexes?.toRows() ?? [], files, warnings });
    return 0;
  },
};
