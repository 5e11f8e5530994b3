import type { Study, StudyTables } from '../../../subpaths/eye.js';
import { Table } from '../../../table/table.js';
import type { TableJson } from '../../../table/table-json.js';
import type { Activity, Task } from '../parts/activity.js';
import * as controls from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { activityIn, type ProjectContext } from './context.js';
import { takeSideFile } from './side-files.js';
import { studyResults } from './study-results.js';
import { keyOf, studyOptions, type Work } from './work.js';

const { button, card, choice, field, fileButton, hint, numberIn, numberInput, offer, row, showNumber, stack } =
  controls;

/** A study as it is kept over a reload, with the key of the options that it was run with. */
export interface KeptStudy extends Omit<Study, 'tables'> {
  readonly tables: Record<string, TableJson>;
  readonly key: string;
}

export interface StudyHooks {
  readonly kept: KeptStudy | undefined;
  keep(study: KeptStudy): void;
  /** The names of the events of the recording on show. */
  eventNames(): readonly string[];
  /** Told the table of recordings of the study on show, or how many a running one has been through. */
  shown(recordings: Table | undefined, done?: number): void;
}

function mapTables<From, To>(tables: Partial<Record<string, From>>, change: (table: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(tables).flatMap(([name, table]) => (table ? [[name, change(table)]] : [])));
}

const studyOf = (kept: KeptStudy): Study => ({
  ...kept,
  tables: mapTables(kept.tables, (json: TableJson) => Table.fromJSON(json)) as unknown as StudyTables,
});

/** Runs the study over every recording, and shows its results for as long as they belong to the work. */
export class StudyCard {
  readonly element: HTMLElement;
  readonly #context: ProjectContext;
  readonly #hooks: StudyHooks;
  readonly #activity: Activity;
  readonly #eventNames = h('datalist', { id: 'event-names' });
  readonly #start = controls.textInput({ list: 'event-names', placeholder: 'no trials' }, () => this.#typed());
  readonly #end = controls.textInput({ list: 'event-names' }, () => this.#typed(this.#after));
  readonly #after: HTMLInputElement = numberInput({ min: 0 }, () => this.#typed(this.#end));
  readonly #groupBy = choice({}, () => this.#context.desk.change({ groupBy: this.#groupBy.value || undefined }));
  readonly #output = stack();
  #last: { study: Study; key: string } | undefined;
  #shownKey: string | undefined;
  #sectionsKey: string | undefined;

  constructor(context: ProjectContext, hooks: StudyHooks) {
    this.#context = context;
    this.#hooks = hooks;
    this.#activity = activityIn(context);
    this.#last = hooks.kept && { study: studyOf(hooks.kept), key: hooks.kept.key };
    for (const input of [this.#start, this.#end])
      input.addEventListener('focus', () => offer(this.#eventNames as never, hooks.eventNames()));
    const takeSections = ([file]: File[]): Promise<void> =>
      this.#activity.run(undefined, () => takeSideFile(context, 'sections', file));
    this.element = card(
      'Study',
      hint('Analyses every recording with the surface, the areas, the fixations and the edits above.'),
      row(
        field('Trials begin at the event', this.#start),
        field('and end at the event', this.#end),
        field('or after (s)', this.#after),
        field('Group by', this.#groupBy),
        fileButton('Choose a table of groups', '.csv,.tsv,.txt', takeSections),
        this.#eventNames,
      ),
      row(
        button('Run the study', () => this.#activity.run('Analysing recordings', (task) => this.#run(task)), 'primary'),
      ),
      this.#activity.element,
      this.#output,
    );
    context.desk.watch(context.closed, (work) => this.#show(work));
  }

  /** A trial ends at an event or after a time, so typing one clears the other. */
  #typed(cleared?: HTMLInputElement): void {
    if (cleared) cleared.value = '';
    const [start, end] = [this.#start, this.#end].map(({ value }) => value.trim() || undefined);
    this.#context.desk.change({ trials: { start, end, afterS: numberIn(this.#after) } });
  }

  async #run({ signal, onProgress }: Task): Promise<void> {
    const { worker, source, desk } = this.#context;
    const options = studyOptions(desk.work);
    const progressed: typeof onProgress = (progress) => {
      onProgress(progress);
      if (!signal.aborted) this.#hooks.shown(undefined, Math.floor(progress.done));
    };
    try {
      const study = await worker.eye.runStudy(source, { ...options, signal, onProgress: progressed });
      signal.throwIfAborted();
      const key = keyOf(options);
      this.#last = { study, key };
      this.#hooks.keep({ ...study, tables: mapTables({ ...study.tables }, (table: Table) => table.toJSON()), key });
      desk.markStudied(key);
    } finally {
      this.#shownKey = undefined;
      if (!this.#context.closed.aborted) this.#show(desk.work);
    }
  }

  async #offerGroups(sections: File | undefined): Promise<void> {
    const { worker, dataset, desk } = this.#context;
    const { columns, length } = sections ? await worker.neon.openTable(sections) : dataset.sections;
    const usable = length > 0 ? columns.filter((name) => !/\[ns]$|^(recording|section) id$/.test(name)) : [];
    offer(this.#groupBy, usable, 'Nothing').value = desk.work.groupBy ?? '';
  }

  #show(work: Work): void {
    const { trials, groupBy = '', sections } = work;
    this.#start.value = trials.start ?? '';
    this.#end.value = trials.end ?? '';
    showNumber(this.#after, trials.afterS);
    this.#groupBy.value = groupBy;
    if (keyOf(sections) !== this.#sectionsKey) this.#offerGroups(sections).catch(this.#context.failed);
    this.#sectionsKey = keyOf(sections);

    const key = keyOf(studyOptions(work));
    if (key === this.#shownKey) return;
    this.#shownKey = key;
    const study = this.#last?.key === key ? this.#last.study : undefined;
    const outdated = this.#last && hint('The work has changed since the last run. Run the study again, or undo.');
    fill(this.#output, study ? studyResults(this.#context, study, this.element) : outdated);
    this.#hooks.shown(study?.tables.recordings);
  }
}
