import type { EventPlace, RecordingEdits } from '../../../subpaths/neon.js';
import type { Activity } from '../parts/activity.js';
import * as controls from '../parts/controls.js';
import { h } from '../parts/dom.js';
import { Rows, type EditableRow } from '../parts/rows.js';
import type { Contents } from './contents.js';
import { activityIn, type RecordingContext } from './context.js';
import { afterEditing, listEvents, type ListedEvent } from './event-list.js';
import { editsJson, takeSideFile } from './side-files.js';
import type { Timeline } from './timeline.js';
import { editsOf, keyOf, withEdits } from './work.js';

const { button, card, field, hint, labelled, numberIn, numberInput, row, showNumber, textInput } = controls;

const MAX_LISTED_EVENTS = 100;

const toMs = (seconds: number): number => Number(seconds.toFixed(3));

/** The events, the part to analyse and the gaze offset of one recording. */
export class EditsCard {
  readonly element: HTMLElement;
  readonly #context: RecordingContext;
  readonly #recorded: Contents;
  readonly #timeline: Timeline;
  readonly #seek: (seconds: number) => unknown;
  readonly #activity: Activity;
  readonly #rows = new Rows<ListedEvent>(() => this.#eventRow());
  readonly #filter = textInput({}, () => this.#showEvents());
  readonly #filterField = field('Find an event', this.#filter);
  readonly #count = hint();
  readonly #part = (['fromS', 'toS'] as const).map((end, i): HTMLInputElement =>
    numberInput({ placeholder: ['start', 'end'][i] }, () => this.#cut(end, numberIn(this.#part[i]))),
  );
  readonly #offset = [0, 1].map(() => numberInput({ placeholder: '0' }, () => this.#shift()));
  #events: ListedEvent[] = [];
  #shownKey: string | undefined;

  constructor(context: RecordingContext, recorded: Contents, timeline: Timeline, seek: (seconds: number) => unknown) {
    this.#context = context;
    this.#recorded = recorded;
    this.#timeline = timeline;
    this.#seek = seek;
    this.#activity = activityIn(context);
    const save = (): void => {
      controls.download('edits.json', editsJson(context));
      context.desk.markSaved('edits');
    };
    const take = ([file]: File[]): Promise<void> =>
      this.#activity.run(undefined, () => takeSideFile(context, 'edits', file));
    this.element = card(
      'Events and edits',
      this.#rows.element,
      this.#count,
      row(
        button('Add an event here', () => this.#add()),
        this.#filterField,
      ),
      h('h3', {}, 'The part to analyse'),
      row(
        field('Begins at (s)', this.#part[0]),
        field('Ends at (s)', this.#part[1]),
        row(
          button('Begin here', () => this.#cut('fromS', timeline.time)),
          button('End here', () => this.#cut('toS', timeline.time)),
        ),
      ),
      recorded.gaze && h('h3', {}, 'Gaze offset'),
      recorded.gaze && row(field('Right (px)', this.#offset[0]), field('Down (px)', this.#offset[1])),
      this.#activity.element,
      hint('The recording itself is never changed. One file holds the edits of all recordings.'),
      row(button('Save the edits', save), controls.fileButton('Choose edits', '.json', take)),
    );
    context.desk.watch(context.closed, () => this.#show());
  }

  get eventNames(): string[] {
    return [...new Set(this.#events.map(({ name }) => name))];
  }

  get #edits(): RecordingEdits {
    return editsOf(this.#context.desk.work, this.#context.name);
  }

  #change(changes: RecordingEdits): void {
    const { desk, name } = this.#context;
    this.#activity.cancel();
    this.#shownKey = undefined;
    desk.change(withEdits(desk.work, { id: this.#recorded.recording.id, name, ...this.#edits, ...changes }));
  }

  #cut(end: 'fromS' | 'toS', seconds: number | undefined): void {
    const change = { [end]: seconds === undefined ? undefined : this.#timeline.toRecording(seconds) };
    const { fromS = 0, toS = this.#recorded.recording.durationS ?? Infinity } = { ...this.#edits, ...change };
    this.#change(fromS < toS ? change : {});
    if (fromS >= toS)
      this.#activity.fail(new Error('The part must begin before it ends, and lie within the recording.'));
  }

  #shift(): void {
    const [x, y] = this.#offset.map((input) => numberIn(input) ?? 0);
    this.#change({ gazeOffsetPx: x === 0 && y === 0 ? undefined : [x, y] });
  }

  #add(): void {
    const event = { name: 'event', timeS: this.#timeline.toRecording(this.#timeline.time) };
    this.#filter.value = '';
    this.#change({ events: [...(this.#edits.events ?? []), event] });
    this.#rows.rename(-1);
  }

  #eventRow(): EditableRow<ListedEvent> {
    const timeline = this.#timeline;
    let event: ListedEvent;
    const edit = (changes?: Partial<EventPlace>): void =>
      this.#change({ events: afterEditing(this.#edits.events ?? [], event, changes) });
    const moveTo = (seconds: number | undefined): void =>
      edit(seconds === undefined ? {} : { timeS: timeline.toRecording(seconds) });
    const go = button('', () => this.#seek(timeline.fromRecording(event.timeS)));
    const name = textInput({}, () => edit({ name: name.value.trim() || event.name }));
    const time = numberInput({}, () => moveTo(numberIn(time)));
    const here = button('Here', () => moveTo(timeline.time));
    const remove = button('×', () => edit());
    return {
      element: row(go, name, time, here, remove),
      show(item, index) {
        event = item;
        const seconds = timeline.fromRecording(item.timeS);
        go.textContent = `${seconds.toFixed(2)} s`;
        labelled(name, `Name of event ${index + 1}`).value = item.name;
        showNumber(labelled(time, `Time of event ${index + 1} (s)`), toMs(seconds));
        labelled(here, `Move ${item.name} here`);
        labelled(remove, `Remove ${item.name}`);
      },
    };
  }

  /** Of a long list, the first ones and all that are new. */
  #showEvents(): void {
    const sought = this.#filter.value.trim().toLowerCase();
    const found = this.#events.filter(({ name }) => name.toLowerCase().includes(sought));
    const listed = found.filter(({ was }, i) => i < MAX_LISTED_EVENTS || !was);
    this.#rows.show(listed);
    this.#filterField.hidden = this.#events.length <= MAX_LISTED_EVENTS && sought === '';
    this.#count.textContent =
      listed.length < this.#events.length ? `${listed.length} of ${this.#events.length} events.` : '';
  }

  #show(): void {
    const { events = [], fromS, toS, gazeOffsetPx } = this.#edits;
    if (keyOf(this.#edits) === this.#shownKey) return;
    this.#shownKey = keyOf(this.#edits);
    [fromS, toS].forEach((end, i) =>
      showNumber(this.#part[i], end === undefined ? undefined : toMs(this.#timeline.fromRecording(end))),
    );
    this.#offset.forEach((input, axis) => showNumber(input, gazeOffsetPx?.[axis]));
    try {
      this.#events = listEvents(this.#recorded.events, this.#recorded.recording.startTime, events);
    } catch (error) {
      this.#events = [];
      this.#activity.fail(error);
    }
    this.#showEvents();
    this.#timeline.showEdits(
      this.#events.map(({ timeS }) => timeS),
      fromS,
      toS,
    );
  }
}
