import { positiveNumber, readOptions, rule, type Rules } from '../../runtime/options.js';
import { Events } from '../../table/events.js';
import { recordingParts, timeParts } from '../../table/parts.js';
import type { Stream } from '../../table/stream.js';
import type { Table } from '../../table/table.js';
import { NS_PER_MS } from '../../table/timestamps.js';
import { FIXATION_ON_SURFACE, GAZE_ON_SURFACE } from '../../tracking/surface/inputs/columns.js';
import { streamWith } from '../../tracking/surface/inputs/rules.js';
import type { Layout } from '../../tracking/surface/layout/layout.js';
import type { LayoutInput } from '../../tracking/surface/layout/rows.js';
import { sampleChoiceRules, samplesInUse, type SampleChoice } from '../../tracking/surface/samples-in-use.js';
import { density } from './density.js';
import { COLOURS, drawFigure, type Figure, type LegendEntry } from './figure.js';
import { surfaceFigure } from './surface-figure.js';
import { surfacePlotRules, type SurfacePlotOptions } from './surface-options.js';

/** Options of `plot.surfaceHeatmap`. */
export interface SurfaceHeatmapOptions extends SurfacePlotOptions, SampleChoice {
  /** From `surface.mapFixations`, to draw as dots. */
  fixations?: Events;
  /** The standard deviation of the smoothing, in the layout's units. Default: 1.5% of the surface's longer side. */
  sigma?: number;
}

const fixationsRule = rule(
  'events from surface.mapFixations',
  (value): value is Events => value instanceof Events && value.has(FIXATION_ON_SURFACE[0]),
);

const heatmapRules: Rules<SurfaceHeatmapOptions> = {
  ...surfacePlotRules,
  ...sampleChoiceRules,
  fixations: fixationsRule,
  sigma: positiveNumber,
};

const CELLS = 240;
const LEVELS = 24;
const HEAT_OPACITY = 0.7;
/** The radius in pixels of a fixation of a quarter of a second, and the limits. */
const RADIUS = { usual: 8, least: 3, greatest: 24 };
const USUAL_DURATION_MS = 250;
/** More numbers than this would hide the path. */
const MAX_NUMBERED = 60;
const PATH_COLOURS = [COLOURS.blue, COLOURS.vermilion, COLOURS.green, COLOURS.purple, COLOURS.orange, COLOURS.sky];

function pooled(table: Table): string {
  const { length } = recordingParts(table);
  return length > 1 ? ` of ${length} recordings` : '';
}

function pointsOf(table: Table, columns: readonly string[]): { x: number; y: number }[] {
  const [xs, ys] = columns.map((name) => table.numbers(name));
  return Array.from(xs, (x, row) => ({ x, y: ys[row] }));
}

/**
 * Draws where on a surface the wearer looked, as SVG, from gaze that `surface.mapGaze` gave. Samples in a blink or while
 * the tracker was not worn are left out, and the title counts them.
 */
export async function surfaceHeatmap(
  mappedGaze: Stream,
  layout: LayoutInput | Layout,
  options?: SurfaceHeatmapOptions,
): Promise<string> {
  const checked = readOptions('plot.surfaceHeatmap', options, heatmapRules);
  streamWith(mappedGaze, GAZE_ON_SURFACE, 'mappedGaze must come from surface.mapGaze');
  const { bounds, holds, around } = await surfaceFigure(layout, checked);
  const { left, right, top, bottom } = bounds;
  const low = Math.min(top, bottom);
  const size = [right - left, Math.abs(bottom - top)];
  const inUse = samplesInUse(mappedGaze, checked);
  const [xs, ys] = GAZE_ON_SURFACE.map((name) => mappedGaze.numbers(name).filter((_, row) => inUse[row]));
  const step = Math.max(...size) / CELLS;
  const shifted = { x: xs.map((x) => x - left), y: ys.map((y) => y - low) };
  const { values, columns, rows } = density(shifted, size, step, checked.sigma ?? 0.015 * Math.max(...size));
  const peak = values.reduce((a, b) => Math.max(a, b));
  const inside = xs.filter((x, i) => holds(x, ys[i])).length;
  const leftOut = mappedGaze.length - xs.length;
  const title =
    `Gaze on the surface: ${inside} of ${mappedGaze.length} samples${pooled(mappedGaze)}` +
    (leftOut > 0 ? ` (${leftOut} left out: blinks or not worn)` : '');
  const dots = checked.fixations
    ? pointsOf(checked.fixations, FIXATION_ON_SURFACE).filter(({ x, y }) => holds(x, y))
    : [];

  return drawFigure(checked, (Plot) => {
    const color = { type: 'linear', scheme: 'inferno', domain: [0, 1] } as const;
    const scale = Plot.scale({ color });
    const shade = (share: number): string => scale.apply(share) as string;
    const area = (share: number, label: string): LegendEntry => ({ label, colour: shade(share), swatch: 'area' });
    const legend = [area(0.25, '25%'), area(0.5, '50%'), area(0.75, '75%'), area(0.97, 'peak density')];
    if (checked.fixations) legend.push({ label: 'fixations', colour: COLOURS.sky, swatch: 'dot' });
    const grid = { width: columns, height: rows, x1: left, y1: low, x2: left + columns * step, y2: low + rows * step };
    const thresholds = Array.from({ length: LEVELS - 1 }, (_, level) => (level + 1) / LEVELS);
    const heat = Plot.contour(
      values.map((value) => value / (peak || 1)),
      {
        ...grid,
        fill: Plot.identity,
        thresholds,
        // The levels lie on top of each other, so it is their group that must let the picture through.
        render(index, scales, channels, dimensions, context, next) {
          const group = next?.(index, scales, channels, dimensions, context) ?? null;
          if (checked.background !== undefined) group?.setAttribute('opacity', String(HEAT_OPACITY));
          return group;
        },
      },
    );
    const fixationDots = Plot.dot(dots, {
      x: 'x',
      y: 'y',
      r: 2.6,
      fill: COLOURS.sky,
      stroke: COLOURS.ink,
      strokeWidth: 0.5,
    });
    return around(Plot, shade(0), { title, legend, color, marks: [peak > 0 ? heat : null, fixationDots] });
  });
}

/**
 * Draws the fixations on a surface in their order, as SVG, from those that `surface.mapFixations` gave. A circle's area
 * is its fixation's duration. No line crosses a fixation that was off the surface, and each recording has its own.
 */
export async function surfaceScanpath(
  mappedFixations: Events,
  layout: LayoutInput | Layout,
  options?: SurfacePlotOptions,
): Promise<string> {
  const checked = readOptions('plot.surfaceScanpath', options, surfacePlotRules);
  const fixations = fixationsRule(mappedFixations, 'mappedFixations');
  const { holds, around } = await surfaceFigure(layout, checked);
  const recordings = recordingParts(fixations).map(({ table, labels }, i) => ({
    table,
    label: String(labels.get('recording id') ?? labels.get('section id') ?? '').slice(0, 8),
    colour: PATH_COLOURS[i % PATH_COLOURS.length],
  }));
  const paths = recordings.flatMap(({ table, colour }) =>
    timeParts(table).map(({ table: part, rows }) => {
      const { timestamps, endTimestamps } = part;
      const stops = pointsOf(part, FIXATION_ON_SURFACE).map(({ x, y }, row) => {
        const durationMs = Math.max(Number(endTimestamps[row] - timestamps[row]) / NS_PER_MS, 0);
        const r = Math.min(
          Math.max(RADIUS.usual * Math.sqrt(durationMs / USUAL_DURATION_MS), RADIUS.least),
          RADIUS.greatest,
        );
        return { x: holds(x, y) ? x : NaN, y, r, text: String(rows[row] + 1) };
      });
      return { stops, colour };
    }),
  );
  const shown = paths.flatMap(({ stops }) => stops).filter(({ x }) => !Number.isNaN(x));
  const legend = recordings.map(({ label, colour }): LegendEntry => ({ label, colour, swatch: 'dot' }));

  return drawFigure(checked, (Plot) => {
    const figure: Figure = {
      title: `Fixations on the surface: ${shown.length} of ${fixations.length}${pooled(fixations)}`,
      legend: legend.length > 1 && legend.length <= PATH_COLOURS.length ? legend : [],
      r: { type: 'identity' },
      marks: paths.flatMap(({ stops, colour }) => [
        Plot.line(stops, { x: 'x', y: 'y', stroke: 'white', strokeOpacity: 0.7, strokeWidth: 4 }),
        Plot.line(stops, { x: 'x', y: 'y', stroke: colour, strokeWidth: 2 }),
        Plot.dot(stops, { x: 'x', y: 'y', r: 'r', fill: colour, fillOpacity: 0.7, stroke: 'white', strokeWidth: 1 }),
      ]),
    };
    return around(Plot, '#f3f4f6', figure, shown.length <= MAX_NUMBERED ? shown : []);
  });
}
