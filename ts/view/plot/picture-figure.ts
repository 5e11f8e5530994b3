import type { Markish, RenderFunction } from '@observablehq/plot';
import { base64 } from '../../io/base64.js';
import { encodeImage } from '../../media/picture/image-file.js';
import type { Picture } from '../../media/picture/picture.js';
import type { Region } from '../../media/picture/region.js';
import { drawFigure, type PlotLibrary } from './figure.js';
import type { FigureOptions } from './figure-options.js';
import { element } from './svg.js';

/** The outer edges of a picture's pixels, whose centres lie on integers. */
export const edgesOf = ({ width, height }: Picture): Region => ({
  left: -0.5,
  top: -0.5,
  right: width - 0.5,
  bottom: height - 0.5,
});

/** A mark that stretches what `href` names between edges in the plot's coordinates. The scales need a stated domain. */
export function stretchedMark(tag: 'image' | 'use', href: string, edges: Region): RenderFunction {
  return (_index, scales, _values, _dimensions, { document }) => {
    const [x, right] = [edges.left, edges.right].map((edge) => Number(scales.x?.(edge)));
    const [y, bottom] = [edges.top, edges.bottom].map((edge) => Number(scales.y?.(edge)));
    return element(document, tag, { x, y, width: right - x, height: bottom - y, preserveAspectRatio: 'none', href });
  };
}

/** A picture as such a mark. */
export async function pictureMark(
  picture: Picture,
  edges: Region,
  format: 'png' | 'jpeg' = 'png',
): Promise<RenderFunction> {
  return stretchedMark('image', `data:image/${format};base64,${base64(await encodeImage(picture, format, {}))}`, edges);
}

/** Draws marks over a picture, on axes in pixels of equal scale that cover `extent`. */
export async function drawOverPicture(
  picture: Picture,
  extent: Region,
  title: string,
  options: FigureOptions,
  marks: (plot: PlotLibrary) => Markish[],
): Promise<string> {
  const image = await pictureMark(picture, edgesOf(picture));
  return drawFigure(options, (Plot) => ({
    title,
    aspect: (extent.bottom - extent.top) / (extent.right - extent.left),
    x: { label: 'x (px)', domain: [extent.left, extent.right], tickFormat: '~f' },
    y: { label: 'y (px)', domain: [extent.bottom, extent.top], tickFormat: '~f' },
    marks: [image, ...marks(Plot)],
  }));
}
