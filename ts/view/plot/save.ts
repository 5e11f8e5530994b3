import { platform } from '#platform';
import { crc32 } from '../../io/crc32.js';
import { outputPath, saveRules, writeFile, type SaveOptions } from '../../io/output.js';
import { invalidInput, messageOf, PhysiolensError } from '../../runtime/errors.js';
import { numberWhere, readOptions, text, type Rules } from '../../runtime/options.js';
import { MM_PER_INCH, PX_PER_INCH } from './figure-size.js';

export interface PngOptions {
  /** PNG pixels for each pixel of the plot. Default: 1. */
  scale?: number;
  /**
   * Dots per inch, in place of `scale`. The file states them, so that it prints at the plot's size. A plot in pixels
   * has 96 to the inch. Default: 300 for a plot with a size in millimetres.
   */
  dpi?: number;
}

export const pngRules: Rules<PngOptions> = {
  scale: numberWhere('a number above 0, up to 10', (n) => n > 0 && n <= 10),
  dpi: numberWhere('a number from 24 to 1200', (n) => n >= 24 && n <= 1200),
};

const PRINT_DPI = 300;
const MAX_PIXELS = 2 ** 27;
/** The signature and the chunk IHDR. */
const PNG_HEADER_BYTES = 33;
const OPENING_TAG = /^<svg [^>]*>/;
const SIDE = / (width|height)="([\d.]+)(mm)?"/g;

/** Adds the chunk pHYs, which holds the pixels in a metre. */
function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  const perMetre = Math.round((1000 * dpi) / MM_PER_INCH);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode('pHYs'), 4);
  view.setUint32(8, perMetre);
  view.setUint32(12, perMetre);
  view.setUint8(16, 1);
  view.setUint32(17, crc32(chunk.subarray(4, 17)));
  const joined = new Uint8Array(png.length + chunk.length);
  joined.set(png.subarray(0, PNG_HEADER_BYTES));
  joined.set(chunk, PNG_HEADER_BYTES);
  joined.set(png.subarray(PNG_HEADER_BYTES), PNG_HEADER_BYTES + chunk.length);
  return joined;
}

/** The renderer rounds a size to whole pixels before it scales, so a figure gets its size in dots beforehand. */
function renderAt(svg: string, dpi: number): Promise<Uint8Array> {
  const opening = OPENING_TAG.exec(svg)?.[0] ?? '';
  const dots = (length: string, unit?: string): number =>
    Math.round((Number(length) * dpi) / (unit ? MM_PER_INCH : PX_PER_INCH));
  const sides = Array.from(opening.matchAll(SIDE), ([, , length, unit]) => dots(length, unit));
  if (sides.length !== 2 || !opening.includes(' viewBox=')) return platform.svgToPng(svg, dpi / PX_PER_INCH);
  if (sides[0] * sides[1] > MAX_PIXELS)
    throw new PhysiolensError('LIMIT_EXCEEDED', `The PNG would be ${sides.join('×')}. Lower the dpi, or save an SVG.`);
  const resized = opening.replace(
    SIDE,
    (_, side: string, length: string, unit?: string) => ` ${side}="${dots(length, unit)}"`,
  );
  return platform.svgToPng(resized + svg.slice(opening.length), 1);
}

/** Turns a plot's SVG into a PNG. Needs Node. */
export async function toPng(svg: string, options?: PngOptions): Promise<Uint8Array> {
  const { scale, dpi: asked } = readOptions('plot.toPng', options, pngRules);
  if (scale !== undefined && asked !== undefined) throw invalidInput('Give scale or dpi, not both.');
  const opening = OPENING_TAG.exec(text(svg, 'svg'))?.[0] ?? '';
  const printed = opening.includes('class="plot') && / width="[\d.]+mm"/.test(opening);
  const dpi = asked ?? (printed && scale === undefined ? PRINT_DPI : undefined);
  try {
    return dpi === undefined ? await platform.svgToPng(svg, scale ?? 1) : withResolution(await renderAt(svg, dpi), dpi);
  } catch (cause) {
    if (cause instanceof PhysiolensError) throw cause;
    throw new PhysiolensError('INVALID_INPUT', `Could not draw the SVG: ${messageOf(cause)}.`, { cause });
  }
}

/** Writes a plot as SVG or PNG, according to the path's ending. Needs Node. */
export async function save(svg: string, path: string | URL, options?: SaveOptions & PngOptions): Promise<void> {
  const { overwrite, ...png } = readOptions('plot.save', options, { ...saveRules, ...pngRules });
  const target = outputPath(path);
  if (!/\.(svg|png)$/i.test(target)) throw invalidInput(`${target} must end in .svg or .png.`);
  await writeFile(target, /\.png$/i.test(target) ? await toPng(svg, png) : text(svg, 'svg'), { overwrite });
}
