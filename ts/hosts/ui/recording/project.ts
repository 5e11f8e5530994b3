import type { Activity } from '../parts/activity.js';
import { stack, warningList } from '../parts/controls.js';
import { fill } from '../parts/dom.js';
import type { FrameDetail } from '../parts/events.js';
import { loadContents } from './contents.js';
import { activityIn, type ProjectContext } from './context.js';
import { ListCard } from './list-card.js';
import { RecordingView } from './recording-view.js';
import { StudyCard, type KeptStudy } from './study-card.js';

/** Where the user is in a project. */
export interface Place {
  readonly recording: number;
  readonly frame: number;
}

export interface ProjectHooks {
  /** A layout that came with the recordings' files. */
  readonly layout: File | undefined;
  readonly study: KeptStudy | undefined;
  studied(study: KeptStudy): void;
  moved(place: Place, frame?: FrameDetail): void;
}

/** The list of recordings, the one on show, and the study over all of them. A single recording has no list. */
export class Project {
  readonly element: HTMLElement;
  readonly context: ProjectContext;
  readonly #hooks: ProjectHooks;
  readonly #list: ListCard | undefined;
  readonly #activity: Activity;
  readonly #place = stack();
  #view: RecordingView | undefined;
  #viewClosed = new AbortController();

  constructor(context: ProjectContext, hooks: ProjectHooks) {
    this.context = context;
    this.#hooks = hooks;
    this.#activity = activityIn(context);
    const choose = (recording: number): Promise<void> => this.show({ recording, frame: 0 });
    this.#list = context.names.length > 1 ? new ListCard(context, choose) : undefined;
    const study = new StudyCard(context, {
      kept: hooks.study,
      keep: (kept) => hooks.studied(kept),
      eventNames: () => this.#view?.edits.eventNames ?? [],
      shown: (recordings, done) => this.#list?.showStudy(recordings, done),
    });
    const top = this.#list?.element ?? warningList(context.dataset.warnings);
    this.element = stack(top, this.#activity.element, this.#place, study.element);
    context.closed.addEventListener('abort', () => this.#viewClosed.abort());
  }

  get view(): RecordingView | undefined {
    return this.#view;
  }

  show(place: Place): Promise<void> {
    const { dataset, names, stem } = this.context;
    const index = place.recording;
    this.#viewClosed.abort();
    this.#viewClosed = new AbortController();
    this.#view = undefined;
    fill(this.#place);
    this.#list?.showChosen(index);
    this.#hooks.moved(place);
    const name = names[index];
    const context = { ...this.context, index, name, stem: this.#list ? name : stem, closed: this.#viewClosed.signal };
    return this.#activity.run('Opening', async (task) => {
      const recording = dataset.recordings[index];
      const contents = await loadContents(recording, task);
      task.signal.throwIfAborted();
      const shown = (frame: FrameDetail): void => this.#hooks.moved({ recording: index, frame: frame.index }, frame);
      const view = (this.#view = new RecordingView(context, contents, this.#hooks.layout, shown));
      fill(this.#place, view.element);
      if (place.frame > 0) void view.scene?.player.seek(place.frame);
      await view.ready;
    });
  }
}
