import type { Point } from '../../../media/drawing/shapes.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import type { RecordingVideo } from '../../../subpaths/neon.js';
import type { DefinitionOptions, MarkerFamily } from '../../../subpaths/surface.js';
import type { Stream } from '../../../table/index.js';
import { CORNER_NAMES, MARKER_NAME } from '../../../tracking/surface/inputs/columns.js';
import type { InWorker } from '../../worker/index.js';
import type { Task } from '../parts/activity.js';
import { button, checkbox, field, hint, numberIn, numberInput, row, showNumber, stack } from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import type { Player } from '../parts/player.js';
import { ShapeEditor } from '../parts/shape-editor.js';
import { boxAround, cornersOf, cornersOfBox } from '../parts/shapes.js';
import type { RecordingContext } from './context.js';
import type { Draft } from './work.js';

/** Where the corners start: round all of the markers. */
function cornersAround(markers: Stream): Point[] {
  const points = CORNER_NAMES.flatMap((corner) => {
    const [xs, ys] = ['x', 'y'].map((axis) => markers.numbers(`${corner} ${axis} [px]`));
    return Array.from(xs, (x, i): Point => [Math.round(x), Math.round(ys[i])]);
  });
  return cornersOfBox(boxAround(points));
}

function definitionOf({ markers, corners, frame, width, height }: Draft): DefinitionOptions {
  if (markers.length === 0) throw new Error('Choose at least one marker.');
  if ((width === undefined) !== (height === undefined))
    throw new Error('Give both the width and the height, or neither.');
  return { markers, corners, cornersFrame: frame, surfaceSize: width && height ? [width, height] : undefined };
}

/** Defines a surface on one frame, by the markers that belong to it and its four corners. */
export class DraftForm {
  readonly element: HTMLElement;
  readonly #context: RecordingContext;
  readonly #player: Player;
  readonly #editor: ShapeEditor;
  readonly #markers = row();
  readonly #size = (['width', 'height'] as const).map((side, i): HTMLInputElement =>
    numberInput({ min: 0, placeholder: 'optional' }, () => this.#change({ [side]: numberIn(this.#size[i]) })),
  );
  readonly #back = button('Back to its frame', () => this.#player.seek(this.#draft?.frame ?? 0));

  /** `use` is given a function, so that it can show what is wrong with the definition. */
  constructor(
    context: RecordingContext,
    video: InWorker<RecordingVideo>,
    player: Player,
    use: (definition: () => DefinitionOptions) => unknown,
  ) {
    this.#context = context;
    this.#player = player;
    this.#editor = new ShapeEditor(
      { left: -0.5, top: -0.5, right: video.width - 0.5, bottom: video.height - 0.5 },
      {
        changed: (_, shape) => this.#change({ corners: cornersOf(shape) }),
        cornerName: (corner) => `The ${CORNER_NAMES[corner]} corner`,
      },
    );
    player.stage.append(this.#editor.layer);
    this.element = stack(
      hint('In the video, drag the four handles to the corners of the surface. Arrow keys move them too.'),
      h('fieldset', {}, h('legend', {}, 'Its markers'), this.#markers),
      row(field('Its width', this.#size[0]), field('Its height', this.#size[1])),
      row(
        button('Use this surface', () => use(() => definitionOf(this.#draft as Draft)), 'primary'),
        button('Give it up', () => context.desk.change({ draft: undefined })),
        this.#back,
      ),
    );
    context.desk.watch(context.closed, () => this.#show());
  }

  get #draft(): Draft | undefined {
    const { draft } = this.#context.desk.work;
    return draft?.recording === this.#context.name ? draft : undefined;
  }

  /** Begins on the frame on show. */
  async begin(family: MarkerFamily, task: Task): Promise<void> {
    const { worker, dataset, index, name, desk } = this.#context;
    await this.#player.seek(this.#player.index);
    const frame = this.#player.index;
    const video = await dataset.recordings[index].sceneVideo(task);
    const found = await worker.surface.detectMarkers(video, { family, fromFrame: frame, toFrame: frame, ...task });
    task.signal.throwIfAborted();
    const seen = [...new Set(found.texts(MARKER_NAME))].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    if (seen.length === 0)
      throw new PhysiolensError('NOT_FOUND', `Frame ${frame} shows no ${family} marker. Try another frame or family.`);
    desk.change({ draft: { recording: name, frame, family, seen, markers: seen, corners: cornersAround(found) } });
    this.#editor.layer.querySelector<HTMLElement>('.corner')?.focus();
  }

  /** The corners belong to one frame, and show on no other. */
  showFrame(): void {
    const isThere = this.#draft?.frame === this.#player.index;
    this.#editor.layer.hidden = !isThere;
    this.#back.hidden = isThere;
  }

  #change(changes: Partial<Draft>): void {
    if (this.#draft) this.#context.desk.change({ draft: { ...this.#draft, ...changes } });
  }

  #show(): void {
    const draft = this.#draft;
    this.element.hidden = !draft;
    this.showFrame();
    if (!draft) return;
    this.#editor.show([{ name: 'the surface', shape: 'polygon', points: draft.corners }], 0);
    [draft.width, draft.height].forEach((side, i) => showNumber(this.#size[i], side));
    const boxes = draft.seen.map((marker) => {
      const chosen = (): string[] => draft.seen.filter((_, i) => boxes[i].input.checked);
      const box = checkbox(marker, draft.markers.includes(marker), () => this.#change({ markers: chosen() }));
      box.input.setAttribute('aria-label', marker);
      return box;
    });
    fill(this.#markers, ...boxes.map(({ element }) => element));
  }
}
