// Apart from figure.ts, so that the public types do not lead to Observable Plot's, which need d3's.
import { numberWhere, positiveInteger, text, type Rules } from '../../runtime/options.js';

/** What every plot accepts. */
export interface FigureOptions {
  /** In pixels. Default: 960, or what suits the plot. */
  width?: number;
  /** In pixels. Default: 600, or what suits the plot. */
  height?: number;
  /** The printed width in millimetres, in place of `width`, such as 85 for one column of a journal. */
  widthMm?: number;
  /** The printed height in millimetres, in place of `height`. Default: what keeps the shape of the plot. */
  heightMm?: number;
  /** The size of the labels in points. Margins and lines scale with it. Default: 9.75, or 8 with `widthMm`. */
  fontSizePt?: number;
  /** Replaces the plot's own title. An empty one leaves the title out. */
  title?: string;
}

const millimetres = numberWhere('a number of millimetres from 10 to 2000', (mm) => mm >= 10 && mm <= 2000);

export const figureRules: Rules<FigureOptions> = {
  width: positiveInteger,
  height: positiveInteger,
  widthMm: millimetres,
  heightMm: millimetres,
  fontSizePt: numberWhere('a number of points from 3 to 72', (points) => points >= 3 && points <= 72),
  title: text,
};
