import { PhysiolensError } from '../../../runtime/errors.js';
import { throwIfCancelled } from '../../../runtime/tasks/task.js';
import { summarize, type CrtResult, type PressResult } from '../../../subpaths/crt.js';
import { UsageError } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OutputFolder } from '../shell/output-folder.js';
import { PLOT_FLAGS, plotSettings } from '../shell/plot-flags.js';
import { listInputs, SUMMARY, type Input } from './inputs.js';
import { measure, measurePresses } from './measure.js';
import { measureInto } from './outputs.js';
import { report, reportSpread } from './report.js';
import { doubtsAbout, readSettings, SETTING_FLAGS } from './settings.js';
import { failedRow, measuredRow, summaryCsv, type SummaryRow } from './summary.js';

const DEFAULT_OUT = 'crt-results';

const refusalOf = ({ error, roi, releaseTime }: SummaryRow): object => ({ error, roi, releaseTime });

function resultOf(press: PressResult): Promise<CrtResult> {
  if (press.result) return Promise.resolve(press.result);
  return Promise.reject(new PhysiolensError(press.error.code, press.error.message, { details: press.rejection }));
}

export const crtCommand: Command = {
  usage: '<video|csv|xlsx|npz|folder>... [options]',
  description:
    'Measures capillary refill time (pCRT) from videos, tables of intensities and pyCRT archives.\n' +
    `With --out, or for a folder, it writes ${SUMMARY}, and for each input an archive, plots and a picture of the evidence.\n` +
    'Running it again takes up the results that are already there.',
  flags: {
    ...SETTING_FLAGS,
    'each-press': { help: 'Find every press, give each a row of its own, and sum them up' },
    out: { value: 'DIR', help: `Where to write (default for a folder: ${DEFAULT_OUT})` },
    ...PLOT_FLAGS,
    recursive: { help: 'Look in subfolders too' },
    overwrite: { help: 'Replace files from an earlier run' },
  },
  examples: [
    'physiolens crt forearm.mp4 --roi auto --method stable --out results',
    'physiolens crt forearm.mp4 --roi 220,170,224,145',
    'physiolens crt Results.csv --fps 30 --column Mean1',
    'physiolens crt trace.csv --from-time 5.5 --exclusion-method best-fit --json',
    'physiolens crt videos/ --roi auto --method stable --each-press',
  ],

  async run(args, terminal, signal) {
    if (args.positionals.length === 0) throw new UsageError('Give a video, a CSV trace, an archive or a folder.');
    const settings = readSettings(args);
    const plots = plotSettings(args);
    const out = args.text('out') ?? DEFAULT_OUT;
    const { inputs, hasFolder } = await listInputs(args.positionals, args.has('recursive'), out);
    const video = inputs.find(({ kind }) => kind === 'video');
    if (video && !settings.measure.roi)
      throw new UsageError(`${video.path} needs --roi: x,y,width,height, all or auto.`);
    const writes = hasFolder || args.has('out');
    const plotFlag = Object.keys(PLOT_FLAGS).find((flag) => args.has(flag));
    if (!writes && plotFlag && plots.format !== 'none')
      throw new UsageError(`--${plotFlag} needs --out DIR to write the plots in.`);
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
        const presses = await measurePresses(input, settings, task);
        const together = summarize(presses);
        for (const [n, press] of presses.entries()) {
          const row = await keep({ ...input, stem: `${stem}.press-${n + 1}` }, () => resultOf(press)).then(
            (result) => measuredRow(path, result),
            (error: unknown) => failedRow(path, error),
          );
          add({ ...row, press: n + 1, medianPCRT: together.pCRT?.median, spread: together.pCRT?.spread });
        }
        reportSpread(path, together, terminal);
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
    terminal.printJson(single ? (singleResult ?? refusalOf(rows[0])) : rows);
    return measured === rows.length ? 0 : 1;
  },
};
