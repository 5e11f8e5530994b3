import type { Roi, Size } from '../../../media/picture/region.js';
import { button, field, numberIn, numberInput, row } from '../parts/controls.js';
import { h } from '../parts/dom.js';
import { ARROWS } from '../parts/keys.js';

type Box = Exclude<Roi, 'all'>;

/** A shorter drag, in pixels of the screen, is a click. */
const SHORTEST_DRAG = 4;

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(Math.round(value), low), high);

/** Chooses an ROI by dragging, by arrow keys or by typing. */
export class RoiPicker {
  /** Goes over the picture. */
  readonly layer = h('div', {
    class: 'picker',
    tabindex: 0,
    role: 'application',
    'aria-label': 'Region of interest. Arrow keys move it, and with Shift resize it.',
  });
  readonly fields: HTMLElement;
  readonly #outline = h('div', { hidden: '' });
  readonly #inputs = [0, 1, 2, 3].map(() => numberInput({ min: 0, step: 1 }, () => this.#typed()));
  readonly #size: Size;
  readonly #changed: () => void;
  #box: Box | undefined;

  constructor(size: Size, changed: () => void) {
    [this.#size, this.#changed] = [size, changed];
    const whole = button('Whole frame', () => this.#choose([0, 0, size.width, size.height]));
    this.fields = row(...['Left', 'Top', 'Width', 'Height'].map((label, i) => field(label, this.#inputs[i])), whole);
    this.layer.append(this.#outline);
    this.layer.addEventListener('pointerdown', (event) => this.#drag(event));
    this.layer.addEventListener('keydown', (event) => this.#press(event));
  }

  get roi(): Box | undefined {
    return this.#box;
  }

  /** Shows an ROI, cut to the picture, without counting as the user's choice. */
  show(roi: Roi): void {
    const { width, height } = this.#size;
    const [x, y, w, high] = roi === 'all' ? [0, 0, width, height] : roi;
    const [left, top] = [clamp(x, 0, width - 1), clamp(y, 0, height - 1)];
    const box = (this.#box = [left, top, clamp(w, 1, width - left), clamp(high, 1, height - top)] as const);
    (['left', 'top', 'width', 'height'] as const).forEach((side, i) => {
      this.#outline.style[side] = `${(100 * box[i]) / (i % 2 ? height : width)}%`;
      this.#inputs[i].valueAsNumber = box[i];
    });
    this.#outline.hidden = false;
  }

  #choose(box: Box): void {
    this.show(box);
    this.#changed();
  }

  #moveTo([x, y, w, high]: Box): void {
    this.#choose([clamp(x, 0, this.#size.width - w), clamp(y, 0, this.#size.height - high), w, high]);
  }

  #typed(): void {
    const [x, y, w, high] = this.#inputs.map(numberIn);
    if (x !== undefined && y !== undefined && w !== undefined && high !== undefined) this.#choose([x, y, w, high]);
  }

  #press(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const { width, height } = this.#size;
    const [dx, dy] = arrow.map((sign) => sign * Math.ceil(width / 100));
    const [x, y, w, high] = this.#box ?? [0.4 * width, 0.4 * height, 0.2 * width, 0.2 * height];
    if (event.shiftKey) this.#choose([x, y, w + dx, high + dy]);
    else this.#moveTo([x + dx, y + dy, w, high]);
  }

  #drag(start: PointerEvent): void {
    if (start.button !== 0) return;
    const { width, height } = this.#size;
    const pixelAt = ({ clientX, clientY }: PointerEvent): number[] => {
      const shown = this.layer.getBoundingClientRect();
      return [
        clamp(((clientX - shown.left) / shown.width) * width, 0, width),
        clamp(((clientY - shown.top) / shown.height) * height, 0, height),
      ];
    };
    const [x0, y0] = pixelAt(start);
    const movable = this.#box && (this.#box[2] < width || this.#box[3] < height);
    const held = movable && start.target === this.#outline ? this.#box : undefined;
    const ended = new AbortController();
    const move = (event: PointerEvent): void => {
      if (Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < SHORTEST_DRAG) return;
      const [x, y] = pixelAt(event);
      if (held) this.#moveTo([held[0] + x - x0, held[1] + y - y0, held[2], held[3]]);
      else this.#choose([Math.min(x, x0), Math.min(y, y0), Math.abs(x - x0), Math.abs(y - y0)]);
    };
    this.layer.setPointerCapture(start.pointerId);
    this.layer.addEventListener('pointermove', move, { signal: ended.signal });
    for (const type of ['pointerup', 'pointercancel'])
      this.layer.addEventListener(type, () => ended.abort(), { signal: ended.signal });
  }
}
