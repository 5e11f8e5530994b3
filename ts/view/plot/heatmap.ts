import type { Markish } from '@observablehq/plot';
import type { Aoi } from '../../tracking/eye/aoi/shapes.js';
import type { Bounds } from '../../tracking/surface/layout/bounds.js';
import { areaMarks } from './areas.js';
import type { Grid } from './density.js';
import { COLOURS, type Figure, type LegendEntry, type PlotLibrary } from './figure.js';

export const COLOR_SCHEMES = ['inferno', 'magma', 'plasma', 'viridis', 'cividis', 'turbo'] as const;

/** A density over a plane, and what is drawn with it. */
export interface Heatmap {
  readonly bounds: Bounds;
  /** Its cells begin at the least x and y of the bounds. Without it, there is only the rest. */
  readonly grid?: Grid;
  /** The width and height of a cell. */
  readonly cell: readonly [number, number];
  /** What the legend calls the highest density. */
  readonly peakLabel: string;
  readonly scheme?: (typeof COLOR_SCHEMES)[number];
  readonly levels?: number;
  /** A picture, over which the density is translucent. */
  readonly background?: Markish;
  /** Drawn over the density and below the areas. */
  readonly marks?: readonly Markish[];
  readonly aois?: readonly Aoi[];
}

const OPACITY_OVER_PICTURE = 0.72;

/** All of a heatmap's figure but its title and the names of its axes. */
export function heatmapFigure(
  Plot: PlotLibrary,
  heatmap: Heatmap,
): Required<Pick<Figure, 'legend' | 'color' | 'marks' | 'x' | 'y'>> {
  const { bounds, grid, cell, peakLabel, scheme = 'inferno', levels = 32, background, marks = [], aois } = heatmap;
  const { left, right, top, bottom } = bounds;
  // The darkest colours would pass for a shadow on a picture.
  const color = { type: 'linear', scheme, domain: [0, 1], range: [background ? 0.25 : 0, 1] } as const;
  const shade = (share: number): string => Plot.scale({ color }).apply(share) as string;
  const peak = grid?.values.reduce((a, b) => Math.max(a, b)) ?? 0;
  const low = Math.min(top, bottom);
  const contours = ({ values, columns, rows }: Grid): Markish =>
    Plot.contour(
      values.map((value) => value / peak),
      {
        width: columns,
        height: rows,
        x1: left,
        y1: low,
        x2: left + columns * cell[0],
        y2: low + rows * cell[1],
        fill: Plot.identity,
        opacity: background ? OPACITY_OVER_PICTURE : undefined,
        thresholds: Array.from({ length: levels - 1 }, (_, level) => (level + 1) / levels),
      },
    );
  return {
    legend: (grid ? [0.25, 0.5, 0.75, 1] : []).map((share): LegendEntry => ({
      label: share < 1 ? `${100 * share}%` : peakLabel,
      colour: shade(Math.min(share, 0.97)),
      swatch: 'area',
    })),
    x: { domain: [left, right], tickFormat: '~f' },
    y: { domain: [bottom, top], tickFormat: '~f' },
    color,
    marks: [
      background,
      Plot.frame({ fill: grid && !background ? shade(0) : 'none', stroke: COLOURS.grey }),
      grid && peak > 0 ? contours(grid) : null,
      ...marks,
      ...areaMarks(Plot, aois, top > bottom),
    ],
  };
}
