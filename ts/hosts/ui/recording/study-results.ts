import type { Study } from '../../../subpaths/eye.js';
import type { Table } from '../../../table/table.js';
import { button, choice, download, field, row, stack, warningList } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { plotWidthIn, preview, savablePlot, tableDownloads } from '../parts/outputs.js';
import { activityIn, type ProjectContext } from './context.js';

/** More warnings than this are folded away. */
const MAX_OPEN_WARNINGS = 3;

function tablesOf({ tables }: Study): Record<string, Table> {
  const named = {
    'Study areas': tables.aois,
    'Group means': tables.groups,
    'Study recordings': tables.recordings,
    'Study quality': tables.quality,
    'Study trials': tables.trials,
    'Study sequence': tables.sequence,
    'Study transitions': tables.transitions,
  };
  return Object.fromEntries(Object.entries(named).flatMap(([name, table]) => (table ? [[name, table]] : [])));
}

function tableChooser(tables: Record<string, Table>): HTMLElement {
  const place = stack();
  const show = (): unknown => fill(place, ...preview(tables[chosen.value]));
  const chosen = choice(Object.fromEntries(Object.keys(tables).map((name) => [name, name])), show);
  show();
  return stack(row(field('Table', chosen)), place);
}

function heatmapChooser(context: ProjectContext, study: Study, card: HTMLElement): HTMLElement {
  const [place, activity] = [stack(), activityIn(context)];
  const show = (): Promise<void> =>
    activity.run(undefined, async ({ signal }) => {
      const { kind, name } = study.heatmaps[chosen.selectedIndex];
      const whose = kind === 'all' ? {} : { [kind]: name };
      const drawing = await context.worker.plot.studyHeatmap(study, { ...whose, width: plotWidthIn(card, 640) });
      signal.throwIfAborted();
      fill(place, savablePlot(`${context.stem}.${name}`, 'Study heatmap', drawing, `Heatmap of the gaze of ${name}`));
    });
  const labels = study.heatmaps.map(
    ({ kind, name }) => ({ all: 'Everyone', group: `Group ${name}`, recording: name })[kind],
  );
  const chosen = choice(Object.fromEntries(labels.entries()), show);
  void show();
  return stack(row(field('Heatmap of', chosen)), activity.element, place);
}

function orderPlots(context: ProjectContext, { tables, areas }: Study, card: HTMLElement): HTMLElement {
  const [{ worker, stem }, { sequence, transitions }] = [context, tables];
  const [place, activity] = [stack(), activityIn(context)];
  const options = { aois: areas, width: plotWidthIn(card, 640) };
  void activity.run(undefined, async () => {
    const scarf = sequence?.length && (await worker.plot.aoiSequence(sequence, options));
    if (scarf)
      place.append(savablePlot(stem, 'Scarf plot', scarf, 'The areas that each recording looked at, over time'));
    const matrix = transitions?.length && (await worker.plot.aoiTransitions(transitions, options));
    if (matrix)
      place.append(savablePlot(stem, 'Transitions', matrix, 'How often the gaze went from each area to each'));
  });
  return stack(activity.element, place);
}

/** A study's tables, heatmaps and plots, and the buttons that save them and its report. */
export function studyResults(context: ProjectContext, study: Study, card: HTMLElement): HTMLElement {
  const { worker, stem, desk } = context;
  const [tables, activity] = [tablesOf(study), activityIn(context)];
  const saved = (): void => desk.markSaved('study');
  const saveReport = async (): Promise<void> => {
    download(`${stem}.report.html`, await worker.plot.studyReport(study));
    saved();
  };
  const downloads = tableDownloads(stem, tables, saved);
  downloads.prepend(button('Report HTML', () => activity.run('Writing the report', saveReport), 'primary'));
  const statuses = study.tables.recordings.texts('status');
  const done = statuses.filter((status) => status === 'done').length;
  const { length } = study.warnings;
  const summary = h('summary', {}, `${length} ${length === 1 ? 'warning' : 'warnings'}`);
  const isOpen = length <= MAX_OPEN_WARNINGS || done < statuses.length;
  return stack(
    h('p', { role: 'status' }, `${done} of ${statuses.length} recordings analysed.`),
    length > 0 && h('details', isOpen ? { open: '' } : {}, summary, warningList(study.warnings)),
    downloads,
    activity.element,
    tableChooser(tables),
    h(
      'div',
      { class: 'columns' },
      h('div', {}, study.heatmaps.length > 0 && heatmapChooser(context, study, card)),
      h('div', {}, orderPlots(context, study, card)),
    ),
  );
}
