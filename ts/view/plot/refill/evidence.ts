import { traceRule, type CrtResult, type Rejection } from '../../../crt/fit/result.js';
import type { Source } from '../../../io/source.js';
import { Clip } from '../../../media/video/clip.js';
import { open } from '../../../media/video/open.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { positiveNumber, readOptions, text, type Rules } from '../../../runtime/options.js';
import { crtFit } from '../crt.js';
import { COLOURS } from '../figure.js';
import { figureRules, type FigureOptions } from '../figure-options.js';
import { askedSize, sizeAttributes } from '../figure-size.js';
import { escapeXml, SVG } from '../svg.js';
import { FONT_SIZE } from '../text-size.js';
import { paragraphs, sideBySide, stacked, svgBlock, type Block } from './blocks.js';
import { keyFrames } from './key-frames.js';
import { refusedRefill, tracesFigure } from './traces.js';

/** Options of `plot.crtEvidence`. Its height is what its parts need. */
export interface EvidenceOptions extends Omit<FigureOptions, 'height' | 'heightMm'> {
  /** The video that was measured, for its frames. A clip that is already open is left open. Default: no frames. */
  video?: Source | Clip;
  /** As it was given for the measurement. */
  rescaleFactor?: number;
  /** Why the measurement was refused, where its error is not at hand. */
  refusal?: string;
}

const { width: widthRule, widthMm, fontSizePt, title: titleRule } = figureRules;
const rules: Rules<EvidenceOptions> = {
  width: widthRule,
  widthMm,
  fontSizePt,
  title: titleRule,
  video: (value) => value as Source | Clip,
  rescaleFactor: positiveNumber,
  refusal: text,
};

const WIDTH = 1100;
const EDGE = 20;
/** In a narrower picture the two plots go one above the other. */
const TWO_PLOTS_FROM = 800;
const PLOT_HEIGHT = 360;
const seconds = (value: number): string => `${value.toFixed(2)} s`;

function headline(measured: CrtResult | Rejection): string {
  if (!('pCRT' in measured)) return 'No result';
  return `pCRT ${seconds(measured.pCRT)} (95% interval ${measured.interval.map((end) => end.toFixed(2)).join('–')} s)`;
}

function facts(measured: CrtResult | Rejection): string {
  const { roi, press, raw } = measured;
  const result = 'pCRT' in measured ? measured : undefined;
  const sentences = [
    result && `${result.method === 'stable' ? 'Stable' : "pyCRT's"} method, channel ${result.channel.toUpperCase()}.`,
    roi && `ROI ${[roi].flat().join(', ')}, ${raw ? 'corrected' : 'not corrected'} for motion and light.`,
    typeof result?.pressDuration === 'number' && `Pressed for ${seconds(result.pressDuration)}.`,
    press && `Released at ${seconds(press.releaseTime)}.`,
    typeof result?.recoveryTime === 'number' && `90% recovered after ${seconds(result.recoveryTime)}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

async function plots(measured: CrtResult | Rejection, width: number): Promise<Block> {
  const beside = width >= TWO_PLOTS_FROM;
  const size = { width: Math.floor(beside ? width / 2 : width), height: PLOT_HEIGHT };
  const refill =
    'pCRT' in measured ? crtFit(measured, { ...size, title: 'The refill and its fit' }) : refusedRefill(measured, size);
  const drawn = (await Promise.all([tracesFigure(measured, size), refill])).map((svg) =>
    svgBlock(svg, EDGE / 2, size.height),
  );
  return beside ? sideBySide(drawn, size.width) : stacked(drawn, 0);
}

async function framesOf(measured: CrtResult | Rejection, { video, rescaleFactor }: EvidenceOptions, width: number) {
  if (video === undefined) return [];
  const clip = video instanceof Clip ? video : await open(video);
  try {
    return [await keyFrames(measured, clip, { left: EDGE, width: width - 2 * EDGE, rescaleFactor })];
  } finally {
    if (clip !== video) await clip.close();
  }
}

/**
 * One picture of all that a measurement rests on, as SVG: frames before, during and after the press with the ROI and the
 * reference skin, the raw and corrected traces, the fit, and the warnings. It takes a result, or the `FIT_REJECTED`
 * error of a refusal, or that error's `details`.
 */
export async function crtEvidence(
  outcome: CrtResult | Rejection | PhysiolensError,
  options?: EvidenceOptions,
): Promise<string> {
  const checked = readOptions('plot.crtEvidence', options, rules);
  const isError = outcome instanceof PhysiolensError;
  const measured = traceRule(isError ? outcome.details : outcome, 'outcome') as CrtResult | Rejection;
  const { refusal = isError ? outcome.message : '', title = headline(measured) } = checked;
  const asked = askedSize(checked);
  const width = asked.width ?? WIDTH;
  const column = { left: EDGE, width: width - 2 * EDGE };
  const { warnings = [] } = measured as Partial<Rejection>;
  const doubts = warnings.filter(({ message }) => !refusal.includes(message));
  const page = stacked(
    [
      paragraphs([title], { ...column, fontSize: 20 }),
      paragraphs([refusal], { ...column, colour: COLOURS.vermilion }),
      paragraphs([facts(measured)], column),
      ...(await framesOf(measured, checked, width)),
      await plots(measured, width - EDGE / 2),
      paragraphs(
        doubts.map(({ code, message }) => `${code}: ${message}`),
        { ...column, colour: COLOURS.vermilion },
      ),
      paragraphs(warnings.length === 0 && 'pCRT' in measured ? ['No warnings.'] : [], column),
    ],
    8,
  );
  const height = Math.ceil(page.height + 2 * EDGE);
  const attributes = {
    xmlns: SVG,
    class: 'plot-evidence',
    role: 'img',
    'aria-label': title || headline(measured),
    fill: COLOURS.ink,
    'font-size': FONT_SIZE,
    'font-family': 'DejaVu Sans, system-ui, sans-serif',
    ...sizeAttributes(asked, width, height),
  };
  const opening = Object.entries(attributes).map(([name, value]) => `${name}="${escapeXml(String(value))}"`);
  return `<svg ${opening.join(' ')}><rect width="${width}" height="${height}" fill="white"/>${page.draw(0, EDGE)}</svg>`;
}
