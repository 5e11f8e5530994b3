import { readOptions, text, type Rules } from '../../../runtime/options.js';
import type { Study, StudyHeatmap } from '../../../tracking/study/join.js';
import { aoiSequence } from '../aoi-sequence.js';
import { aoiTransitions } from '../aoi-transitions.js';
import { namedGroups } from '../row-names.js';
import { backgroundUrl, counted, drawHeatmap, studyArgument } from './heatmap.js';
import { figure, list, page, tag, tiles } from './html.js';
import { groupsTable, MAX_SHARE_LOST, MIN_SHARE, recordingsTable } from './report-tables.js';

export interface StudyReportOptions {
  /** The page's heading. Default: the project's name. */
  title?: string;
}

const rules: Rules<StudyReportOptions> = { title: text };

const BACKGROUND_ID = 'surface-picture';
const MAX_BANDS = 120;
const TILE = { width: 380, fontSizePt: 7 };
/** These say that a recording is not in the results. */
const FAILURES = ['RECORDING_FAILED', 'UNREADABLE_FILE', 'RECORDING_MISSING'];

function lead({ tables, warnings, background }: Study): string {
  const statuses = tables.recordings.length > 0 ? tables.recordings.texts('status') : [];
  const done = statuses.filter((status) => status === 'done').length;
  const trials = tables.trials ? `, with ${counted(tables.trials.length, 'trial')}` : '';
  const failures = warnings.filter(({ code }) => FAILURES.includes(code)).map(({ message }) => message);
  const image =
    background && `<image width="1" height="1" preserveAspectRatio="none" href="${backgroundUrl(background.jpeg)}"/>`;
  return [
    tag('p', `${done} of ${counted(statuses.length, 'recording')} analysed${trials}.`),
    failures.length > 0 ? `<div class="poor">${list(failures)}</div>` : '',
    image
      ? `<svg width="0" height="0" style="position:absolute"><symbol id="${BACKGROUND_ID}" viewBox="0 0 1 1" preserveAspectRatio="none">${image}</symbol></svg>`
      : '',
  ].join('\n');
}

async function heatmapsOf(study: Study, kind: StudyHeatmap['kind']): Promise<string[]> {
  const drawn: string[] = [];
  for (const heatmap of study.heatmaps.filter((one) => one.kind === kind))
    drawn.push(await drawHeatmap(study, heatmap, kind === 'all' ? {} : TILE, BACKGROUND_ID));
  if (drawn.length === 0) return [];
  return [kind === 'all' ? figure(drawn[0]) : tiles(drawn)];
}

async function orderOf({ tables: { sequence, transitions }, areas }: Study): Promise<string[]> {
  if (!sequence || !transitions) return [];
  const bands = namedGroups(sequence);
  const shown = bands.length > MAX_BANDS ? sequence.slice(0, bands[MAX_BANDS].rows[0]) : sequence;
  return [
    figure(await aoiSequence(shown, { aois: areas, width: 1100 })),
    bands.length > MAX_BANDS
      ? tag('p', `These are the first ${MAX_BANDS} of ${bands.length} sequences. The table has all.`)
      : '',
    transitions.length > 0 ? figure(await aoiTransitions(transitions, { aois: areas })) : '',
  ];
}

/** By code, since most are alike for many recordings. */
function warningsOf({ warnings }: Study): string[] {
  const others = warnings.filter(({ code }) => !FAILURES.includes(code));
  return [...new Set(others.map(({ code }) => code))].map((code) => {
    const messages = others.filter((warning) => warning.code === code).map(({ message }) => message);
    return `<details${messages.length <= 3 ? ' open' : ''}>${tag('summary', `${code} (${messages.length})`)}${list(messages)}</details>`;
  });
}

/** A study as one page of HTML that needs no other file: data quality, the areas' measures, heatmaps and sequences. */
export async function studyReport(study: Study, options?: StudyReportOptions): Promise<string> {
  const { tables, groupBy, method, name } = studyArgument(study, 'plot.studyReport');
  const { title = name } = readOptions('plot.studyReport', options, rules);
  const marked = `Shaded cells are worth a look: over ${100 * MAX_SHARE_LOST}% of the gaze lost, a share under ${100 * MIN_SHARE}%, or a large mapping error. They exclude nothing.`;
  const means = `Mean ± standard deviation over the recordings${tables.trials ? ', of the mean over each one’s trials' : ''}. The time to the first fixation counts only where there was one.`;
  return page(title, lead(study), {
    Recordings: [recordingsTable(study), tag('p', marked)],
    'Areas of interest': tables.groups ? [tag('p', means), groupsTable(tables.groups, groupBy)] : [],
    Heatmaps: [...(await heatmapsOf(study, 'all')), ...(await heatmapsOf(study, 'group'))],
    'Order of looking': await orderOf(study),
    'Each recording': await heatmapsOf(study, 'recording'),
    Warnings: warningsOf(study),
    Method: [list(method)],
  });
}
