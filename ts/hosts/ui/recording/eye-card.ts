import type { Epochs, Stream, Table } from '../../../table/index.js';
import type { RecordingFixationOptions } from '../../../tracking/eye/fixations/of-recording.js';
import type { InWorker, PhysiolensWorker } from '../../worker/index.js';
import { Activity, type Task } from '../parts/activity.js';
import { button, card, choice, field, hint, numberInput, row, warningList } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { preview, tableDownloads } from '../parts/outputs.js';
import type { Contents } from './contents.js';
import type { RecordingContext } from './context.js';
import { FIXATION_METHODS } from './work.js';

/** The baseline of a light reflex. */
const BEFORE_LIGHT_S = 0.5;

/** Data quality, the pupil's light reflex and fixations, each as a table. */
export class EyeCard {
  readonly element: HTMLElement;
  /** The gaze on a surface, once there is one. */
  gaze: Stream | undefined;
  readonly #worker: PhysiolensWorker;
  readonly #contents: Contents;
  readonly #stem: string;
  readonly #activity: Activity;
  readonly #output = h('div', { class: 'stack' });

  constructor({ worker, stem, failed }: RecordingContext, contents: Contents) {
    this.#worker = worker;
    this.#contents = contents;
    this.#stem = stem;
    this.#activity = new Activity(failed);
    const forms = [this.#qualityForm(), this.#reflexForm(), this.#fixationForm()];
    const showChosen = (): void => {
      this.close();
      fill(this.#output);
      forms.forEach((form, i) => (form.hidden = i !== measure.selectedIndex));
    };
    const measure = choice(
      { quality: 'Data quality', reflex: 'Pupil light reflex', fixations: 'Fixations' },
      showChosen,
    );
    this.element = card('Eye measures', row(field('Measure', measure)), ...forms, this.#activity.element, this.#output);
    showChosen();
  }

  close(): void {
    this.#activity.cancel();
  }

  /** The first table is shown, and all can be saved. */
  #compute(make: (task: Task) => Promise<Record<string, Table>>): Promise<void> {
    return this.#activity.run('Computing', async (task) => {
      fill(this.#output);
      const tables = await make(task);
      task.signal.throwIfAborted();
      const [first] = Object.values(tables);
      fill(this.#output, ...preview(first), warningList(first.warnings), tableDownloads(this.#stem, tables));
    });
  }

  #qualityForm(): HTMLElement {
    const compute = async (task: Task): Promise<Record<string, Table>> => ({
      Quality: await this.#worker.eye.dataQuality(this.#contents.recording, task),
    });
    return row(button('Assess quality', () => this.#compute(compute), 'primary'));
  }

  #reflexForm(): HTMLElement {
    const [{ eye, neon }, { eyeStates, events, blinks }] = [this.#worker, this.#contents];
    if (!eyeStates || !events?.length || !events.has('name'))
      return hint('This needs pupil diameters, and an event for each light.');
    const names = [...new Set(events.texts('name'))].sort(
      (a, b) => Number(a.startsWith('recording.')) - Number(b.startsWith('recording.')),
    );
    const light = h('select', {}, ...names.map((name) => h('option', { value: name }, name)));
    const after = numberInput({ min: 0, value: 4 });
    const compute = async (task: Task): Promise<Record<string, Table>> => {
      const cleaned = await eye.cleanPupils(eyeStates, { blinks });
      const window = { name: light.value, before: { s: BEFORE_LIGHT_S }, after: { s: after.valueAsNumber } };
      // A worker's functions have lost their type parameters.
      const epochs = (await neon.Epochs.fromEvents(cleaned, events, window)) as InWorker<Epochs>;
      return {
        Reflexes: await eye.measureLightReflexes(epochs, task),
        'Cleaned pupils': cleaned,
      };
    };
    return row(
      field('Event of the light', light),
      field('Seconds after', after),
      button('Measure reflexes', () => this.#compute(compute), 'primary'),
    );
  }

  #fixationForm(): HTMLElement {
    if (!this.#contents.gaze) return hint('This needs gaze.');
    const { recording } = this.#contents;
    const head = choice({
      none: 'Not used',
      ...(recording.contents.includes('imu') && { imu: 'From the IMU' }),
      ...(recording.contents.includes('sceneVideo') && { video: 'From the scene video' }),
    });
    const method = choice(FIXATION_METHODS, () => (head.disabled = method.value !== 'adaptive'));
    const compute = async (task: Task): Promise<Record<string, Table>> => {
      const choices = { method: method.value, headMotion: head.disabled ? 'none' : head.value };
      const options = { ...task, ...choices, gaze: this.gaze } as RecordingFixationOptions;
      return { 'Detected fixations': await this.#worker.eye.findFixations(recording, options) };
    };
    return row(
      field('Method', method),
      field('Head motion', head),
      button('Detect fixations', () => this.#compute(compute), 'primary'),
    );
  }
}
