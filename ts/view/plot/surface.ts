import { positiveNumber, readOptions, rule, type Rules } from '../../runtime/options.js';
import { Events } from '../../table/events.js';
import type { Stream } from '../../table/stream.js';
import { FIXATION_ON_SURFACE, GAZE_ON_SURFACE } from '../../tracking/surface/inputs/columns.js';
import { streamWith } from '../../tracking/surface/inputs/rules.js';
import { boundsOf, surfaceSizeRule } from '../../tracking/surface/layout/bounds.js';
import { layoutRules, readLayout, type Layout, type LayoutOptions } from '../../tracking/surface/layout/layout.js';
import type { LayoutInput } from '../../tracking/surface/layout/rows.js';
import { density } from './density.js';
import { COLOURS, drawFigure, type LegendEntry } from './figure.js';
import { figureRules, type FigureOptions } from './figure-options.js';

/** Options of `plot.surfaceHeatmap`. */
export interface SurfaceHeatmapOptions extends FigureOptions, LayoutOptions {
  /** The surface's width and height in the layout's units. Default: what the layout covers. */
  surfaceSize?: readonly [number, number];
  /** From `surface.mapFixations`, to draw as dots. */
  fixations?: Events;
  /** The standard deviation of the smoothing, in the layout's units. Default: 1.5% of the surface's longer side. */
  sigma?: number;
}

const rules: Rules<SurfaceHeatmapOptions> = {
  ...figureRules,
  ...layoutRules,
  surfaceSize: surfaceSizeRule,
  fixations: rule(
    'events from surface.mapFixations',
    (value): value is Events => value instanceof Events && value.has(FIXATION_ON_SURFACE[0]),
  ),
  sigma: positiveNumber,
};

const CELLS = 240;
const LEVELS = 24;
/** The room that the axes, title and legend take. */
const [SIDES_PX, ENDS_PX] = [96, 122];

/** Draws where on a surface the wearer looked, as SVG, from gaze that `surface.mapGaze` gave. */
export async function surfaceHeatmap(
  mappedGaze: Stream,
  layout: LayoutInput | Layout,
  options?: SurfaceHeatmapOptions,
): Promise<string> {
  const checked = readOptions('plot.surfaceHeatmap', options, rules);
  const { coordinateSystem, surfaceSize, fixations, width = 960 } = checked;
  streamWith(mappedGaze, GAZE_ON_SURFACE, 'mappedGaze must come from surface.mapGaze');
  const read = await readLayout(layout, { coordinateSystem });
  const { left, right, top, bottom } = boundsOf(read, surfaceSize);
  const [low, size] = [Math.min(top, bottom), [right - left, Math.abs(bottom - top)]];
  const x = mappedGaze.numbers(GAZE_ON_SURFACE[0]).map((value) => value - left);
  const y = mappedGaze.numbers(GAZE_ON_SURFACE[1]).map((value) => value - low);
  const within = (u: number, v: number): boolean => u >= 0 && u < size[0] && v >= 0 && v < size[1];
  const inside = x.reduce((count, u, i) => count + Number(within(u, y[i])), 0);
  const step = Math.max(...size) / CELLS;
  const { values, columns, rows } = density({ x, y }, size, step, checked.sigma ?? 0.015 * Math.max(...size));
  const peak = values.reduce((a, b) => Math.max(a, b));
  const dots = Array.from(fixations?.numbers(FIXATION_ON_SURFACE[0]) ?? [], (u, i) => [
    u,
    fixations?.numbers(FIXATION_ON_SURFACE[1])[i] ?? NaN,
  ]);
  const height = ENDS_PX + Math.round((width - SIDES_PX) * Math.min(Math.max(size[1] / size[0], 0.2), 2));

  return drawFigure({ width, height, ...checked }, (Plot) => {
    const color = { type: 'linear', scheme: 'inferno', domain: [0, 1] } as const;
    const shade = Plot.scale({ color });
    const area = (share: number, label: string): LegendEntry => ({
      label,
      colour: shade.apply(share) as string,
      swatch: 'area',
    });
    const legend = [area(0.25, '25%'), area(0.5, '50%'), area(0.75, '75%'), area(0.97, 'peak density')];
    if (fixations) legend.push({ label: 'fixations', colour: COLOURS.sky, swatch: 'dot' });
    if (read.markers.length > 0) legend.push({ label: 'markers', colour: COLOURS.grey, swatch: 'line' });
    const grid = { width: columns, height: rows, x1: left, y1: low, x2: left + columns * step, y2: low + rows * step };
    const thresholds = Array.from({ length: LEVELS - 1 }, (_, level) => (level + 1) / LEVELS);
    return {
      title: `Gaze on the surface: ${inside} of ${mappedGaze.length} samples`,
      legend,
      x: { label: 'Surface x', domain: [left, right], tickFormat: String },
      y: { label: 'Surface y', domain: [bottom, top], tickFormat: String },
      color,
      marks: [
        Plot.frame({ fill: shade.apply(0) as string }),
        peak > 0
          ? Plot.contour(
              values.map((value) => value / peak),
              { ...grid, fill: Plot.identity, thresholds },
            )
          : null,
        ...read.markers.map(({ corners }) => Plot.line([...corners, corners[0]], { stroke: COLOURS.grey })),
        Plot.dot(
          dots.filter(([u, v]) => within(u - left, v - low)),
          { r: 2.6, fill: COLOURS.sky, stroke: COLOURS.ink, strokeWidth: 0.5 },
        ),
      ],
    };
  });
}
