import { readdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { invalidInput } from '../../../runtime/errors.js';
import { runStudy, type Study, type StudyOptions } from '../../../subpaths/eye.js';
import { openDataset } from '../../../subpaths/neon.js';
import { aoiSequence, aoiTransitions, studyHeatmap, studyReport, type FigureOptions } from '../../../subpaths/plot.js';
import { fileStems, readMembers } from '../../../tracking/study/members.js';
import { writePlots, type Plots } from '../eye/plots.js';
import { inputFiles } from '../eye/results.js';
import { UsageError } from '../shell/arguments.js';
import type { Command } from '../shell/command.js';
import { OutputFolder } from '../shell/output-folder.js';
import { plotSettings, type PlotSettings } from '../shell/plot-flags.js';
import type { Terminal } from '../shell/terminal.js';
import { STUDY_FLAGS, studyOptions } from './settings.js';

const TABLES = ['recordings', 'quality', 'trials', 'aois', 'groups', 'transitions', 'sequence'] as const;
const [RESULTS, HEATMAPS, REPORT] = ['recordings', 'heatmaps', 'report.html'];
const OWN_HEATMAP = /^(all|group-.*|recording-.*)\.(png|svg)$/;

function plotsOf(study: Study, figure: FigureOptions): Plots {
  const { sequence, transitions } = study.tables;
  const stems = fileStems(study.heatmaps.map(({ kind, name }) => (kind === 'all' ? kind : `${kind}-${name}`)));
  const heatmaps = study.heatmaps.map(({ kind, name }, i) => {
    const draw = (): Promise<string> => studyHeatmap(study, { ...figure, ...(kind !== 'all' && { [kind]: name }) });
    return [`${HEATMAPS}/${stems[i]}`, draw] as const;
  });
  const options = { ...figure, aois: study.areas };
  return {
    sequence: sequence && (() => aoiSequence(sequence, options)),
    transitions: transitions?.length ? () => aoiTransitions(transitions, options) : undefined,
    ...Object.fromEntries(heatmaps),
  };
}

async function writeStudy(study: Study, out: OutputFolder, plots: PlotSettings): Promise<string[]> {
  const texts = new Map(TABLES.map((name) => [`${name}.csv`, study.tables[name]?.toCsv()]));
  texts.set(REPORT, await studyReport(study));
  // Tables of two runs must not lie side by side, so none is written while one is in the way.
  for (const [name, text] of texts) await (text === undefined ? out.checkFree(name) : out.checkWritable(name, text));
  const files: string[] = [];
  for (const [name, text] of texts) {
    await (text === undefined ? out.removeStale(name) : out.write(name, text));
    if (text !== undefined) files.push(out.pathOf(name));
  }
  files.push(...(await writePlots(out, plotsOf(study, plots.figure), plots)));
  for (const name of await readdir(out.pathOf(HEATMAPS)).catch(() => [])) {
    if (OWN_HEATMAP.test(name) && !files.includes(out.pathOf(join(HEATMAPS, name))))
      await out.removeStale(join(HEATMAPS, name));
  }
  return files;
}

async function listRecordings(project: string, options: StudyOptions, terminal: Terminal): Promise<0> {
  const dataset = await openDataset(project, options.open);
  const names = (await readMembers(dataset, options)).all.map(({ stem }) => stem);
  terminal.warn(dataset.warnings);
  terminal.print(names.join('\n'));
  terminal.printJson({ recordings: names, warnings: dataset.warnings });
  return 0;
}

export const studyCommand: Command = {
  usage: '<project folder or zip> [--layout FILE | --picture FILE] [--aois FILE] --out DIR',
  description: `Analyses every recording of a project. Writes aois.csv, with a row for each recording, trial and area; quality.csv,\nrecordings.csv, trials.csv, groups.csv, transitions.csv and sequence.csv; ${HEATMAPS}/; and ${REPORT}.`,
  flags: STUDY_FLAGS,
  examples: [
    'physiolens study project.zip --picture poster.png --aois areas.csv --group-by condition --out results',
    'physiolens study project --layout layout.csv --aois areas.csv --event trial.begin --end-event trial.end --out results',
    'physiolens study project --layout layout.csv --aois areas.csv --job 3/10 --workers 0 --out results',
  ],
  async run(args, terminal, signal) {
    if (args.positionals.length !== 1) throw new UsageError('Name one project: a folder or a zip.');
    const [[project], options, plots] = [args.positionals, studyOptions(args), plotSettings(args)];
    if (args.has('list')) return listRecordings(project, options, terminal);
    const out = new OutputFolder(args.required('out'), args.has('overwrite'), inputFiles(args));
    const [from, to] = await Promise.all([project, out.path].map((path) => realpath(path).catch(() => undefined)));
    if (from !== undefined && from === to)
      throw invalidInput(`${out.path} is the project itself. Choose another --out.`);

    const results = out.pathOf(RESULTS);
    const study = await runStudy(project, {
      ...options,
      results,
      signal,
      onProgress: terminal.progress('Analysing recordings'),
    });
    terminal.warn(study.warnings);
    const isJob = args.has('recording') || args.has('job');
    const files = isJob ? [] : await writeStudy(study, out, plots);
    const rows = study.tables.recordings.toRows();
    const done = rows.filter(({ status }) => status === 'done').length;
    const reused = study.reused.length > 0 ? `, ${study.reused.length} of them in an earlier run` : '';
    terminal.print(`${done} of ${rows.length} recordings analysed${options.join ? '' : reused}`);
    terminal.print(
      isJob
        ? `Kept in ${results}. When all jobs are done, run with --join in their place.`
        : `Written to ${out.path}. Open ${out.pathOf(REPORT)}`,
    );
    terminal.printJson({ recordings: rows, reused: study.reused, files, warnings: study.warnings });
    const unopened =
      !isJob &&
      study.warnings.some(
        ({ code, message }) => code === 'UNREADABLE_FILE' && message.includes('recording was left out'),
      );
    return done < rows.length || unopened ? 1 : 0;
  },
};
