import type { Point } from '../../../media/drawing/shapes.js';
import type { Aoi, Box } from '../../../tracking/eye/aoi/shapes.js';
import type { Bounds } from '../../../tracking/surface/layout/bounds.js';
import { fill, h, svg } from './dom.js';
import { ARROWS } from './keys.js';
import { boxAround, boxOf, centreOf, cornersOf, isFlat, movedBy, shapeIn, withCorner } from './shapes.js';

export interface ShapeHooks {
  changed(index: number, shape: Aoi): void;
  /** Where there is this, a drag on the picture draws a new box. */
  drawn?(box: Box): void;
  chosen?(index: number): void;
  cornerName?(corner: number): string;
}

/** What a drag or an arrow key moves: a shape, or one of its corners. */
interface Grip {
  readonly index: number;
  readonly corner?: number;
  readonly label: string;
}

/** A shorter drag, in pixels of the screen, is a click. */
const SHORTEST_DRAG = 4;
/** An arrow key moves by this share of the picture, and with Shift ten times as far. */
const KEY_STEP = 0.002;

const between = (value: number, a: number, b: number): number =>
  Math.min(Math.max(value, Math.min(a, b)), Math.max(a, b));

/** Shapes over a picture, which are moved and reshaped by dragging or by arrow keys. */
export class ShapeEditor {
  /** Goes over the picture, whose edges are the bounds. */
  readonly layer = h('div', { class: 'shapes' });
  readonly #bounds: Bounds;
  readonly #hooks: ShapeHooks;
  readonly #grips = new WeakMap<EventTarget, Grip>();
  /** Positions are rounded to about a ten-thousandth of the picture. */
  readonly #decimals: number;
  #shapes: readonly Aoi[] = [];
  #chosen = -1;

  constructor(bounds: Bounds, hooks: ShapeHooks) {
    this.#bounds = bounds;
    this.#hooks = hooks;
    this.#decimals = Math.max(0, Math.round(4 - Math.log10(bounds.right - bounds.left)));
    this.layer.classList.toggle('drawing', hooks.drawn !== undefined);
    this.layer.addEventListener('pointerdown', (event) => this.#drag(event));
    this.layer.addEventListener('keydown', (event) => this.#press(event));
    this.layer.addEventListener('click', (event) => {
      const grip = this.#gripOf(event);
      if (grip) hooks.chosen?.(grip.index);
    });
  }

  /** The chosen shape has a handle on each corner. */
  show(shapes: readonly Aoi[], chosen: number): void {
    this.#shapes = shapes;
    this.#chosen = chosen;
    this.#draw(shapes);
  }

  /** The point at these shares of the picture's width and height. */
  pointAt(across: number, down: number): Point {
    const { left, right, top, bottom } = this.#bounds;
    return this.#rounded([left + across * (right - left), top + down * (bottom - top)]);
  }

  #rounded([x, y]: Point): Point {
    return [Number(x.toFixed(this.#decimals)), Number(y.toFixed(this.#decimals))];
  }

  #inside([x, y]: Point): Point {
    const { left, right, top, bottom } = this.#bounds;
    return [between(x, left, right), between(y, top, bottom)];
  }

  #percent([x, y]: Point): Point {
    const { left, right, top, bottom } = this.#bounds;
    return [(100 * (x - left)) / (right - left), (100 * (y - top)) / (bottom - top)];
  }

  #gripOf({ target }: Event): Grip | undefined {
    return target ? this.#grips.get(target) : undefined;
  }

  #outline(shape: Aoi, kind: string): SVGElement {
    const points = cornersOf(shape).map((point) => this.#percent(point));
    if (shape.shape !== 'ellipse') return svg('polygon', { class: kind, points: points.join(' ') });
    const box = boxAround(points);
    const [cx, cy] = centreOf(box);
    return svg('ellipse', { class: kind, cx, cy, rx: box.maxX - cx, ry: box.maxY - cy });
  }

  #handle(grip: Grip, kind: string, at: Point, text = ''): HTMLElement {
    const handle = h('button', { type: 'button', class: kind, 'aria-label': grip.label, title: grip.label }, text);
    const [left, top] = this.#percent(this.#inside(at));
    Object.assign(handle.style, { left: `${left}%`, top: `${top}%` });
    this.#grips.set(handle, grip);
    return handle;
  }

  #handles(shape: Aoi, index: number): HTMLElement[] {
    const isChosen = index === this.#chosen;
    const whole = { index, label: `Move ${shape.name}` };
    const tag = this.#handle(whole, isChosen ? 'tag chosen' : 'tag', centreOf(boxOf(shape)), shape.name);
    const corners = (isChosen ? cornersOf(shape) : []).map((at, corner) => {
      const label = this.#hooks.cornerName?.(corner) ?? `Corner ${corner + 1} of ${shape.name}`;
      return this.#handle({ index, corner, label }, 'corner', at);
    });
    return [tag, ...corners];
  }

  #draw(shapes: readonly Aoi[]): void {
    const outlines = shapes.flatMap((shape, index) => [
      this.#outline(shape, ''),
      this.#outline(shape, index === this.#chosen ? 'edge chosen' : 'edge'),
    ]);
    const drawing = svg(
      'svg',
      { viewBox: '0 0 100 100', preserveAspectRatio: 'none', 'aria-hidden': 'true' },
      ...outlines,
    );
    fill(this.layer, drawing, ...shapes.flatMap((shape, index) => (shape.name ? this.#handles(shape, index) : [])));
  }

  #moved({ index, corner }: Grip, [dx, dy]: Point): Aoi {
    const shape = this.#shapes[index];
    const [x, y] = corner === undefined ? centreOf(boxOf(shape)) : cornersOf(shape)[corner];
    const to = this.#inside([x + dx, y + dy]);
    const moved =
      corner === undefined
        ? movedBy(shape, this.#rounded([to[0] - x, to[1] - y]))
        : withCorner(shape, corner, this.#rounded(to));
    return isFlat(boxOf(moved)) ? shape : moved;
  }

  #press(event: KeyboardEvent): void {
    const [grip, arrow] = [this.#gripOf(event), ARROWS[event.key]];
    if (!grip || !arrow) return;
    event.preventDefault();
    const { left, right, top, bottom } = this.#bounds;
    const step = KEY_STEP * (event.shiftKey ? 10 : 1);
    const by = [arrow[0] * step * (right - left), arrow[1] * step * (bottom - top)] as const;
    this.#hooks.changed(grip.index, this.#moved(grip, by));
  }

  #drag(start: PointerEvent): void {
    const grip = this.#gripOf(start);
    if (start.button !== 0 || !(grip ?? this.#hooks.drawn)) return;
    const at = ({ clientX, clientY }: PointerEvent): Point => {
      const shown = this.layer.getBoundingClientRect();
      return this.pointAt((clientX - shown.left) / shown.width, (clientY - shown.top) / shown.height);
    };
    const from = at(start);
    let dragged: Aoi | undefined;
    const move = (event: PointerEvent): void => {
      if (!dragged && Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < SHORTEST_DRAG) return;
      const to = at(event);
      dragged = grip
        ? this.#moved(grip, [to[0] - from[0], to[1] - from[1]])
        : shapeIn(boxAround([from, this.#inside(to)]), 'rectangle', '');
      this.#draw(grip ? this.#shapes.with(grip.index, dragged) : [...this.#shapes, dragged]);
    };
    const ended = new AbortController();
    const end = ({ type }: PointerEvent): void => {
      ended.abort();
      this.#draw(this.#shapes);
      if (type === 'pointercancel') return;
      if (!grip) {
        if (dragged && !isFlat(boxOf(dragged))) this.#hooks.drawn?.(boxOf(dragged));
        return;
      }
      this.#hooks.chosen?.(grip.index);
      if (dragged) this.#hooks.changed(grip.index, dragged);
    };
    this.layer.setPointerCapture(start.pointerId);
    this.layer.addEventListener('pointermove', move, { signal: ended.signal });
    for (const type of ['pointerup', 'pointercancel'] as const)
      this.layer.addEventListener(type, end, { signal: ended.signal });
  }
}
