// Apart from figure.ts, so that the public types do not lead to Observable Plot's, which need d3's.
import { positiveInteger, text, type Rules } from '../../runtime/options.js';

/** What every plot accepts. */
export interface FigureOptions {
  /** In pixels. Default: 960. */
  width?: number;
  /** In pixels. Default: 600. */
  height?: number;
  /** Replaces the plot's own title. */
  title?: string;
}

export const figureRules: Rules<FigureOptions> = { width: positiveInteger, height: positiveInteger, title: text };
