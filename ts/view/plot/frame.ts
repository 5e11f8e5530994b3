import { CoordinateSystem } from '../../media/calibration/coordinate-system.js';
import type { Point } from '../../media/drawing/shapes.js';
import { readPicture, type PictureInput } from '../../media/picture/picture.js';
import { regionOf, roiRule, type Region, type Roi } from '../../media/picture/region.js';
import { Frame } from '../../media/video/read/frame.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import { COLOURS } from './figure.js';
import { figureRules, type FigureOptions } from './figure-options.js';
import { labelMark } from './labels.js';
import { drawOverPicture, edgesOf } from './picture-figure.js';
import { worldGrid, type GridLine } from './world-grid.js';

/** Options of `plot.frame`. */
export interface FramePlotOptions extends FigureOptions {
  /** An ROI to outline. */
  roi?: Roi;
}

const HALOED = { fill: 'white', stroke: 'black', strokeWidth: 3, strokeOpacity: 0.75 };

/** A frame on axes in pixels, as SVG. */
export async function frame(pixels: PictureInput, options?: FramePlotOptions): Promise<string> {
  const picture = readPicture(pixels, 'frame');
  const { roi, ...figure } = readOptions('plot.frame', options, { ...figureRules, roi: roiRule });
  const boxes = (roi ? [regionOf(roi, picture)] : []).map(({ left, top, right, bottom }) =>
    [left, top, right, bottom].map((edge) => edge - 0.5),
  );
  const title = pixels instanceof Frame ? `Frame ${pixels.index}, at ${pixels.time.toFixed(3)} s` : 'Frame';
  return drawOverPicture(picture, edgesOf(picture), title, figure, (Plot) => [
    Plot.rect(boxes, { x1: '0', y1: '1', x2: '2', y2: '3', stroke: 'red', strokeWidth: 2 }),
  ]);
}

/** The frame, and room for any of the points that lies outside it by less than its size. */
function extentWith(edges: Region, points: readonly Point[]): Region {
  const size = Math.max(edges.right, edges.bottom);
  const outside = ([x, y]: Point): number => Math.max(edges.left - x, x - edges.right, edges.top - y, y - edges.bottom);
  return points
    .filter((point) => outside(point) > 0 && outside(point) < size)
    .reduce(({ left, top, right, bottom }, [x, y]) => {
      const pad = size / 12;
      return {
        left: Math.min(left, x - pad),
        top: Math.min(top, y - pad),
        right: Math.max(right, x + pad),
        bottom: Math.max(bottom, y + pad),
      };
    }, edges);
}

/** A frame with its coordinate system, as SVG: a grid in world units, the markers' numbers and the origin. */
export async function coordinateSystem(
  pixels: PictureInput,
  system: CoordinateSystem,
  options?: FigureOptions,
): Promise<string> {
  if (!(system instanceof CoordinateSystem))
    throw invalidInput(`system must be a CoordinateSystem, not ${describeValue(system)}.`);
  const picture = system.checkFrame(pixels);
  const figure = readOptions('plot.coordinateSystem', options, figureRules);
  const { resolution, resolutionError, unit, markers, origin, otherOrigin } = system;
  const error = Number.isNaN(resolutionError) ? '' : ` ± ${((100 * resolutionError) / resolution).toFixed(2)}%`;
  const title = `Resolution: ${resolution.toPrecision(4)} ${unit}/px${error}`;
  const origins = otherOrigin ? [origin, otherOrigin] : [origin];
  const grid = worldGrid(system);
  const segment = {
    x1: ({ ends }: GridLine) => ends[0][0],
    y1: ({ ends }: GridLine) => ends[0][1],
    x2: ({ ends }: GridLine) => ends[1][0],
    y2: ({ ends }: GridLine) => ends[1][1],
  };
  // A label goes where its line meets the bottom or the left edge, unless the corner would crowd it.
  const labelled = (axis: GridLine['axis']): GridLine[] =>
    grid.filter(
      ({ axis: own, ends: [[x, y]] }) =>
        own === axis &&
        (axis === 'x'
          ? y > picture.height - 2 && x > 0.08 * picture.width && x < 0.96 * picture.width
          : x < 1 && y > 0.03 * picture.height && y < 0.95 * picture.height),
    );
  const gridLabel = { x: segment.x1, y: segment.y1, text: ({ value }: GridLine) => `${value} ${unit}`, ...HALOED };
  const names = [
    ...markers.map(([x, y], i) => ({ x, y, text: String(i) })),
    ...origins.map(([x, y], i) => ({ x, y, text: i === 0 ? 'origin' : 'other solution' })),
  ];

  return drawOverPicture(picture, extentWith(edgesOf(picture), origins), title, figure, (Plot) => [
    Plot.link(grid, { ...segment, stroke: 'black', strokeOpacity: 0.25, strokeWidth: 3 }),
    Plot.link(grid, { ...segment, stroke: 'white', strokeOpacity: 0.7, strokeWidth: 1 }),
    Plot.link(
      grid.filter(({ value }) => value === 0),
      { ...segment, stroke: COLOURS.orange, strokeWidth: 2 },
    ),
    Plot.text(labelled('x'), { ...gridLabel, dy: -11 }),
    Plot.text(labelled('y'), { ...gridLabel, dx: 5, textAnchor: 'start' }),
    Plot.dot([...markers], { symbol: 'plus', r: 5, stroke: COLOURS.sky, strokeWidth: 2 }),
    Plot.dot(origins, { r: 6, fill: (_, i) => (i === 0 ? COLOURS.orange : 'white'), stroke: 'black', clip: true }),
    labelMark(names, { light: true, beside: true, fontSize: 15 }),
  ]);
}
