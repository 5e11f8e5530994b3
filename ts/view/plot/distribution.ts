import type { Points } from '../../numeric/camera-model.js';
import { describeValue, invalidInput, PhysiolensError } from '../../runtime/errors.js';
import {
  boolean,
  isRecord,
  nested,
  numberWhere,
  oneOf,
  positiveNumber,
  readOptions,
  rule,
  type Rules,
} from '../../runtime/options.js';
import { GAZE, NEON_SCENE } from '../../table/gaze-angles.js';
import { Events, Stream } from '../../table/index.js';
import { recordingParts } from '../../table/parts.js';
import { aoisRule, shapesOf, type AoiInput } from '../../tracking/eye/aoi/read.js';
import { lookingSamples, validityRules } from '../../tracking/eye/stream-input.js';
import { FIXATION } from '../../tracking/recording/model/cloud-columns.js';
import { specificationOf } from '../../tracking/recording/model/info.js';
import { Recording } from '../../tracking/recording/model/recording.js';
import { density } from './density.js';
import { COLOURS, drawFigure } from './figure.js';
import { figureRules, type FigureOptions } from './figure-options.js';
import { COLOR_SCHEMES, heatmapFigure } from './heatmap.js';

/** Tables to draw in place of a whole recording, such as cropped ones. */
export interface GazeTables {
  gaze?: Stream;
  fixations?: Events;
  /** Default: those of the gaze's column `blink id`. */
  blinks?: Events;
}

export interface DistributionOptions extends FigureOptions {
  /** What the heatmap counts. Default: `'gaze'`, where there is any. */
  heatmap?: 'gaze' | 'fixations' | 'none';
  /** What the dots show. Default: `'fixations'`, where there are any. */
  scatter?: 'gaze' | 'fixations' | 'none';
  /** The side of the heatmap's cells in scene pixels. Default: 10. */
  stepPx?: number;
  /** The standard deviation of its smoothing. Default: 20. */
  sigmaPx?: number;
  /** The scene picture's width and height. Default: that of the gaze's camera or recording, or else Neon's. */
  sceneSize?: readonly [number, number];
  /** Default: `'inferno'`. */
  colorScheme?: 'inferno' | 'magma' | 'plasma' | 'viridis' | 'cividis' | 'turbo';
  /** Areas of interest to outline, in scene pixels. */
  aois?: AoiInput;
  /** Also count gaze in blinks, and while the tracker was not worn. Default: false. */
  includeBlinks?: boolean;
}

const isSize = (value: unknown): value is [number, number] =>
  Array.isArray(value) && value.length === 2 && value.every((n) => Number.isFinite(n) && n > 0);

const layer = oneOf('gaze', 'fixations', 'none');
const rules: Rules<DistributionOptions> = {
  ...figureRules,
  heatmap: layer,
  scatter: layer,
  stepPx: positiveNumber,
  sigmaPx: numberWhere('a number, 0 or more', (px) => px >= 0 && px < Infinity),
  sceneSize: rule('[width, height]', isSize),
  colorScheme: oneOf(...COLOR_SCHEMES),
  aois: aoisRule,
  includeBlinks: boolean,
};
const tablesRule = nested<GazeTables>({
  gaze: rule('a stream', (value) => value instanceof Stream),
  fixations: rule('events', (value) => value instanceof Events),
  blinks: validityRules.blinks,
});

const MAX_CELLS = 2 ** 20;
const MAX_DOTS = 5000;

async function tablesOf(source: Recording | GazeTables, layers: readonly (string | undefined)[]): Promise<GazeTables> {
  if (!(source instanceof Recording)) {
    if (isRecord(source) && Object.getPrototypeOf(source) === Object.prototype) return tablesRule(source, 'The source');
    throw invalidInput(`plot.distribution needs a recording or { gaze, fixations }, not ${describeValue(source)}.`);
  }
  const wanted = (name: 'gaze' | 'fixations'): boolean =>
    layers.includes(name) || (layers.includes(undefined) && source.has(name));
  return {
    gaze: wanted('gaze') ? await source.gaze() : undefined,
    fixations: wanted('fixations') ? await source.fixations() : undefined,
    blinks: wanted('gaze') && source.has('blinks') ? await source.blinks() : undefined,
  };
}

function pointsOf(tables: GazeTables, name: 'gaze' | 'fixations' | 'none'): Points | undefined {
  if (name === 'none') return undefined;
  const [table, [x, y]] = [tables[name], name === 'gaze' ? GAZE : FIXATION];
  if (!table) throw new PhysiolensError('NOT_FOUND', `There is no ${name} table to draw.`);
  return { x: table.numbers(x), y: table.numbers(y) };
}

/** The points within the picture; of very many, the first in each cell of a grid, which keeps every outlier. */
function dotsOf({ x, y }: Points, [width, height]: readonly number[]): number[][] {
  const cell = x.length > MAX_DOTS ? Math.sqrt((width * height) / (4 * MAX_DOTS)) : 0;
  const dots = new Map<number, number[]>();
  for (let i = 0; i < x.length; i++) {
    const key = cell > 0 ? Math.floor(x[i] / cell) + 2 ** 20 * Math.floor(y[i] / cell) : i;
    if (x[i] >= 0 && x[i] <= width && y[i] >= 0 && y[i] <= height && !dots.has(key)) dots.set(key, [x[i], y[i]]);
  }
  return [...dots.values()];
}

/** What is drawn, of how much, and of how many recordings. */
function titleOf(all: GazeTables, drawn: GazeTables, subject: 'gaze' | 'fixations'): string {
  const [given, kept] = [all[subject], drawn[subject]];
  const count =
    given && kept && kept.length < given.length
      ? `: ${kept.length} of ${given.length} samples, without blinks and time not worn`
      : '';
  const parts = given ? recordingParts(given).length : 1;
  return `Distribution of ${subject}${parts > 1 ? ` in ${parts} recordings or sections` : ''}${count}`;
}

/** Draws where in the scene camera's picture the wearer looked, as SVG: a smoothed heatmap with dots over it. */
export async function distribution(source: Recording | GazeTables, options?: DistributionOptions): Promise<string> {
  const checked = readOptions('plot.distribution', options, rules);
  const all = await tablesOf(source, [checked.heatmap, checked.scatter]);
  const looking = all.gaze && !checked.includeBlinks ? lookingSamples(all.gaze, all.blinks) : undefined;
  const tables = { ...all, gaze: looking ? all.gaze?.filter((row) => looking[row] === 1) : all.gaze };
  const { heatmap = tables.gaze ? 'gaze' : 'fixations', scatter = tables.fixations ? 'fixations' : 'none' } = checked;
  const { stepPx = 10, sigmaPx = 20, colorScheme } = checked;
  const nominal = source instanceof Recording ? specificationOf(source.device) : NEON_SCENE;
  const stated = tables.gaze?.metadata.sceneSize;
  const size = checked.sceneSize ??
    (isSize(stated) ? stated : undefined) ?? [
      tables.gaze?.camera?.width ?? nominal.width,
      tables.gaze?.camera?.height ?? nominal.height,
    ];
  if ((size[0] * size[1]) / stepPx ** 2 > MAX_CELLS)
    throw invalidInput(`A stepPx of ${stepPx} makes more than ${MAX_CELLS} cells.`);
  const [counted, scattered] = [pointsOf(tables, heatmap), pointsOf(tables, scatter)];
  const grid = counted && density(counted, size, stepPx, sigmaPx);
  const dot = grid ? COLOURS.sky : COLOURS.blue;
  const style = scatter === 'gaze' ? { r: 1.2 } : { r: 2.6, stroke: COLOURS.ink, strokeWidth: 0.5 };
  const subject = heatmap === 'fixations' || (heatmap === 'none' && scatter === 'fixations') ? 'fixations' : 'gaze';

  return drawFigure(checked, (Plot) => {
    const figure = heatmapFigure(Plot, {
      bounds: { left: 0, top: 0, right: size[0], bottom: size[1] },
      grid,
      cell: [stepPx, stepPx],
      peakLabel: `peak density of ${heatmap}`,
      scheme: colorScheme,
      marks: [scattered && Plot.dot(dotsOf(scattered, size), { ...style, fill: dot, fillOpacity: 0.85 })],
      aois: shapesOf(checked.aois),
    });
    return {
      ...figure,
      title: titleOf(all, tables, subject),
      legend: [...figure.legend, ...(scattered ? [{ label: scatter, colour: dot, swatch: 'dot' as const }] : [])],
      width: 900,
      aspect: size[1] / size[0],
      x: { ...figure.x, label: 'Scene x [px]' },
      y: { ...figure.y, label: 'Scene y [px]' },
    };
  });
}
