import type { FolderSource } from '../../io/tree/index.js';
import { invalidInput, type Warning } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import { startTask } from '../../runtime/tasks/task.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import { warningIf } from '../eye/results.js';
import { Dataset, openDataset } from '../recording/dataset.js';
import { analyseMember } from './analyse.js';
import { groupColumns } from './groups.js';
import { joinHeatmaps, joinTables, type Outcome, type Study } from './join.js';
import { chosenMembers, readMembers, type Member } from './members.js';
import { describeEdits, describeMethod } from './method.js';
import { studyRules, type StudyOptions } from './options.js';
import { readPlan, type Plan } from './plan.js';
import type { StudyBackground } from './result.js';
import { ResultStore } from './store.js';

function outcomeWarnings({ member: { name }, result }: Outcome): Warning[] {
  if (!result) return [{ code: 'RECORDING_FAILED', message: `${name}: It has no result yet, or has changed since.` }];
  return [
    ...warningIf(result.error !== undefined, 'RECORDING_FAILED', `${name}: It was left out. ${result.error ?? ''}`),
    ...result.warnings.map(({ code, message }) => ({ code, message: `${name}: ${message}` })),
  ];
}

function mixedFixations(outcomes: readonly Outcome[]): Warning[] {
  const summaries = outcomes.flatMap(({ result }) => result?.tables.summary ?? []);
  const sources = new Set(summaries.flatMap((summary) => (summary.has('fixations') ? summary.texts('fixations') : [])));
  return warningIf(
    sources.size > 1,
    'UNLIKE_RECORDINGS',
    'Some recordings have fixations of their own, and the others had theirs detected. To compare them, detect all alike.',
  );
}

interface Run {
  readonly outcomes: Outcome[];
  readonly reused: string[];
  background: StudyBackground | undefined;
}

type OnProgress = StudyOptions['onProgress'];

/** A recording's own progress as a part of the study's. Its video may be read twice, which must not set that back. */
function progressWithin(index: number, count: number, onProgress: OnProgress): OnProgress {
  let share = 0;
  return ({ done, total }) => {
    share = Math.max(share, total ? Math.min(done / total, 0.99) : 0);
    onProgress?.({ done: index + share, total: count });
  };
}

/** One recording after another, so that only one's samples are in memory. */
async function analyseAll(members: readonly Member[], plan: Plan, options: StudyOptions): Promise<Run> {
  const { results, join = false, signal, onProgress, workers } = options;
  const store = results === undefined ? undefined : await ResultStore.open(results, plan, options);
  const run: Run = { outcomes: [], reused: [], background: plan.background };
  const step = startTask({ signal, onProgress }, members.length);
  for (const [index, member] of members.entries()) {
    let result = await store?.load(member);
    if (result && (join || result.error === undefined)) run.reused.push(member.name);
    else if (!join) {
      result = await analyseMember(member, plan, {
        signal,
        workers,
        wantsBackground: !run.background,
        onProgress: progressWithin(index, members.length, onProgress),
      });
      await store?.save(member, result);
    }
    run.background ??= result?.background;
    run.outcomes.push({ member, result: result && { ...result, background: undefined } });
    await step(index + 1);
  }
  return run;
}

/**
 * Analyses every recording of a project: a folder, a zip, or an open dataset. It judges the data, maps the gaze onto a
 * surface, measures the areas in each trial, and counts the gaze for heatmaps. A recording that fails loses only its own
 * rows, and has the status `failed` in the table `recordings`. Progress is counted in recordings.
 */
export async function runStudy(project: FolderSource | Dataset, options?: StudyOptions): Promise<Study> {
  const checked = readOptions('eye.runStudy', options, studyRules);
  if (checked.join && checked.results === undefined) throw invalidInput('join needs the folder of results.');
  if (project instanceof Dataset && checked.open)
    throw invalidInput('The dataset is open already, so open has no use.');
  const dataset =
    project instanceof Dataset ? project : await openDataset(project, { ...checked.open, signal: checked.signal });
  const members = await readMembers(dataset, checked);
  const groupBy = groupColumns(members.sections, checked.groupBy);
  const chosen = chosenMembers(members.all, checked, dataset.name);
  const plan = await readPlan(checked, dataset.recordings[0]);
  const { outcomes, reused, background } = await analyseAll(chosen, plan, checked);
  const { heatmaps, warnings } = joinHeatmaps(outcomes, groupBy);
  const shared = mergeWarnings(dataset.warnings, members.warnings, plan.warnings);
  const isShared = ({ message }: Warning): boolean => shared.some((one) => message.endsWith(one.message));
  return {
    name: dataset.name.split(/[\\/]/).findLast(Boolean) ?? '',
    tables: joinTables(outcomes, groupBy),
    heatmaps,
    background,
    areas: plan.aois?.aois ?? [],
    groupBy,
    method: [...describeMethod(plan), ...chosen.flatMap(describeEdits)],
    reused,
    warnings: [
      ...shared,
      ...mixedFixations(outcomes),
      ...warnings,
      ...outcomes.flatMap(outcomeWarnings).filter((one) => !isShared(one)),
    ],
  };
}
