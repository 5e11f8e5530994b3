import { describeValue, invalidInput } from '../../runtime/errors.js';
import { boolean, oneOf, positiveInteger, positiveNumber, readOptions, type Rules } from '../../runtime/options.js';
import { markerNameRule } from '../../tracking/surface/inputs/families.js';
import { boundsOf } from '../../tracking/surface/layout/bounds.js';
import {
  layoutRules,
  readLayout,
  surfaceSizeRule,
  type Corners,
  type Layout,
  type LayoutOptions,
} from '../../tracking/surface/layout/layout.js';
import type { LayoutInput } from '../../tracking/surface/layout/rows.js';
import { markerPattern, type MarkerPattern } from '../../tracking/surface/pattern.js';
import { COLOURS } from './figure.js';

/** Options of `plot.markerSheets`. */
export interface MarkerSheetOptions {
  /** The side of each marker's square, without its margin: a layout's `size`. Default: 50. */
  sizeMm?: number;
  /** Default: `'a4'`. */
  paper?: 'a4' | 'a3' | 'letter';
}

/** Options of `plot.markerLayout`. */
export interface MarkerLayoutOptions extends LayoutOptions {
  /** The surface's width and height in the layout's units. Default: what the markers cover. */
  surfaceSize?: readonly [number, number];
  /** The picture's width in pixels. Default: the surface's, where that is given and at least 100; else 960. */
  width?: number;
  /** Write each marker's name beside it. Without them, the picture can be shown on the screen itself. Default: true. */
  labels?: boolean;
}

const PAPER_MM = { a4: [210, 297], a3: [297, 420], letter: [215.9, 279.4] };
const sheetRules: Rules<MarkerSheetOptions> = { sizeMm: positiveNumber, paper: oneOf('a4', 'a3', 'letter') };
const pictureRules: Rules<MarkerLayoutOptions> = {
  ...layoutRules,
  surfaceSize: surfaceSizeRule,
  width: positiveInteger,
  labels: boolean,
};

const PAGE_MARGIN_MM = 10;
const LABEL_MM = 7;
const FOOT_MM = 12;

const short = (value: number): string => String(Number(value.toPrecision(8)));

/** Only checked marker names and this file's own words are written, so nothing needs escaping. */
const label = (words: string, x: number, y: number, size: number): string =>
  `<text x="${short(x)}" y="${short(y)}" font-size="${short(size)}">${words}</text>`;

function picture(width: number, height: number, unit: string, title: string, parts: readonly string[]): string {
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${title}" width="${width}${unit}" height="${height}${unit}" ` +
    `viewBox="0 0 ${width} ${height}" font-family="DejaVu Sans, system-ui, sans-serif" text-anchor="middle" fill="${COLOURS.ink}">` +
    `<rect width="${width}" height="${height}" fill="white"/>${parts.join('')}</svg>`
  );
}

/** All black cells are one path, so that no seams show between them. */
function drawMarker({ cells, side, margin }: MarkerPattern, [a, b, c, d]: Corners): string {
  const point = (column: number, row: number): string => {
    const [u, v] = [(column - margin) / side, (row - margin) / side];
    return [0, 1].map((i) => short((1 - v) * (a[i] + u * (b[i] - a[i])) + v * (d[i] + u * (c[i] - d[i])))).join();
  };
  const squares = cells.flatMap((line, y) =>
    line.map((white, x) =>
      white ? '' : `M${point(x, y)}L${point(x + 1, y)} ${point(x + 1, y + 1)} ${point(x, y + 1)}Z`,
    ),
  );
  return `<path fill="black" d="${squares.join('')}"/>`;
}

/** Pages of markers such as `36h11_0` to print and cut out, as SVG at their true size. */
export async function markerSheets(names: readonly string[], options?: MarkerSheetOptions): Promise<string[]> {
  const { sizeMm = 50, paper = 'a4' } = readOptions('plot.markerSheets', options, sheetRules);
  if (!Array.isArray(names) || names.length === 0)
    throw invalidInput(`names must be a list such as ["36h11_0"], not ${describeValue(names)}.`);
  const checked = names.map((name, i) => markerNameRule(name, `names[${i}]`).name);
  const patterns = await Promise.all(checked.map(markerPattern));
  const quiet = Math.max(...patterns.map(({ side, margin }) => (sizeMm * (margin + 0.5)) / side));
  const [width, height] = PAPER_MM[paper];
  const [tileWidth, tileHeight] = [Math.max(sizeMm + 2 * quiet, 36), sizeMm + 2 * quiet + LABEL_MM];
  const [columns, rows] = [
    Math.floor((width - 2 * PAGE_MARGIN_MM) / tileWidth),
    Math.floor((height - 2 * PAGE_MARGIN_MM - FOOT_MM) / tileHeight),
  ];
  if (columns * rows === 0)
    throw invalidInput(`A marker of ${sizeMm} mm with its margin does not fit on ${paper} paper.`);

  const tiles = patterns.map((pattern, i) => {
    const left = (width - columns * tileWidth) / 2 + (i % columns) * tileWidth;
    const top = PAGE_MARGIN_MM + (Math.floor(i / columns) % rows) * tileHeight;
    const [x, y] = [left + (tileWidth - sizeMm) / 2, top + quiet];
    return (
      `<rect x="${short(left)}" y="${short(top)}" width="${short(tileWidth)}" height="${short(tileHeight)}" fill="none" stroke="#bbb" stroke-width="0.15"/>` +
      drawMarker(pattern, [
        [x, y],
        [x + sizeMm, y],
        [x + sizeMm, y + sizeMm],
        [x, y + sizeMm],
      ]) +
      label(checked[i], left + tileWidth / 2, top + tileHeight - 3, 3)
    );
  });
  const ruler = height - PAGE_MARGIN_MM - 5;
  const foot = [
    `<path d="M${short(width / 2 - 50)},${short(ruler - 2)}v2h100v-2" fill="none" stroke="black" stroke-width="0.25"/>`,
    label(
      `Print at 100%: this line is 100 mm long, and each marker's size is ${sizeMm} mm.`,
      width / 2,
      ruler + 4.5,
      3,
    ),
  ];
  const perPage = columns * rows;
  return Array.from({ length: Math.ceil(tiles.length / perPage) }, (_, page) =>
    picture(width, height, 'mm', 'Markers to print', [...tiles.slice(page * perPage, (page + 1) * perPage), ...foot]),
  );
}

/** Draws a layout's markers in their places, as SVG: to compare with the real surface, or to show on a screen. */
export async function markerLayout(layout: LayoutInput | Layout, options?: MarkerLayoutOptions): Promise<string> {
  const {
    coordinateSystem,
    surface,
    surfaceSize,
    labels = true,
    width: given,
  } = readOptions('plot.markerLayout', options, pictureRules);
  const read = await readLayout(layout, { coordinateSystem, surface });
  if (read.contour) throw invalidInput("The layout is a screen's four corners, and has no markers to draw.");
  const { left, right, top, bottom } = boundsOf(read, surfaceSize);
  const width = given ?? (surfaceSize && surfaceSize[0] >= 100 ? Math.round(surfaceSize[0]) : 960);
  const scale = width / (right - left);
  const height = Math.max(1, Math.round(Math.abs(bottom - top) * scale));
  const parts = read.markers.map(async ({ name, corners }) => {
    const pattern = await markerPattern(name);
    const placed = corners.map(([x, y]) => [(x - left) * scale, (y - top) * scale * Math.sign(bottom - top)] as const);
    const [x, ys] = [(placed[0][0] + placed[2][0]) / 2, placed.map((corner) => corner[1])];
    const [high, low, size] = [Math.min(...ys), Math.max(...ys), width / 70];
    const clear = ((low - high) * pattern.margin) / pattern.side;
    const y = high + low <= height ? low + clear + size : high - clear - size / 3;
    return (
      drawMarker(pattern, placed) +
      (labels
        ? label(name, Math.min(Math.max(x, 0.33 * size * name.length), width - 0.33 * size * name.length), y, size)
        : '')
    );
  });
  return picture(width, height, '', 'Marker layout', await Promise.all(parts));
}
