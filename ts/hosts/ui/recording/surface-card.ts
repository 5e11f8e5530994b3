import type { RecordingVideo } from '../../../subpaths/neon.js';
import type { DefinitionOptions, MappedSurface, MarkerFamily, SurfaceInput } from '../../../subpaths/surface.js';
import type { InWorker } from '../../worker/index.js';
import type { Activity, Task } from '../parts/activity.js';
import * as controls from '../parts/controls.js';
import { fill, type Child } from '../parts/dom.js';
import { tableDownloads } from '../parts/outputs.js';
import type { Player } from '../parts/player.js';
import type { Contents } from './contents.js';
import { activityIn, type RecordingContext } from './context.js';
import { DraftForm } from './draft-form.js';
import { takeSideFile } from './side-files.js';
import { keyOf, surfaceInput, type Surface } from './work.js';

const { baseName, button, card, choice, facts, field, fileButton, hint, offer, row, stack, warningList } = controls;

const FAMILIES: MarkerFamily[] = [
  ...(['36h11', '25h9', '16h5', '36h10', 'Standard41h12'] as const),
  ...(['4x4_1000', '5x5_1000', '6x6_1000', '7x7_1000', 'aruco_original'] as const),
];

export interface SurfaceInputs {
  readonly scene?: { readonly video: InWorker<RecordingVideo>; readonly player: Player };
  /** A layout that came with the recording's files. */
  readonly layout?: File;
  /** Told the gaze on the surface, and that there is none as soon as it is out of date. */
  mapped(result: MappedSurface | undefined): void;
}

const figureOrNone = (value: number, unit: string): string =>
  Number.isNaN(value) ? 'none' : `${value.toFixed(2)} ${unit}`;

function describe({ summary, gaze, fixations, detections }: MappedSurface, contents: Contents, stem: string): Child[] {
  const known = new Set(contents.warnings.map(({ message }) => message));
  return [
    facts([
      ['Frames located', `${summary.framesLocated} of ${summary.framesRead}`],
      ['Median error', figureOrNone(summary.medianErrorPx, 'px')],
      ['Estimated error on the surface', figureOrNone(summary.medianMappingError, detections ? 'units' : 'px')],
      ['Samples mapped', `${summary.gazeSamplesMapped} of ${summary.gazeSamples}`],
      ['Left out: blinks or not worn', String(summary.gazeSamplesLeftOut)],
    ]),
    warningList(summary.warnings.filter(({ message }) => !known.has(message))),
    tableDownloads(stem, { 'Surface gaze': gaze, 'Surface fixations': fixations, Markers: detections }),
  ];
}

/** Chooses or defines the project's surface, and maps this recording's gaze onto it. */
export class SurfaceCard {
  readonly element: HTMLElement;
  readonly draft: DraftForm | undefined;
  readonly #context: RecordingContext;
  readonly #inputs: SurfaceInputs;
  /** Choosing a surface, which leaves the one in use alone if it fails. */
  readonly #choosing: Activity;
  readonly #mapping: Activity;
  readonly #family = offer(choice({}), FAMILIES);
  readonly #ways: HTMLElement;
  readonly #chosen = stack();
  readonly #output = stack();
  #contents: Contents | undefined;
  #shownKey: string | undefined;
  /** What defining a surface gave along with it, so that the video is not searched twice. */
  #ready: { key: string; contents: Contents; mapped: MappedSurface } | undefined;

  constructor(context: RecordingContext, inputs: SurfaceInputs) {
    const { scene, layout } = inputs;
    this.#context = context;
    this.#inputs = inputs;
    this.#choosing = activityIn(context);
    this.#mapping = activityIn(context);
    const family = (): MarkerFamily => this.#family.value as MarkerFamily;
    const define = (definition: () => DefinitionOptions, sought?: MarkerFamily): Promise<void> =>
      this.#choosing.run('Detecting markers', (task) => this.#define(definition(), sought, task));
    const take = (kind: Surface['kind'], file: File): Promise<void> =>
      this.#choosing.run(undefined, () => takeSideFile(context, kind, file));
    const draft = (this.draft = scene && new DraftForm(context, scene.video, scene.player, define));
    const begin = (): Promise<void> =>
      this.#choosing.run('Detecting markers', async (task) => draft?.begin(family(), task));
    this.#ways = stack(
      hint('A screen, page or poster to map the gaze onto. Pause where its markers show, or give a picture of it.'),
      row(
        layout && button(`Map gaze with ${baseName(layout.name)}`, () => take('layout', layout), 'primary'),
        draft && button('Define on this frame', begin, layout ? 'plain' : 'primary'),
        draft && button('Work out the layout', () => define(() => ({}), family())),
        fileButton('Choose a picture', '.png,.jpg,.jpeg', ([file]) => take('picture', file)),
        fileButton('Choose a layout', '', ([file]) => take('layout', file)),
        draft && field('Marker family', this.#family),
      ),
    );
    const state = [this.#choosing.element, this.#chosen, this.#mapping.element, this.#output];
    this.element = card('Surface', this.#ways, draft?.element, ...state);
    context.desk.watch(context.closed, () => this.#show());
  }

  /** Maps this gaze from now on, or none while it is being loaded. */
  showGaze(contents: Contents | undefined): void {
    this.#contents = contents;
    this.#shownKey = undefined;
    this.#show();
  }

  #map({ recording }: Contents, sought: SurfaceInput, options: object): Promise<MappedSurface> {
    return this.#context.worker.surface.mapRecording(recording, sought, { background: true, ...options });
  }

  async #define(define: DefinitionOptions, family: MarkerFamily | undefined, task: Task): Promise<void> {
    const [{ worker, desk }, contents] = [this.#context, this.#contents];
    if (!contents) throw new Error('The edits have not been applied to the recording yet.');
    const mapped = await this.#map(contents, { define }, { family, ...task });
    const file = new File([(await worker.surface.layoutTable(mapped.layout)).toCsv()], 'layout.csv');
    task.signal.throwIfAborted();
    const surface = { kind: 'layout', file, isOwn: true } as const;
    this.#ready = { key: keyOf(surface), contents, mapped };
    desk.change({ surface, draft: undefined, space: 'surface' });
    this.element.focus({ preventScroll: true });
  }

  #chosenRow(surface: Surface): HTMLElement {
    const { desk } = this.#context;
    const save = (): void => {
      controls.download(surface.file.name, surface.file);
      desk.markSaved('surface');
    };
    const names = choice({}, () => desk.change({ surface: { ...surface, name: names.value } }));
    offer(names, surface.names ?? []).value = surface.name ?? '';
    return stack(
      hint(surface.isOwn ? 'In use: the surface that was defined here.' : `In use: ${surface.file.name}`),
      row(
        surface.names && field('Of its surfaces', names),
        surface.isOwn && button('Save the layout', save),
        button('Remove the surface', () => desk.change({ surface: undefined })),
      ),
    );
  }

  #show(): void {
    const { surface, draft } = this.#context.desk.work;
    this.#ways.hidden = draft?.recording === this.#context.name;
    if (keyOf(surface) === this.#shownKey) return;
    this.#shownKey = keyOf(surface);
    fill(this.#chosen, surface && this.#chosenRow(surface));
    this.#mapping.cancel();
    this.#inputs.mapped(undefined);
    const canMap = this.#inputs.scene && this.#contents?.gaze;
    fill(this.#output, surface && this.#contents && !canMap && hint('Mapping needs gaze and a scene video.'));
    if (surface && canMap && this.#contents) void this.#mapOnto(surface, this.#contents);
  }

  async #mapOnto(surface: Surface, contents: Contents): Promise<void> {
    const again = row(button('Map the gaze', () => this.showGaze(contents)));
    await this.#mapping.run(surface.kind === 'picture' ? 'Finding the picture' : 'Detecting markers', async (task) => {
      const isReady = this.#ready?.key === keyOf(surface) && this.#ready.contents === contents;
      const ready = isReady ? this.#ready?.mapped : undefined;
      const mapped = ready ?? (await this.#map(contents, surfaceInput(surface), { surface: surface.name, ...task }));
      task.signal.throwIfAborted();
      this.#ready = { key: keyOf(surface), contents, mapped };
      fill(this.#output, ...describe(mapped, contents, this.#context.stem));
      this.#inputs.mapped(mapped);
    });
    // Cancelled, or failed, with nothing begun in its place.
    const isLeft = this.#shownKey === keyOf(surface) && this.#contents === contents;
    if (isLeft && this.#output.childElementCount === 0) fill(this.#output, again);
  }
}
