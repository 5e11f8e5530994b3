import type { Aoi, Box } from '../../../subpaths/eye.js';
import {
  button,
  choice,
  field,
  hint,
  labelled,
  numberIn,
  numberInput,
  row,
  showNumber,
  stack,
  textInput,
} from '../parts/controls.js';
import { fill, h } from '../parts/dom.js';
import { stage } from '../parts/player.js';
import { Rows, type EditableRow } from '../parts/rows.js';
import { ShapeEditor } from '../parts/shape-editor.js';
import { boxAround, boxOf, fittedTo, isFlat, shapeIn, withAnotherCorner } from '../parts/shapes.js';
import type { RecordingContext } from './context.js';
import type { Plane } from './plane.js';

const MEASURES = ['X', 'Y', 'Width', 'Height'];

/** Areas on a picture, to draw and drag, above a list in which to name and type them. */
export class AreaEditor {
  readonly element: HTMLElement;
  readonly #context: RecordingContext;
  readonly #picture = stack();
  readonly #rows = new Rows<Aoi>(() => this.#row());
  readonly #shape = choice({ rectangle: 'Rectangle', ellipse: 'Ellipse', polygon: 'Polygon' });
  readonly #cornerAdder = button('Add a corner', () =>
    this.#replace(this.#chosen, withAnotherCorner(this.#areas[this.#chosen])),
  );
  readonly #tools = row(
    field('Shape', this.#shape),
    button('Add an area', () => this.#addInMiddle()),
    this.#cornerAdder,
  );
  #shapes: ShapeEditor | undefined;
  #chosen = -1;

  constructor(context: RecordingContext) {
    this.#context = context;
    this.element = stack(this.#picture, this.#tools, this.#rows.element);
    context.desk.watch(context.closed, () => this.#show());
    this.clear();
  }

  get #areas(): readonly Aoi[] {
    return this.#context.desk.work.areas;
  }

  clear(): void {
    this.#shapes = undefined;
    this.#tools.hidden = true;
    fill(this.#picture);
  }

  showPlane({ bounds }: Plane, picture: ImageBitmap | undefined): void {
    const size = picture ?? { width: bounds.right - bounds.left, height: Math.abs(bounds.bottom - bounds.top) };
    const canvas = picture && h('canvas', { width: size.width, height: size.height, role: 'img' });
    if (canvas) labelled(canvas, 'The picture that the areas lie on').getContext('2d')?.drawImage(picture, 0, 0);
    this.#shapes = new ShapeEditor(bounds, {
      changed: (index, area) => this.#replace(index, area),
      drawn: (box) => this.#add(box),
      chosen: (index) => this.#choose(index),
    });
    const help = hint('Drag on the picture to draw an area. Drag its name or its corners, or move them by arrow keys.');
    fill(this.#picture, help, stage(size, ...(canvas ? [canvas] : []), this.#shapes.layer));
    this.#tools.hidden = false;
    this.#show();
  }

  #choose(index: number): void {
    if (index === this.#chosen) return;
    this.#chosen = index;
    this.#showShapes();
  }

  #replace(index: number, area: Aoi): void {
    this.#context.desk.change({ areas: this.#areas.with(index, area) });
  }

  #add(box: Box): void {
    let number = this.#areas.length + 1;
    while (this.#areas.some(({ name }) => name === `Area ${number}`)) number++;
    this.#chosen = this.#areas.length;
    const area = shapeIn(box, this.#shape.value as Aoi['shape'], `Area ${number}`);
    this.#context.desk.change({ areas: [...this.#areas, area] });
    this.#rows.rename(-1);
  }

  #addInMiddle(): void {
    if (this.#shapes) this.#add(boxAround([this.#shapes.pointAt(0.4, 0.4), this.#shapes.pointAt(0.6, 0.6)]));
  }

  #row(): EditableRow<Aoi> {
    let index = 0;
    const area = (): Aoi => this.#areas[index];
    const typed = (): void => {
      const [minX, minY, width, height] = numbers.map((input) => numberIn(input) ?? NaN);
      const box = { minX, minY, maxX: minX + width, maxY: minY + height };
      this.#replace(index, isFlat(box) ? area() : fittedTo(area(), box));
    };
    const name = textInput({}, () => this.#replace(index, { ...area(), name: name.value.trim() || area().name }));
    const numbers = MEASURES.map((title) => numberInput({ title }, typed));
    const remove = button('×', () => this.#context.desk.change({ areas: this.#areas.toSpliced(index, 1) }));
    const element = row(name, ...numbers, remove);
    element.addEventListener('focusin', () => this.#choose(index));
    return {
      element,
      show(item, at) {
        index = at;
        const { minX, minY, maxX, maxY } = boxOf(item);
        labelled(name, `Name of area ${at + 1}`).value = item.name;
        [minX, minY, maxX - minX, maxY - minY].forEach((value, i) =>
          showNumber(labelled(numbers[i], `${MEASURES[i]} of area ${at + 1}`), value),
        );
        labelled(remove, `Remove ${item.name}`);
      },
    };
  }

  #showShapes(): void {
    this.#shapes?.show(this.#areas, this.#chosen);
    this.#cornerAdder.hidden = this.#chosen < 0 || this.#areas.at(this.#chosen)?.shape !== 'polygon';
  }

  #show(): void {
    this.#showShapes();
    this.#rows.show(this.#areas);
  }
}
