// A figure's title and legend, which are drawn inside the SVG and so stay with it.
import { element } from './svg.js';
import { shortened, textWidth, wrapped } from './text-size.js';

/** One row of a legend. */
export interface LegendEntry {
  readonly label: string;
  readonly colour: string;
  readonly swatch: 'line' | 'dashed' | 'dot' | 'area';
}

export interface Heading {
  /** The room that it takes above the plot. */
  readonly height: number;
  draw(document: Document): Element[];
}

const TITLE_SIZE = 17;
const TITLE_LINE = 22;
const LEGEND_ROW = 20;
const SWATCH_ROOM = 28;
const ENTRY_GAP = 20;
const EDGE = 8;

function swatch(document: Document, { colour, swatch }: LegendEntry, x: number, y: number): Element {
  if (swatch === 'dot') return element(document, 'circle', { cx: x + 11, cy: y, r: 3, fill: colour });
  if (swatch === 'area') return element(document, 'rect', { x, y: y - 6, width: 22, height: 12, fill: colour });
  const line = { x1: x, x2: x + 22, y1: y, y2: y, stroke: colour, 'stroke-width': 2.5 };
  return element(document, 'line', swatch === 'dashed' ? { ...line, 'stroke-dasharray': '6 4' } : line);
}

/** Sets the title and the legend in as many lines as they need between `left` and the figure's right edge. */
export function layOutHeading(title: string, legend: readonly LegendEntry[], left: number, width: number): Heading {
  const room = width - left - EDGE;
  const lines = wrapped(title, room, TITLE_SIZE);
  const titleBottom = lines.length === 0 ? -4 : 10 + TITLE_LINE * lines.length;
  let x = left;
  let y = titleBottom + LEGEND_ROW;
  const entries = legend.map((entry) => {
    const label = shortened(entry.label, room - SWATCH_ROOM);
    const needed = SWATCH_ROOM + textWidth(label);
    if (x > left && x + needed > left + room) {
      x = left;
      y += LEGEND_ROW;
    }
    const placed = { ...entry, label, x, y };
    x += needed + ENTRY_GAP;
    return placed;
  });
  const start = { 'text-anchor': 'start' };
  return {
    height: (entries.at(-1)?.y ?? titleBottom) + 20,
    draw: (document) => [
      ...lines.map((line, i) =>
        element(document, 'text', { x: left, y: 28 + TITLE_LINE * i, 'font-size': TITLE_SIZE, ...start }, line),
      ),
      ...entries.flatMap((entry) => [
        swatch(document, entry, entry.x, entry.y),
        element(document, 'text', { x: entry.x + SWATCH_ROOM, y: entry.y + 4.5, ...start }, entry.label),
      ]),
    ],
  };
}
