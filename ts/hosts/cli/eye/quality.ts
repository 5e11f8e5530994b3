import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { readOptions } from '../../../runtime/options.js';
import { openDataset, openEvents, openStream, Table, type Column, type Recording } from '../../../subpaths/neon.js';
import { stackRows } from '../../../table/columns.js';
import { dataQuality, qualityRules, type QualityOptions } from '../../../tracking/eye/quality/report.js';
import { checkedAsUsage, UsageError } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { chosenRows, fileOptions, OPEN_FLAGS, openOptions } from '../shell/recording-flags.js';
import { BLINKS_FLAG, isTableFile } from './input.js';
import { checkOutFile, deliver, OUT_FLAGS } from './results.js';
import { GAZE_FLAGS, gazeOptions, numberOptions, type NumberFlags } from './settings.js';

const SETTINGS: NumberFlags = {
  'min-gap-ms': { option: 'minGapMs', value: 'MS', help: 'The shortest loss that counts as a gap (default 75)' },
  'window-ms': { option: 'windowMs', value: 'MS', help: 'The window of RMS-S2S and BCEA (default 200)' },
  probability: { option: 'probability', value: 'P', help: "The share that BCEA's ellipse holds (default 0.68)" },
};

export const qualityCommand: Command = {
  usage: '<recording, dataset or CSV file>... [--out FILE]',
  description:
    'Reports data loss, gaps, the effective rate, RMS-S2S and BCEA for the gaze and pupils of each recording.',
  flags: {
    ...OUT_FLAGS,
    ...SETTINGS,
    ...GAZE_FLAGS,
    ...BLINKS_FLAG,
    ...OPEN_FLAGS,
  },
  examples: ['physiolens quality recordings --out quality.csv'],
  async run(args, terminal, signal) {
    if (args.positionals.length === 0) throw new UsageError('Name at least one recording, dataset or CSV file.');
    const given = { ...numberOptions(args, SETTINGS), ...gazeOptions(args), signal };
    const options = checkedAsUsage(() => readOptions<QualityOptions>('The command', given, qualityRules));
    const [opening, blinksFile] = [{ ...openOptions(args), signal }, args.text('blinks')];
    const reading = { ...fileOptions(args), signal };
    const [sources, warnings]: [(Recording | string)[], Warning[]] = [[], []];
    for (const path of args.positionals) {
      const dataset = isTableFile(path) ? undefined : await openDataset(path, opening);
      sources.push(...(dataset?.recordings ?? [path]));
      warnings.push(...(dataset?.warnings ?? []));
    }
    if (blinksFile !== undefined && sources.length > 1) throw new UsageError('--blinks is for one recording or file.');
    await checkOutFile(
      args,
      sources.filter((source) => typeof source !== 'string'),
    );
    const blinks = blinksFile === undefined ? undefined : await openEvents(blinksFile, reading);

    let failed = warnings.some(({ code }) => code === 'UNREADABLE_FILE');
    const parts: Map<string, Column>[] = [];
    for (const source of sources) {
      const name = typeof source === 'string' ? source : source.name;
      try {
        const table = await dataQuality(
          typeof source === 'string' ? chosenRows(await openStream(source, reading), args) : source,
          {
            ...options,
            blinks,
          },
        );
        parts.push(new Map([['recording', new Array<string>(table.length).fill(name)], ...table.toData().columns]));
        warnings.push(...table.warnings.map(({ code, message }) => ({ code, message: `${name}: ${message}` })));
      } catch (error) {
        if (sources.length === 1 || !(error instanceof PhysiolensError) || error.code === 'CANCELLED') throw error;
        warnings.push({ code: 'UNREADABLE_FILE', message: `${name} was left out. ${error.message}` });
        failed = true;
      } finally {
        if (typeof source !== 'string') await source.close();
      }
    }
    await deliver(new Table(stackRows(parts), { warnings }), args, terminal);
    return failed ? 1 : 0;
  },
};
