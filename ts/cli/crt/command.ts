import { format, type CrtResult, type Rejection } from '../../crt/index.js';
import { messageOf, PhysiolensError } from '../../runtime/errors.js';
import { throwIfCancelled } from '../../runtime/task.js';
import { UsageError, type Command } from '../command.js';
import { OutputFolder } from '../output-folder.js';
import type { Terminal } from '../terminal.js';
import { listInputs, SUMMARY, type Input } from './inputs.js';
import { measure } from './measure.js';
import { measureInto, PLOT_FORMATS } from './outputs.js';
import { readSettings, SETTING_FLAGS } from './settings.js';
import { measuredRow, summaryCsv, type SummaryRow } from './summary.js';

const DEFAULT_OUT = 'crt-results';

const naming = (path: string, message: string): string => (message.includes(path) ? message : `${path}: ${message}`);

function describe(result: CrtResult): string {
  const window = `${result.fromTime.toFixed(2)}–${result.toTime.toFixed(2)} s`;
  return `pCRT ${format(result).replace('±', ' s ± ')} (window ${window}, critical time ${result.criticalTime.toFixed(2)} s)`;
}

/** Measures one input and reports on it. Whatever goes wrong, short of cancelling, costs only this row. */
async function attempt(
  { path }: Input,
  work: () => Promise<CrtResult>,
  terminal: Terminal,
): Promise<{ row: SummaryRow; result?: CrtResult }> {
  const warn = (row: SummaryRow): void =>
    terminal.warn(row.warnings.map((warning) => ({ ...warning, message: naming(path, warning.message) })));
  try {
    const result = await work();
    const row = measuredRow(path, result);
    terminal.print(`${path}: ${describe(result)}`);
    warn(row);
    return { row, result };
  } catch (thrown) {
    const { code, message, details } =
      thrown instanceof PhysiolensError ? thrown : new PhysiolensError('INTERNAL', messageOf(thrown));
    if (code === 'CANCELLED') throw thrown;
    const warnings = (details as Partial<Rejection> | undefined)?.warnings ?? [];
    const row: SummaryRow = {
      file: path,
      status: code === 'FIT_REJECTED' ? 'rejected' : 'failed',
      warnings,
      error: { code, message },
    };
    terminal.error(naming(path, message));
    warn(row);
    return { row };
  }
}

export const crtCommand: Command = {
  usage: '<video|csv|npz|folder>... [options]',
  description:
    'Measures capillary refill time (pCRT) from videos, CSV traces and pyCRT archives.\n' +
    `With --out, or for a folder, it writes ${SUMMARY}, and an archive and two plots for each input.\n` +
    'Running it again takes up the results that are already there.',
  flags: {
    ...SETTING_FLAGS,
    out: { value: 'DIR', help: `Where to write (default for a folder: ${DEFAULT_OUT})` },
    plots: { value: PLOT_FORMATS.join('|'), help: 'How to write the plots (default: png)' },
    recursive: { help: 'Look in subfolders too' },
    overwrite: { help: 'Replace files from an earlier run' },
  },
  examples: [
    'physiolens crt forearm.mp4 --roi 220,170,224,145',
    'physiolens crt trace.csv --from-time 5.5 --exclusion-method best-fit --json',
    'physiolens crt videos/ --roi all --out results',
  ],

  async run(args, terminal, signal) {
    if (args.positionals.length === 0) throw new UsageError('Give a video, a CSV trace, an archive or a folder.');
    const settings = readSettings(args);
    const plots = args.choice('plots', PLOT_FORMATS) ?? 'png';
    const out = args.text('out') ?? DEFAULT_OUT;
    const { inputs, hasFolder } = await listInputs(args.positionals, args.has('recursive'), out);
    const video = inputs.find(({ kind }) => kind === 'video');
    if (video && !settings.measure.roi)
      throw new UsageError(`${video.path} needs --roi x,y,width,height or --roi all.`);
    const writes = hasFolder || args.has('out');
    const folder = new OutputFolder(
      out,
      args.has('overwrite'),
      inputs.map(({ path }) => path),
    );

    const rows: SummaryRow[] = [];
    const single = inputs.length === 1 && !hasFolder;
    let singleResult: CrtResult | undefined;
    for (const [i, input] of inputs.entries()) {
      throwIfCancelled(signal);
      const onProgress = terminal.progress(single ? input.path : `${i + 1}/${inputs.length} ${input.path}`);
      const work = (): Promise<CrtResult> => measure(input, settings, { signal, onProgress });
      const { row, result } = await attempt(
        input,
        writes ? () => measureInto(folder, input, settings, plots, work) : work,
        terminal,
      );
      rows.push(row);
      singleResult = result;
    }

    const measured = rows.filter(({ status }) => status === 'ok').length;
    if (!single) terminal.print(`Measured ${measured} of ${rows.length}.`);
    if (writes) {
      await folder.write(SUMMARY, summaryCsv(rows));
      terminal.print(`Wrote ${folder.pathOf(SUMMARY)}.`);
    }
    terminal.printJson(single ? (singleResult ?? { error: rows[0].error }) : rows);
    return measured === rows.length ? 0 : 1;
  },
};
