import { resample } from '../../media/picture/resample.js';
import { shapesOf } from '../../tracking/eye/aoi/read.js';
import { boundsOf, type Bounds } from '../../tracking/surface/layout/bounds.js';
import { readLayout, type Layout } from '../../tracking/surface/layout/layout.js';
import type { LayoutInput } from '../../tracking/surface/layout/rows.js';
import { readPictureSource, type PictureSource } from '../../tracking/surface/pictures.js';
import { areaMarks } from './areas.js';
import { COLOURS, type Figure, type PlotLibrary } from './figure.js';
import type { Label } from './labels.js';
import { pictureMark } from './picture-figure.js';
import type { SurfacePlotOptions } from './surface-options.js';

/** What the plots of a surface share. */
export interface SurfaceFigure {
  readonly bounds: Bounds;
  /** Whether a point lies on the surface. */
  readonly holds: (x: number, y: number) => boolean;
  /** Puts a plot's own marks over the background and under the areas. `blank` fills a surface that has no picture. */
  readonly around: (Plot: PlotLibrary, blank: string, own: Figure, labels?: readonly Label[]) => Figure;
}

/** Enough for the width of a page at 300 dots an inch. */
const MAX_BACKGROUND_SIDE = 2400;

async function backgroundMark(source: PictureSource, bounds: Bounds): ReturnType<typeof pictureMark> {
  const picture = await readPictureSource(source, 'background');
  const shrink = MAX_BACKGROUND_SIDE / Math.max(picture.width, picture.height);
  const size = { width: Math.ceil(picture.width * shrink), height: Math.ceil(picture.height * shrink) };
  return pictureMark(shrink < 1 ? await resample(picture, size) : picture, bounds, 'jpeg');
}

export async function surfaceFigure(layout: LayoutInput | Layout, options: SurfacePlotOptions): Promise<SurfaceFigure> {
  const { coordinateSystem, surface, surfaceSize, background, aois } = options;
  const read = await readLayout(layout, { coordinateSystem, surface });
  const bounds = boundsOf(read, surfaceSize);
  const { left, right, top, bottom } = bounds;
  const image = background === undefined ? undefined : await backgroundMark(background, bounds);
  // A picture shows the markers itself.
  const markers = image ? [] : read.markers;
  return {
    bounds,
    holds: (x, y) => x >= left && x < right && y >= Math.min(top, bottom) && y < Math.max(top, bottom),
    around: (Plot, blank, { legend = [], marks = [], ...own }, labels) => ({
      ...own,
      legend: markers.length > 0 ? [...legend, { label: 'markers', colour: COLOURS.grey, swatch: 'line' }] : legend,
      aspect: Math.min(Math.max(Math.abs(bottom - top) / (right - left), 0.2), 2),
      x: { label: 'Surface x', domain: [left, right], tickFormat: String },
      y: { label: 'Surface y', domain: [bottom, top], tickFormat: String },
      marks: [
        image ?? Plot.frame({ fill: blank }),
        ...marks,
        ...markers.map(({ corners }) => Plot.line([...corners, corners[0]], { stroke: COLOURS.grey })),
        ...areaMarks(Plot, shapesOf(aois), top > bottom, labels),
      ],
    }),
  };
}
