import { readOptions } from '../../../runtime/options.js';
import { figureRules, type FigureOptions } from '../../../view/plot/figure-options.js';
import { MM_PER_INCH } from '../../../view/plot/figure-size.js';
import { pngRules, toPng } from '../../../view/plot/save.js';
import { checkedAsUsage, UsageError, type Arguments, type Flag } from './arguments.js';

export const PLOT_FORMATS = ['png', 'svg', 'none'] as const;

/** The flags of every command that plots. */
export const PLOT_FLAGS: Readonly<Record<string, Flag>> = {
  plots: { value: PLOT_FORMATS.join('|'), help: 'The format of the plots (default png)' },
  'plot-size': { value: 'W[,H][mm]', help: 'Their size in pixels, or in mm, cm or in, such as 85mm or 170,90mm' },
  dpi: { value: 'N', help: 'The resolution of PNG plots (default 96, or 300 for a size in mm)' },
  'font-size': { value: 'PT', help: 'The size of their labels (default 9.75, or 8 for a size in mm)' },
  title: { value: 'TEXT', help: "Replaces each plot's own title" },
  'no-title': { help: 'Leave the titles out' },
};

export interface PlotSettings {
  readonly format: (typeof PLOT_FORMATS)[number];
  /** To pass to each function that plots. */
  readonly figure: FigureOptions;
  readonly dpi: number | undefined;
}

const MM_PER_UNIT: Partial<Record<string, number>> = { mm: 1, cm: 10, in: MM_PER_INCH };
const SIZE = /^(\d+(?:\.\d+)?)(px|mm|cm|in)?(?:[,x×](\d+(?:\.\d+)?)(px|mm|cm|in)?)?$/;

function sizeOf(words: string | undefined): FigureOptions {
  if (words === undefined) return {};
  const parts: (string | undefined)[] = SIZE.exec(words.toLowerCase().replaceAll(' ', '')) ?? [];
  const [, width, widthUnit, height, unit = widthUnit ?? 'px'] = parts;
  if (width === undefined || (widthUnit ?? unit) !== unit)
    throw new UsageError(`--plot-size must be like 1200,800 or 85mm or 170,90mm, not "${words}".`);
  const mm = MM_PER_UNIT[unit];
  const length = (digits: string | undefined): number | undefined =>
    digits === undefined ? undefined : Number(digits) * (mm ?? 1);
  return mm ? { widthMm: length(width), heightMm: length(height) } : { width: length(width), height: length(height) };
}

export function plotSettings(args: Arguments): PlotSettings {
  const format = args.choice('plots', PLOT_FORMATS) ?? 'png';
  if (args.has('title') && args.has('no-title')) throw new UsageError('Give --title or --no-title, not both.');
  if (args.has('dpi') && format !== 'png') throw new UsageError('--dpi is for --plots png.');
  const figure = {
    ...sizeOf(args.text('plot-size')),
    fontSizePt: args.number('font-size'),
    title: args.has('no-title') ? '' : args.text('title'),
  };
  return checkedAsUsage(() => ({
    format,
    figure: readOptions<FigureOptions>('The command', figure, figureRules),
    dpi: args.has('dpi') ? pngRules.dpi(args.number('dpi'), '--dpi') : undefined,
  }));
}

/** What to write for a plot, in a file whose ending is the settings' `format`. */
export async function plotFile(svg: string, { format, dpi }: PlotSettings): Promise<string | Uint8Array> {
  return format === 'png' ? toPng(svg, { dpi }) : svg;
}
