import { fill, h, svg, withAttributes, type Child } from './dom.js';

export interface Series {
  readonly label: string;
  readonly colour: string;
  readonly times: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** A row of intervals below the lines. One that has no length is a tick. */
export interface Lane {
  readonly label: string;
  readonly colour: string;
  readonly spans: readonly (readonly [from: number, to: number])[];
}

export interface ChartContent {
  readonly from: number;
  readonly to: number;
  readonly series: readonly Series[];
  readonly lanes?: readonly Lane[];
  readonly shaded?: readonly [from: number, to: number];
}

const [LEFT, RIGHT, TOP, AXIS, LANE] = [40, 10, 10, 22, 14];

function ticks(low: number, high: number, count: number): number[] {
  const rough = (high - low) / Math.max(count, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(10)),
  );
}

/** The lowest and highest value in each pixel column, so that an hour of samples draws as fast as a second. */
function linePath({ times, values }: Series, x: (time: number) => number, y: (value: number) => number): string {
  let [path, pen] = ['', 'M'];
  for (let i = 0; i < times.length;) {
    const [at, first] = [x(times[i]), i];
    let [low, high] = [Infinity, -Infinity];
    for (; i === first || (i < times.length && x(times[i]) < at + 1); i++) {
      if (values[i] < low) low = values[i];
      if (values[i] > high) high = values[i];
    }
    const ends = values[first] > values[i - 1] ? [high, low] : [low, high];
    if (low <= high) path += `${pen}${ends.map((value) => `${at.toFixed(1)} ${y(value).toFixed(1)}`).join('L')}`;
    pen = low <= high ? 'L' : 'M';
  }
  return path;
}

function lanePath({ spans }: Lane, x: (time: number) => number, top: number, end: number): string {
  let [path, drawn] = ['', LEFT];
  for (const [from, to] of spans) {
    const [left, right] = [Math.max(x(from), drawn), Math.min(Math.max(x(to), x(from) + 2), end + 2)];
    if (right - left < 0.5) continue;
    path += `M${left.toFixed(1)} ${top}H${right.toFixed(1)}v${LANE - 5}H${left.toFixed(1)}z`;
    drawn = right;
  }
  return path;
}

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

  /** `dragged` is told all cursors as one of them moves, and once more when it is let go. */
  constructor(label: string, height: number, dragged: (cursors: readonly number[], done: boolean) => void) {
    this.#height = height;
    this.#svg = svg('svg', { class: 'chart', role: 'img', 'aria-label': label, height });
    this.element = h('div', {}, this.#legend, this.#svg);
    const resized: ResizeObserverCallback = ([{ contentRect }]) => {
      if (contentRect.width === this.#width) return;
      this.#width = contentRect.width;
      requestAnimationFrame(() => this.#draw());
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
    const bottom = this.#bottom();
    const marks = times
      .map((time) => this.#x(time))
      .flatMap((x) => [svg('line', { x1: x, x2: x, y1: TOP, y2: bottom }), svg('circle', { cx: x, cy: TOP, r: 6 })]);
    fill(this.#cursorLayer, ...marks);
  }

  #bottom(): number {
    return (this.#content?.series.length ? this.#height : 2 * TOP) + LANE * (this.#content?.lanes?.length ?? 0);
  }

  #x(time: number): number {
    const { from = 0, to = 1 } = this.#content ?? {};
    return LEFT + Math.min(Math.max((time - from) / (to - from || 1), 0), 1) * (this.#width - LEFT - RIGHT);
  }

  #timeAt({ clientX }: PointerEvent): number {
    const { from = 0, to = 1 } = this.#content ?? {};
    const share = (clientX - this.#svg.getBoundingClientRect().left - LEFT) / (this.#width - LEFT - RIGHT);
    return from + Math.min(Math.max(share, 0), 1) * (to - from);
  }

  #draw(): void {
    if (!this.#content || this.#width <= LEFT + RIGHT) return;
    const { from, to, series, lanes = [], shaded } = this.#content;
    let [low, high] = [Infinity, -Infinity];
    for (const { values } of series) {
      for (let i = 0; i < values.length; i++) {
        if (values[i] < low) low = values[i];
        if (values[i] > high) high = values[i];
      }
    }
    const margin = 0.06 * (high - low) || 0.5;
    const [right, bottom] = [this.#width - RIGHT, this.#bottom()];
    const floor = bottom - LANE * lanes.length;
    const x = (time: number): number => this.#x(time);
    const y = (value: number): number => floor - ((value - low + margin) / (high - low + 2 * margin)) * (floor - TOP);
    const marks: Child[] = [
      ...(low <= high ? ticks(low - margin, high + margin, 5) : []).flatMap((value) => [
        svg('line', { class: 'rule', x1: LEFT, x2: right, y1: y(value), y2: y(value) }),
        svg('text', { x: LEFT - 6, y: y(value) + 4, 'text-anchor': 'end' }, String(value)),
      ]),
      ...(to > from ? ticks(from, to, this.#width / 60) : []).map((time) =>
        svg('text', { x: x(time), y: bottom + 16, 'text-anchor': 'middle' }, `${time} s`),
      ),
      shaded &&
        svg('rect', {
          class: 'span',
          x: x(shaded[0]),
          width: x(shaded[1]) - x(shaded[0]),
          y: TOP,
          height: bottom - TOP,
        }),
      svg('rect', { class: 'rule', x: LEFT, y: TOP, width: right - LEFT, height: bottom - TOP }),
      ...series.map((one) => svg('path', { class: 'line', stroke: one.colour, d: linePath(one, x, y) })),
      ...lanes.map((lane, i) => svg('path', { fill: lane.colour, d: lanePath(lane, x, floor + LANE * i + 2, right) })),
    ];
    fill(withAttributes(this.#svg, { height: bottom + AXIS }), ...marks, this.#cursorLayer);
    this.setCursors(this.#cursors);
  }
}
