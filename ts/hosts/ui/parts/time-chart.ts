import { AXIS, chartMarks, LANE, LEFT, RIGHT, TOP, xOf, type ChartContent, type ChartFrame } from './chart-marks.js';
import { fill, h, svg, withAttributes } from './dom.js';

export type { ChartContent, Lane, Series } from './chart-marks.js';

const SHORTEST_VIEW_S = 0.2;
/** A turn of the wheel by this many pixels halves or doubles the stretch on show. */
const WHEEL_PER_DOUBLING = 200;
/** The size of a saved chart's drawing, and of each line of its legend. */
const [SAVED_WIDTH, LEGEND_LINE] = [900, 16];

/** Lines over time, with cursors that can be dragged. Its owner offers the same by keyboard. */
export class TimeChart {
  readonly element: HTMLElement;
  readonly #svg: SVGSVGElement;
  readonly #legend = h('div', { class: 'legend' });
  readonly #cursorLayer = svg('g', { class: 'cursor' });
  readonly #height: number;
  #content: ChartContent | undefined;
  #cursors: number[] = [];
  #width = 0;
  /** The stretch on show, where the chart is zoomed in. */
  #view: { from: number; to: number } | undefined;
  #isDue = false;

  /** `dragged` is told all cursors as one of them moves, and once more when it is let go. */
  constructor(label: string, height: number, dragged: (cursors: readonly number[], done: boolean) => void) {
    this.#height = height;
    this.#svg = svg('svg', { class: 'chart', role: 'img', 'aria-label': label, height });
    this.element = h('div', {}, this.#legend, this.#svg);
    const resized: ResizeObserverCallback = ([{ contentRect }]) => {
      if (contentRect.width === this.#width) return;
      this.#width = contentRect.width;
      this.#drawSoon();
    };
    // jsdom has no layout to observe.
    if (typeof ResizeObserver === 'function') new ResizeObserver(resized).observe(this.element);

    let held: { index: number; before: number[] } | undefined;
    const move = (event: PointerEvent, done: boolean): void => {
      if (!held) return;
      this.setCursors(this.#cursors.with(held.index, this.#timeAt(event)));
      if (done) held = undefined;
      dragged(this.#cursors, done);
    };
    this.#svg.addEventListener('pointerdown', (event) => {
      if (this.#cursors.length === 0 || event.button !== 0) return;
      const distances = this.#cursors.map((cursor) => Math.abs(cursor - this.#timeAt(event)));
      held = { index: distances.indexOf(Math.min(...distances)), before: this.#cursors };
      this.#svg.setPointerCapture(event.pointerId);
    });
    this.#svg.addEventListener('pointermove', (event) => move(event, false));
    this.#svg.addEventListener('pointerup', (event) => move(event, true));
    // The touch has turned into scrolling.
    this.#svg.addEventListener('pointercancel', () => {
      if (held) this.setCursors(held.before);
      if (held) dragged(held.before, false);
      held = undefined;
    });
  }

  show(content: ChartContent): void {
    this.#content = content;
    const entries = [...content.series, ...(content.lanes ?? [])].map(({ label, colour }) => {
      const swatch = h('i');
      swatch.style.background = colour;
      return h('span', {}, swatch, label);
    });
    fill(this.#legend, ...entries);
    this.#draw();
  }

  setCursors(times: readonly number[]): void {
    this.#cursors = [...times];
    const frame = this.#frame();
    const marks = times
      .filter((time) => !this.#view || (time >= frame.from && time <= frame.to))
      .map((time) => xOf(time, frame))
      .flatMap((x) => [
        svg('line', { x1: x, x2: x, y1: TOP, y2: frame.bottom }),
        svg('circle', { cx: x, cy: TOP, r: 6 }),
      ]);
    fill(this.#cursorLayer, ...marks);
  }

  /** Shows a stretch that is `factor` times shorter, in which a time keeps its place: by default the first cursor's. */
  zoom(factor: number, about = this.#cursors.at(0)): void {
    const { from, to } = this.#frame();
    const fixed = Math.min(Math.max(about ?? from, from), to);
    const length = Math.max((to - from) / factor, SHORTEST_VIEW_S);
    this.#setView(fixed - ((fixed - from) / (to - from)) * length, length);
  }

  /** Moves the stretch on show by a share of its length. */
  pan(share: number): void {
    const { from, to } = this.#frame();
    this.#setView(from + share * (to - from), to - from);
  }

  /** Moves a time into view. */
  reveal(time: number): void {
    const { from, to } = this.#frame();
    if (this.#view && (time < from || time > to)) this.#setView(time - (to - from) / 2, to - from);
  }

  /** With Ctrl, or in a pinch, the wheel zooms. Sideways, or with Shift, it pans. */
  followWheel(): void {
    const turned = (event: WheelEvent): void => {
      const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
      if (event.ctrlKey || event.metaKey) this.zoom(2 ** (-event.deltaY / WHEEL_PER_DOUBLING), this.#timeAt(event));
      else if (this.#view && Math.abs(sideways) >= Math.abs(event.deltaY)) this.pan(sideways / this.#width);
      else return;
      event.preventDefault();
    };
    this.#svg.addEventListener('wheel', turned, { passive: false });
  }

  /** What is on show, as a file of its own. */
  toSvg(): string {
    const content = this.#content ?? { from: 0, to: 1, series: [] };
    const frame = { ...this.#frame(), width: SAVED_WIDTH };
    const legend = [...content.series, ...(content.lanes ?? [])].flatMap(({ label, colour }, i) => {
      const y = frame.bottom + AXIS + LEGEND_LINE * (i + 1);
      return [
        svg('rect', { x: LEFT, y: y - 6, width: 14, height: 4, fill: colour }),
        svg('text', { x: LEFT + 20, y }, label),
      ];
    });
    const size = {
      width: SAVED_WIDTH + 2 * RIGHT,
      height: frame.bottom + AXIS + (LEGEND_LINE * legend.length) / 2 + TOP,
    };
    const marks = [svg('rect', { ...size, fill: '#fff' }), ...chartMarks(content, frame), ...legend];
    return new XMLSerializer().serializeToString(
      svg('svg', { ...size, 'font-family': 'sans-serif', 'font-size': 12 }, ...marks),
    );
  }

  #setView(start: number, length: number): void {
    const { from = 0, to = 1 } = this.#content ?? {};
    const first = Math.min(Math.max(start, from), to - length);
    this.#view = length < to - from ? { from: first, to: first + length } : undefined;
    this.#drawSoon();
  }

  #frame(): ChartFrame {
    const { from = 0, to = 1, series = [], lanes = [] } = this.#content ?? {};
    const bottom = (series.length > 0 ? this.#height : 2 * TOP) + LANE * lanes.length;
    return { from, to, ...this.#view, width: this.#width, bottom };
  }

  #timeAt({ clientX }: MouseEvent): number {
    const { from, to, width } = this.#frame();
    const share = (clientX - this.#svg.getBoundingClientRect().left - LEFT) / (width - LEFT - RIGHT);
    return from + Math.min(Math.max(share, 0), 1) * (to - from);
  }

  /** Once for all the changes before the next paint. */
  #drawSoon(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      this.#draw();
    });
  }

  #draw(): void {
    if (!this.#content || this.#width <= LEFT + RIGHT) return;
    const frame = this.#frame();
    withAttributes(this.#svg, { height: frame.bottom + AXIS });
    fill(this.#svg, ...chartMarks(this.#content, frame), this.#cursorLayer);
    this.setCursors(this.#cursors);
  }
}
