import type * as Plot from '@observablehq/plot';
import type { FigureOptions } from './figure-options.js';

export type PlotLibrary = typeof Plot;

/** One row of a legend. */
export interface LegendEntry {
  readonly label: string;
  readonly colour: string;
  readonly swatch: 'line' | 'dashed' | 'dot' | 'area';
}

/** Observable Plot's options, with a title and legend that are drawn inside the SVG and so stay with it. */
export interface Figure extends Omit<Plot.PlotOptions, 'title' | 'subtitle' | 'caption' | 'legend'> {
  readonly title: string;
  readonly legend?: readonly LegendEntry[];
}

/** Okabe and Ito's colours, which stay apart under the common colour-vision deficiencies. */
export const COLOURS = {
  blue: '#0072b2',
  vermilion: '#d55e00',
  green: '#009e73',
  orange: '#e69f00',
  purple: '#cc79a7',
  sky: '#56b4e9',
  grey: '#6b7280',
  ink: '#1f2933',
} as const;

const SVG = 'http://www.w3.org/2000/svg';
const FONT_SIZE = 13;
const MARGIN_LEFT = 68;
const LEGEND_TOP = 52;
const LEGEND_ROW = 20;

/** Without a font at hand, text is measured by the mean width of a character in a wide sans-serif. */
const textWidth = (label: string): number => 0.56 * FONT_SIZE * label.length;

function placeLegend(entries: readonly LegendEntry[], width: number): { x: number; y: number }[] {
  let x = MARGIN_LEFT;
  let y = LEGEND_TOP;
  return entries.map(({ label }) => {
    const needed = 48 + textWidth(label);
    if (x > MARGIN_LEFT && x + needed > width) [x, y] = [MARGIN_LEFT, y + LEGEND_ROW];
    x += needed;
    return { x: x - needed, y };
  });
}

function element(document: Document, tag: string, attributes: Record<string, string | number>, label = ''): Element {
  const node = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.textContent = label;
  return node;
}

function swatch(document: Document, { colour, swatch }: LegendEntry, x: number, y: number): Element {
  if (swatch === 'dot') return element(document, 'circle', { cx: x + 11, cy: y, r: 3, fill: colour });
  if (swatch === 'area') return element(document, 'rect', { x, y: y - 6, width: 22, height: 12, fill: colour });
  const line = { x1: x, x2: x + 22, y1: y, y2: y, stroke: colour, 'stroke-width': 2.5 };
  return element(document, 'line', swatch === 'dashed' ? { ...line, 'stroke-dasharray': '6 4' } : line);
}

/** Writes XML, where the DOM's own serialiser writes HTML: that leaves `<` in attributes and uses `&nbsp;`. */
function toXml(node: Node): string {
  const escape = (value: string): string =>
    // eslint-disable-next-line no-control-regex -- XML cannot hold these characters at all
    value.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`).replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, '�');
  if (node.nodeType !== node.ELEMENT_NODE) return escape(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  const opening = [localName, ...Array.from(attributes, ({ name, value }) => `${name}="${escape(value)}"`)].join(' ');
  return childNodes.length ? `<${opening}>${Array.from(childNodes, toXml).join('')}</${localName}>` : `<${opening}/>`;
}

/** Draws a figure as a self-contained SVG document. The libraries load on first use, and no page is needed. */
export async function drawFigure(options: FigureOptions, describe: (plot: PlotLibrary) => Figure): Promise<string> {
  const [plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom/worker')]);
  const { document } = parseHTML('<!doctype html><html></html>');
  const { title: ownTitle, legend = [], ...settings } = describe(plot);
  const { width = settings.width ?? 960, height = settings.height ?? 600, title = ownTitle } = options;
  const places = placeLegend(legend, width);
  const svg = plot.plot({
    marginTop: (places.at(-1)?.y ?? LEGEND_TOP - LEGEND_ROW) + 20,
    marginLeft: MARGIN_LEFT,
    marginRight: 28,
    marginBottom: 50,
    ...settings,
    x: { labelAnchor: 'center', labelArrow: 'none', ...settings.x },
    y: { labelAnchor: 'center', labelArrow: 'none', ...settings.y },
    width,
    height,
    document,
    figure: false,
  });

  // Plot's style sheet would apply to a whole host page; attributes stay within the picture.
  svg.querySelector('style')?.remove();
  const root = { xmlns: SVG, role: 'img', 'aria-label': title, color: COLOURS.ink, 'font-size': FONT_SIZE };
  for (const [name, value] of Object.entries(root)) svg.setAttribute(name, String(value));
  svg.setAttribute('font-family', 'DejaVu Sans, system-ui, sans-serif');
  svg.prepend(element(document, 'rect', { width, height, fill: 'white' }));
  svg.append(element(document, 'text', { x: MARGIN_LEFT, y: 28, 'font-size': 17, 'text-anchor': 'start' }, title));
  legend.forEach((entry, i) => {
    const { x, y } = places[i];
    svg.append(swatch(document, entry, x, y));
    svg.append(element(document, 'text', { x: x + 28, y: y + 4.5, 'text-anchor': 'start' }, entry.label));
  });
  return toXml(svg);
}
