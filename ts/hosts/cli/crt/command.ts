import { PhysiolensError } from '../../../runtime/errors.js';
import { throwIfCancelled } from '../../../runtime/tasks/task.js';
import type { CrtResult } from '../../../subpaths/crt.js';
import { UsageError } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OutputFolder } from '../shell/output-folder.js';
import { listInputs, SUMMARY, type Input } from './inputs.js';
import { measure, measurePresses } from './measure.js';
import { measureInto, PLOT_FORMATS } from './outputs.js';
import { report } from './report.js';
import { doubtsAbout, readSettings, SETTING_FLAGS } from './settings.js';
import { failedRow, measuredRow, summaryCsv, type SummaryRow } from './summary.js';

const DEFAULT_OUT = 'crt-results';

export const crtCommand: Command = {
  usage: '<video|csv|npz|folder>... [options]',
  description:
    'Measures capillary refill time (pCRT) from videos, CSV traces and pyCRT archives.\n' +
    `With --out, or for a folder, it writes ${SUMMARY}, and an archive and two plots for each input.\n` +
    'Running it again takes up the results that are already there.',
  flags: {
    ...SETTING_FLAGS,
    'each-press': { help: 'Find every press, and give each a row of its own' },
    out: { value: 'DIR', help: `Where to write (default for a folder: ${DEFAULT_OUT})` },
    plots: { value: PLOT_FORMATS.join('|'), help: 'How to write the plots (default: png)' },
    recursive: { help: 'Look in subfolders too' },
    overwrite: { help: 'Replace files from an earlier run' },
  },
  examples: [
    'physiolens crt forearm.mp4 --roi 220,170,224,145',
    'physiolens crt trace.csv --from-time 5.5 --exclusion-method best-fit --json',
    'physiolens crt videos/ --roi auto --method stable --out results',
  ],

  async run(args, terminal, signal) {
    if (args.positionals.length === 0) throw new UsageError('Give a video, a CSV trace, an archive or a folder.');
    const settings = readSettings(args);
    const plots = args.choice('plots', PLOT_FORMATS) ?? 'png';
    const out = args.text('out') ?? DEFAULT_OUT;
    const { inputs, hasFolder } = await listInputs(args.positionals, args.has('recursive'), out);
    const video = inputs.find(({ kind }) => kind === 'video');
    if (video && !settings.measure.roi)
      throw new UsageError(`${video.path} needs --roi: x,y,width,height, all or auto.`);
    const writes = hasFolder || args.has('out');
    if (!writes && args.has('plots') && plots !== 'none')
      throw new UsageError('--plots needs --out DIR to write them in.');
    terminal.warn(doubtsAbout(settings));
    const folder = new OutputFolder(
      out,
      args.has('overwrite'),
      inputs.map(({ path }) => path),
    );

    const keep = (input: Input, work: () => Promise<CrtResult>): Promise<CrtResult> =>
      writes ? measureInto(folder, input, settings, plots, work) : work();

    const rows: SummaryRow[] = [];
    const single = inputs.length === 1 && !hasFolder && !args.has('each-press');
    let singleResult: CrtResult | undefined;
    const add = (row: SummaryRow): void => {
      rows.push(row);
      report(row, terminal);
    };
    for (const [i, input] of inputs.entries()) {
      throwIfCancelled(signal);
      const { path, stem } = input;
      const task = { signal, onProgress: terminal.progress(single ? path : `${i + 1}/${inputs.length} ${path}`) };
      try {
        if (!args.has('each-press')) {
          add(measuredRow(path, (singleResult = await keep(input, () => measure(input, settings, task)))));
          continue;
        }
        for (const [n, { result, error }] of (await measurePresses(input, settings, task)).entries()) {
          if (result) await keep({ ...input, stem: `${stem}.press-${n + 1}` }, () => Promise.resolve(result));
          add({
            ...(result ? measuredRow(path, result) : failedRow(path, new PhysiolensError(error.code, error.message))),
            press: n + 1,
          });
        }
      } catch (error) {
        add(failedRow(path, error));
      }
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
