// Draws lines and intervals over time as SVG.
import { svg, type Child } from './dom.js';

export interface Series {
  readonly label: string;
  readonly colour: string;
  readonly times: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** A row of intervals below the lines, in order of time. One that has no length is a tick. */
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

/** The stretch of time on show, and the pixels that it gets. */
export interface ChartFrame {
  readonly from: number;
  readonly to: number;
  readonly width: number;
  readonly bottom: number;
}

export const [LEFT, RIGHT, TOP, AXIS, LANE] = [40, 10, 10, 22, 14];

export function xOf(time: number, { from, to, width }: ChartFrame): number {
  return LEFT + Math.min(Math.max((time - from) / (to - from || 1), 0), 1) * (width - LEFT - RIGHT);
}

function ticks(low: number, high: number, count: number): number[] {
  const rough = (high - low) / Math.max(count, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(10)),
  );
}

/** The lowest and highest value in one column of pixels. They are the wrong way round where it has only missing ones. */
interface Column {
  readonly time: number;
  readonly low: number;
  readonly high: number;
  readonly falls: boolean;
}

/** One pass with nothing but comparisons, so that an hour of samples takes a few milliseconds. */
function columnsOf({ times, values }: Series, { from, to, width }: ChartFrame): Column[] {
  const secondsPerPixel = (to - from) / (width - LEFT - RIGHT);
  const columns: Column[] = [];
  let i = 0;
  while (i < times.length) {
    const first = i++;
    const time = times[first];
    if (!(time >= from && time <= to)) continue;
    const end = Math.min(time + secondsPerPixel, to);
    while (i < times.length && times[i] < end && times[i] >= time) i++;
    let low = Infinity;
    let high = -Infinity;
    for (let k = first; k < i; k++) {
      if (values[k] < low) low = values[k];
      if (values[k] > high) high = values[k];
    }
    columns.push({ time, low, high, falls: values[first] > values[i - 1] });
  }
  return columns;
}

function linePath(columns: readonly Column[], frame: ChartFrame, y: (value: number) => number): string {
  let [path, pen] = ['', 'M'];
  for (const { time, low, high, falls } of columns) {
    const x = xOf(time, frame).toFixed(1);
    if (low <= high)
      path += pen + (falls ? [high, low] : [low, high]).map((end) => `${x} ${y(end).toFixed(1)}`).join('L');
    pen = low <= high ? 'L' : 'M';
  }
  return path;
}

function lanePath({ spans }: Lane, frame: ChartFrame, top: number): string {
  let [path, drawn] = ['', LEFT];
  for (const [from, to] of spans) {
    if (to < frame.from || from > frame.to) continue;
    const left = Math.max(xOf(from, frame), drawn);
    const right = Math.max(xOf(to, frame), xOf(from, frame) + 2);
    if (right - left < 0.5) continue;
    path += `M${left.toFixed(1)} ${top}H${right.toFixed(1)}v${LANE - 5}H${left.toFixed(1)}z`;
    drawn = right;
  }
  return path;
}

/** The colours in the attributes are for a saved file. On the page, the style sheet overrules them. */
export function chartMarks({ series, lanes = [], shaded }: ChartContent, frame: ChartFrame): Child[] {
  const { from, to, width, bottom } = frame;
  const lines = series.map((one) => columnsOf(one, frame));
  const low = lines.flat().reduce((least, column) => Math.min(least, column.low), Infinity);
  const high = lines.flat().reduce((most, column) => Math.max(most, column.high), -Infinity);
  const margin = 0.06 * (high - low) || 0.5;
  const [right, floor] = [width - RIGHT, bottom - LANE * lanes.length];
  const x = (time: number): number => xOf(time, frame);
  const y = (value: number): number => floor - ((value - low + margin) / (high - low + 2 * margin)) * (floor - TOP);
  const rule = { class: 'rule', stroke: '#d5dbe3', fill: 'none' };
  const tall = { y: TOP, height: bottom - TOP };
  const span = { class: 'span', fill: '#0b5cad', opacity: 0.12, ...tall };
  return [
    ...(low <= high ? ticks(low - margin, high + margin, 5) : []).flatMap((value) => [
      svg('line', { ...rule, x1: LEFT, x2: right, y1: y(value), y2: y(value) }),
      svg('text', { x: LEFT - 6, y: y(value) + 4, 'text-anchor': 'end' }, String(value)),
    ]),
    ...(to > from ? ticks(from, to, width / 70) : []).map((time) =>
      svg('text', { x: x(time), y: bottom + 16, 'text-anchor': 'middle' }, `${time} s`),
    ),
    shaded && svg('rect', { ...span, x: x(shaded[0]), width: x(shaded[1]) - x(shaded[0]) }),
    svg('rect', { ...rule, ...tall, x: LEFT, width: right - LEFT }),
    ...series.map(({ colour }, i) =>
      svg('path', { class: 'line', fill: 'none', stroke: colour, d: linePath(lines[i], frame, y) }),
    ),
    ...lanes.map((lane, i) => svg('path', { fill: lane.colour, d: lanePath(lane, frame, floor + LANE * i + 2) })),
  ];
}
