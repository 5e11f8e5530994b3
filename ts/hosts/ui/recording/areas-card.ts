import type { MappedSurface } from '../../../subpaths/surface.js';
import type { Events } from '../../../table/index.js';
import { hasSpace } from '../../../tracking/eye/spaces.js';
import type { Activity, Task } from '../parts/activity.js';
import { button, card, choice, download, field, fileButton, hint, row, stack, warningList } from '../parts/controls.js';
import { fill, type Child } from '../parts/dom.js';
import { plotWidthIn, preview, savablePlot, tableDownloads } from '../parts/outputs.js';
import { AreaEditor } from './area-editor.js';
import type { Contents } from './contents.js';
import { activityIn, type RecordingContext } from './context.js';
import { givenPlane, mappedPlane, type Plane } from './plane.js';
import { areasCsv, takeSideFile } from './side-files.js';
import { FIXATION_METHODS, keyOf, type Work } from './work.js';

/** A pause in editing, after which the measures follow. */
const SETTLE_MS = 150;

/** The areas of interest, with the heatmap and the measures of this recording, which follow every change. */
export class AreasCard {
  readonly element: HTMLElement;
  readonly #context: RecordingContext;
  readonly #frame: () => number | undefined;
  readonly #editor: AreaEditor;
  readonly #loading: Activity;
  readonly #measuring: Activity;
  readonly #waiting = hint();
  readonly #space = choice({ surface: 'The surface', scene: 'Scene pixels' }, () =>
    this.#context.desk.change({ space: this.#space.value as Work['space'] }),
  );
  readonly #method = choice({ '': "The recording's own, or else adaptive", ...FIXATION_METHODS }, () =>
    this.#context.desk.change({ fixations: (this.#method.value || undefined) as Work['fixations'] }),
  );
  readonly #save = button('Save the areas', () => {
    download('areas.csv', areasCsv(this.#context.desk.work.areas));
    this.#context.desk.markSaved('areas');
  });
  readonly #measures = stack();
  readonly #heatmap = stack();
  #contents: Contents | undefined;
  #mapped: MappedSurface | undefined;
  #plane: Plane | undefined;
  #fixations: { plane: Plane; method: Work['fixations']; events: Events } | undefined;
  #planeKey: string | undefined;
  #measuredKey: string | undefined;

  /** `frame` gives the scene's frame on show. */
  constructor(context: RecordingContext, frame: () => number | undefined) {
    this.#context = context;
    this.#frame = frame;
    this.#editor = new AreaEditor(context);
    this.#loading = activityIn(context);
    this.#measuring = activityIn(context);
    const [reading, notes] = [activityIn(context), stack()];
    const take = ([file]: File[]): Promise<void> =>
      reading.run(undefined, async () => fill(notes, warningList(await takeSideFile(context, 'areas', file))));
    this.element = card(
      'Areas of interest and heatmap',
      this.#waiting,
      this.#loading.element,
      this.#editor.element,
      row(
        field('Areas are on', this.#space),
        field('Fixations', this.#method),
        fileButton('Choose areas', '.csv,.tsv,.txt,.json', take),
        this.#save,
      ),
      reading.element,
      notes,
      this.#measuring.element,
      this.#measures,
      this.#heatmap,
    );
    context.desk.watch(context.closed, (work) => this.#show(work));
  }

  /** Measures this gaze from now on. Either may be missing, as it is while it is being worked out. */
  showGaze(contents: Contents | undefined, mapped: MappedSurface | undefined): void {
    this.#contents = contents;
    this.#mapped = mapped;
    this.#planeKey = undefined;
    this.#show(this.#context.desk.work);
  }

  #show(work: Work): void {
    const { space, surface, areas, fixations } = work;
    this.#space.value = space;
    this.#method.value = fixations ?? '';
    this.#save.hidden = areas.length === 0;
    const planeKey = keyOf([space, surface]);
    if (planeKey !== this.#planeKey) this.#loadPlane(work);
    else if (keyOf([areas, fixations]) !== this.#measuredKey) this.#measure();
    this.#planeKey = planeKey;
  }

  #loadPlane({ space, surface }: Work): void {
    this.#plane = undefined;
    this.#loading.cancel();
    this.#editor.clear();
    this.#measure();
    const contents = this.#contents;
    const mapped = space === 'surface' ? this.#mapped : undefined;
    const isGiven = contents?.gaze && (space === 'scene' || (!surface && hasSpace(contents.gaze, 'surface')));
    const lack = surface
      ? 'The picture comes when the gaze is on the surface.'
      : 'To draw areas, first give a surface.';
    this.#waiting.textContent = mapped || isGiven ? '' : lack;
    if (!contents || !(mapped ?? isGiven)) return;
    void this.#loading.run(mapped ? undefined : 'Counting the gaze', async (task) => {
      const plane = await (mapped
        ? mappedPlane(this.#context, contents, mapped)
        : givenPlane(this.#context, contents, this.#frame(), task));
      const picture = plane.picture && (await createImageBitmap(plane.picture));
      task.signal.throwIfAborted();
      this.#plane = plane;
      this.#editor.showPlane(plane, picture);
      this.#measure();
    });
  }

  /** Old numbers are dimmed and cannot be saved until the new ones are there, and go if those fail. */
  #measure(): void {
    const [{ desk, stem }, plane] = [this.#context, this.#plane];
    const { work } = desk;
    const outputs = [this.#measures, this.#heatmap];
    this.#measuredKey = keyOf([work.areas, work.fixations]);
    this.#measuring.cancel();
    for (const output of outputs) (plane ? output : fill(output)).inert = true;
    if (!plane) return;
    void this.#measuring.run(undefined, async (task) => {
      await new Promise((resume) => setTimeout(resume, SETTLE_MS));
      const show = (output: HTMLElement, ...children: Child[]): void => {
        task.signal.throwIfAborted();
        fill(output, ...children).inert = false;
      };
      try {
        task.signal.throwIfAborted();
        const drawing = await plane.heatmap(work.areas, plotWidthIn(this.element));
        show(this.#heatmap, savablePlot(stem, 'Heatmap', drawing, 'Heatmap of the gaze, with the areas'));
        show(this.#measures, ...(work.areas.length > 0 ? await this.#tables(plane, work, task) : []));
      } finally {
        for (const output of outputs) if (output.inert && !task.signal.aborted) fill(output);
      }
    });
  }

  async #tables(plane: Plane, { areas, space, fixations: method }: Work, task: Task): Promise<Child[]> {
    const { worker, stem } = this.#context;
    const isKnown = this.#fixations?.plane === plane && this.#fixations.method === method;
    const events = (isKnown ? this.#fixations?.events : undefined) ?? (await plane.fixations(method, task));
    this.#fixations = { plane, method, events };
    const options = { space, origin: this.#contents?.recording.startTime };
    const tables = {
      Areas: await worker.eye.measureAois(events, areas, options),
      Sequence: await worker.eye.aoiSequence(events, areas, options),
      Transitions: await worker.eye.aoiTransitions(events, areas, options),
    };
    const known = [this.#contents?.warnings, this.#mapped?.summary.warnings].flat().map((one) => one?.message);
    const warnings = tables.Areas.warnings.filter(({ message }) => !known.includes(message));
    return [...preview(tables.Areas), warningList(warnings), tableDownloads(stem, tables)];
  }
}
