import type { Markish } from '@observablehq/plot';
import { encodeImage } from '../../media/picture/image-file.js';
import type { Picture } from '../../media/picture/picture.js';
import type { Region } from '../../media/picture/region.js';
import { drawFigure, type PlotLibrary } from './figure.js';
import type { FigureOptions } from './figure-options.js';

const MARGINS = { left: 68, right: 28, top: 52, bottom: 50 };
const [MAX_WIDTH, MAX_HEIGHT, MIN_WIDTH] = [960, 800, 560];

/** The outer edges of a picture's pixels, whose centres lie on integers. */
export const edgesOf = ({ width, height }: Picture): Region => ({
  left: -0.5,
  top: -0.5,
  right: width - 0.5,
  bottom: height - 0.5,
});

function base64(bytes: Uint8Array): string {
  let binary = '';
  for (let i = 0; i < bytes.length; i += 8192) binary += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return btoa(binary);
}

/** Draws marks over a picture, on axes in pixels of equal scale that cover `extent`. */
export async function drawOverPicture(
  picture: Picture,
  extent: Region,
  title: string,
  options: FigureOptions,
  marks: (plot: PlotLibrary) => Markish[],
): Promise<string> {
  const href = `data:image/png;base64,${base64(await encodeImage(picture, 'png', {}))}`;
  const [spanX, spanY] = [extent.right - extent.left, extent.bottom - extent.top];
  const [aroundX, aroundY] = [MARGINS.left + MARGINS.right, MARGINS.top + MARGINS.bottom];
  const scale = Math.min(
    Math.max((options.width ?? MAX_WIDTH) - aroundX, 1) / spanX,
    Math.max((options.height ?? MAX_HEIGHT) - aroundY, 1) / spanY,
  );
  const {
    width = Math.max(Math.ceil(spanX * scale) + aroundX, MIN_WIDTH),
    height = Math.ceil(spanY * scale) + aroundY,
  } = options;
  const image: Markish = (_index, _scales, _values, _dimensions, { document }) => {
    const element = document.createElementNS('http://www.w3.org/2000/svg', 'image');
    const box = {
      x: MARGINS.left + (-0.5 - extent.left) * scale,
      y: MARGINS.top + (-0.5 - extent.top) * scale,
      width: picture.width * scale,
      height: picture.height * scale,
    };
    for (const [name, value] of Object.entries({ ...box, href })) element.setAttribute(name, String(value));
    return element;
  };
  return drawFigure({ ...options, width, height }, (Plot) => ({
    title,
    marginLeft: MARGINS.left,
    marginTop: MARGINS.top,
    marginRight: width - MARGINS.left - spanX * scale,
    marginBottom: height - MARGINS.top - spanY * scale,
    x: { label: 'x (px)', domain: [extent.left, extent.right], tickFormat: '~f', labelOffset: 40 },
    y: { label: 'y (px)', domain: [extent.bottom, extent.top], tickFormat: '~f' },
    marks: [image, ...marks(Plot)],
  }));
}
