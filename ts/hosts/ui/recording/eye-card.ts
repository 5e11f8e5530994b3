import type { Epochs, Events, Table } from '../../../table/index.js';
import type { RecordingFixationOptions } from '../../../tracking/eye/fixations/of-recording.js';
import type { InWorker, PhysiolensWorker } from '../../worker/index.js';
import { Activity, type Task } from '../parts/activity.js';
import {
  button,
  card,
  choice,
  field,
  fileButton,
  grid,
  hint,
  numberInput,
  row,
  warningList,
} from '../parts/controls.js';
import { fill, h, type Child } from '../parts/dom.js';
import type { Contents } from './contents.js';
import type { Mapped } from './surface-card.js';
import { tableDownloads } from './table-downloads.js';

const PREVIEW_ROWS = 50;
/** The baseline of a light reflex. */
const BEFORE_LIGHT_S = 0.5;
const FIXATION_METHODS = {
  adaptive: 'Adaptive, for a moving head',
  ivt: 'By velocity (I-VT)',
  idt: 'By dispersion (I-DT)',
};

function cellText(value: unknown): string {
  if (typeof value !== 'number') return typeof value === 'string' ? value : '';
  return Number.isNaN(value) ? '' : String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
}

function preview(table: Table): Child[] {
  const columns = table.columns.filter((name) => !name.endsWith('[ns]'));
  const rows = table.slice(0, PREVIEW_ROWS).toRows();
  return [
    grid(
      columns,
      rows.map((cells) => columns.map((name) => cellText(cells[name]))),
    ),
    rows.length < table.length && hint(`The first ${rows.length} of ${table.length} rows. The CSV file has all.`),
  ];
}

/** Data quality, the pupil's light reflex, fixations and areas of interest, each as a table. */
export class EyeCard {
  readonly element: HTMLElement;
  /** Set once the gaze is on a surface. */
  mapped: Mapped | undefined;
  readonly #worker: PhysiolensWorker;
  readonly #contents: Contents;
  readonly #stem: string;
  readonly #activity: Activity;
  readonly #output = h('div', { class: 'stack' });

  constructor(worker: PhysiolensWorker, contents: Contents, stem: string, failed: (error: unknown) => void) {
    [this.#worker, this.#contents, this.#stem, this.#activity] = [worker, contents, stem, new Activity(failed)];
    const forms = [this.#qualityForm(), this.#reflexForm(), this.#fixationForm(), this.#aoiForm()];
    const showChosen = (): void => {
      this.close();
      fill(this.#output);
      forms.forEach((form, i) => (form.hidden = i !== measure.selectedIndex));
    };
    const measure = choice(
      { quality: 'Data quality', reflex: 'Pupil light reflex', fixations: 'Fixations', aois: 'Areas of interest' },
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
    const compute = async (task: Task): Promise<Record<string, Table>> => ({
      'Detected fixations': await this.#detect(method.value, task, head.disabled ? 'none' : head.value),
    });
    return row(
      field('Method', method),
      field('Head motion', head),
      button('Detect fixations', () => this.#compute(compute), 'primary'),
    );
  }

  #aoiForm(): HTMLElement {
    const [{ eye }, { gaze, fixations }] = [this.#worker, this.#contents];
    if (!gaze) return hint('This needs gaze.');
    const space = choice({ surface: 'The surface', scene: 'Scene pixels' });
    const method = choice({ ...(fixations && { own: "The recording's own" }), ...FIXATION_METHODS });
    const compute = async (file: File, task: Task): Promise<Record<string, Table>> => {
      const own = method.value === 'own' ? (this.mapped?.fixations ?? fixations) : undefined;
      const placed = own ?? (await this.#detect(method.value, task));
      const aois = await eye.readAois(file);
      const options = { space: space.value as 'surface' | 'scene' };
      return {
        Areas: await eye.measureAois(placed, aois, options),
        Sequence: await eye.aoiSequence(placed, aois, options),
        Transitions: await eye.aoiTransitions(placed, aois, options),
      };
    };
    return h(
      'div',
      { class: 'stack' },
      hint(
        'A CSV or JSON file with name, x, y, width and height for each area. For areas on a surface, map the gaze first.',
      ),
      row(
        field('Areas are on', space),
        field('Fixations', method),
        fileButton(
          'Choose areas',
          '.csv,.tsv,.txt,.json',
          ([file]) => this.#compute((task) => compute(file, task)),
          'primary',
        ),
      ),
    );
  }

  #detect(method: string, task: Task, headMotion = 'none'): Promise<Events> {
    const choices = { method, headMotion } as Pick<RecordingFixationOptions, 'method' | 'headMotion'>;
    return this.#worker.eye.findFixations(this.#contents.recording, { ...task, ...choices, gaze: this.mapped?.gaze });
  }
}
