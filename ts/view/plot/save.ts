import { platform } from '#platform';
import { outputPath, saveRules, writeFile, type SaveOptions } from '../../io/output.js';
import { invalidInput, messageOf, PhysiolensError } from '../../runtime/errors.js';
import { numberWhere, readOptions, text, type Rules } from '../../runtime/options.js';

export interface PngOptions {
  /** PNG pixels for each pixel of the plot. Default: 1. */
  scale?: number;
}

const pngRules: Rules<PngOptions> = { scale: numberWhere('a number above 0, up to 10', (n) => n > 0 && n <= 10) };

/** Turns a plot's SVG into a PNG. Needs Node. */
export async function toPng(svg: string, options?: PngOptions): Promise<Uint8Array> {
  const { scale = 1 } = readOptions('plot.toPng', options, pngRules);
  try {
    return await platform.svgToPng(text(svg, 'svg'), scale);
  } catch (cause) {
    if (cause instanceof PhysiolensError) throw cause;
    throw new PhysiolensError('INVALID_INPUT', `Could not draw the SVG: ${messageOf(cause)}.`, { cause });
  }
}

/** Writes a plot as SVG or PNG, according to the path's ending. Needs Node. */
export async function save(svg: string, path: string | URL, options?: SaveOptions & PngOptions): Promise<void> {
  const { scale, overwrite } = readOptions('plot.save', options, { ...saveRules, ...pngRules });
  const target = outputPath(path);
  if (!/\.(svg|png)$/i.test(target)) throw invalidInput(`${target} must end in .svg or .png.`);
  await writeFile(target, /\.png$/i.test(target) ? await toPng(svg, { scale }) : text(svg, 'svg'), { overwrite });
}
