import type * as Plot from '@observablehq/plot';
import { crc32 } from '../../io/crc32.js';
import { invalidInput } from '../../runtime/errors.js';
import type { FigureOptions } from './figure-options.js';
import { askedSize, sizeAttributes, type AskedSize } from './figure-size.js';
import { layOutHeading, type LegendEntry } from './heading.js';
import { element, setAttributes, SVG, toXml } from './svg.js';
import { FONT_SIZE, textWidth } from './text-size.js';

export type { LegendEntry };
export type PlotLibrary = typeof Plot;

type Replaced = 'title' | 'subtitle' | 'caption' | 'legend' | 'marginTop';

/** Observable Plot's options, with a title and a legend. `width` and `height` hold where the caller gave none. */
export interface Figure extends Omit<Plot.PlotOptions, Replaced> {
  readonly title: string;
  readonly legend?: readonly LegendEntry[];
  /** The plotted area's height over its width, where both axes have one scale. It holds at every size of the figure. */
  readonly aspect?: number;
  /** In place of `height`, for a plot of rows: the height of the plotted area alone. */
  readonly plottedHeight?: number;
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

const SERIES = [COLOURS.blue, COLOURS.vermilion, COLOURS.green, COLOURS.purple, COLOURS.orange, COLOURS.sky];
/** Steps round the colour wheel that never come back to one place. */
const GOLDEN_ANGLE_DEG = 137.508;

/** A colour of its own for each of any number of series. */
export function seriesColour(index: number): string {
  const more = index - SERIES.length;
  return SERIES.at(index) ?? `hsl(${((55 + more * GOLDEN_ANGLE_DEG) % 360).toFixed(0)}, 55%, ${[32, 68][more % 2]}%)`;
}

const MARGINS = { left: 68, right: 28, bottom: 50 };
/** What the y axis needs beside its numbers: its label and its ticks. */
const AXIS_ROOM = 30;
const MIN_PLOTTED = 20;
/** A plot of equal scales is no taller than this, unless a size is asked for. */
const MAX_OWN_HEIGHT = 700;
const MIN_OWN_WIDTH = 560;

interface Box {
  readonly width: number;
  readonly height: number;
  readonly marginLeft: number;
  readonly marginRight: number;
  readonly marginTop: number;
  readonly marginBottom: number;
}

function widthOf(figure: Figure, asked: AskedSize): number {
  const { width = 960, aspect } = figure;
  if (asked.width !== undefined || aspect === undefined) return asked.width ?? width;
  const beside = MARGINS.left + MARGINS.right;
  return Math.max(Math.min(width, Math.ceil((asked.height ?? MAX_OWN_HEIGHT) / aspect) + beside), MIN_OWN_WIDTH);
}

/** Where the plotted area lies in a figure of this width, below a heading of this height. */
function boxOf(figure: Figure, asked: AskedSize, width: number, marginLeft: number, marginTop: number): Box {
  const { marginRight = MARGINS.right, marginBottom = MARGINS.bottom, aspect } = figure;
  const around = marginTop + marginBottom;
  const across = width - marginLeft - marginRight;
  const ownHeight = figure.height ?? 600;
  const keptShape = around + (ownHeight - 100) * Math.max(Math.min(width / (figure.width ?? 960), 1), 0.4);
  const tallest = asked.width === undefined ? MAX_OWN_HEIGHT : Infinity;
  const byAspect = aspect && around + Math.ceil(Math.min(across * aspect, tallest));
  const height =
    asked.height ??
    byAspect ??
    (figure.plottedHeight && around + figure.plottedHeight) ??
    (asked.printed ? keptShape : ownHeight);
  const down = height - around;
  if ((asked.printed || asked.scale !== 1) && Math.min(across, down) < MIN_PLOTTED)
    throw invalidInput('The labels leave no room for the plot. Make it larger, or its type smaller.');
  const plottedWidth = aspect ? Math.max(Math.min(across, down / aspect), 1) : across;
  return {
    width,
    height,
    marginLeft,
    marginTop,
    marginRight: width - marginLeft - plottedWidth,
    marginBottom: aspect ? height - marginTop - plottedWidth * aspect : marginBottom,
  };
}

const tickLabels = (svg: Element, axis: 'x' | 'y'): Element[] => [
  ...svg.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`),
];

const widestOf = (labels: readonly Element[]): number =>
  labels.reduce((widest, label) => Math.max(widest, textWidth(label.textContent)), 0);

/** Leaves out every second label of an axis, or more, where they would touch. */
function thinTickLabels(svg: Element, axis: 'x' | 'y'): void {
  const labels = tickLabels(svg, axis);
  const transforms = labels.map((label) => label.getAttribute('transform') ?? '');
  const [first, second] = transforms.map(
    (transform) => /translate\(([^,]+),([^)]+)/.exec(transform)?.[axis === 'x' ? 1 : 2],
  );
  const level = axis === 'x' && !transforms.some((transform) => transform.includes('rotate'));
  const needed = level ? widestOf(labels) + FONT_SIZE / 2 : FONT_SIZE;
  const every = Math.ceil(needed / Math.abs(Number(second) - Number(first)));
  if (every > 1) for (const label of labels.filter((_, i) => i % every !== 0)) label.remove();
}

/** Plot numbers its clip paths through a whole process. Named by their shape, they are the same in every run. */
function nameClipPaths(svg: Element): void {
  const names = new Map<string, string>();
  for (const path of [...svg.querySelectorAll('[id]')].filter(({ id }) => id.startsWith('plot-clip-'))) {
    const shape = Array.from(path.childNodes, toXml).join('');
    const name = `clip-${crc32(new TextEncoder().encode(shape)).toString(16)}`;
    names.set(`url(#${path.id})`, `url(#${name})`);
    path.setAttribute('id', name);
  }
  for (const clipped of svg.querySelectorAll('[clip-path]')) {
    const name = names.get(clipped.getAttribute('clip-path') ?? '');
    if (name) clipped.setAttribute('clip-path', name);
  }
}

/** Draws a figure as a self-contained SVG document. The libraries load on first use, and no page is needed. */
export async function drawFigure(options: FigureOptions, describe: (plot: PlotLibrary) => Figure): Promise<string> {
  const asked = askedSize(options);
  const [plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom/worker')]);
  const { document } = parseHTML('<!doctype html><html></html>');
  const figure = describe(plot);
  const { title: ownTitle, legend = [], ...settings } = figure;
  const { title = ownTitle } = options;
  const width = widthOf(figure, asked);
  const heading = layOutHeading(title, legend, Math.min(MARGINS.left, width / 8), width);
  const draw = (box: Box): Element =>
    plot.plot({
      ...settings,
      ...box,
      x: { labelAnchor: 'center', labelArrow: 'none', labelOffset: 42, ...settings.x },
      y: { labelAnchor: 'center', labelArrow: 'none', ...settings.y },
      document,
      figure: false,
    });
  let box = boxOf(figure, asked, width, figure.marginLeft ?? MARGINS.left, heading.height);
  let svg = draw(box);
  const needed = AXIS_ROOM + widestOf(tickLabels(svg, 'y'));
  if (needed > box.marginLeft) {
    box = boxOf(figure, asked, width, Math.ceil(needed), heading.height);
    svg = draw(box);
  }
  thinTickLabels(svg, 'x');
  thinTickLabels(svg, 'y');
  nameClipPaths(svg);

  // Plot's style sheet would apply to a whole host page; attributes stay within the picture.
  svg.querySelector('style')?.remove();
  setAttributes(svg, {
    xmlns: SVG,
    role: 'img',
    'aria-label': title || ownTitle,
    color: COLOURS.ink,
    'font-size': FONT_SIZE,
    'font-family': 'DejaVu Sans, system-ui, sans-serif',
    ...sizeAttributes(asked, width, box.height),
  });
  svg.prepend(element(document, 'rect', { width, height: box.height, fill: 'white' }));
  svg.append(...heading.draw(document));
  return toXml(svg);
}
