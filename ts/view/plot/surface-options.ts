// Apart from surface-figure.ts, so that the public types do not lead to Observable Plot's.
import type { Rules } from '../../runtime/options.js';
import { aoisRule, type AoiInput } from '../../tracking/eye/aoi/read.js';
import { extentRules, type ExtentOptions } from '../../tracking/surface/layout/bounds.js';
import type { PictureSource } from '../../tracking/surface/pictures.js';
import { figureRules, type FigureOptions } from './figure-options.js';

/** What every plot of a surface accepts. */
export interface SurfacePlotOptions extends FigureOptions, ExtentOptions {
  /** A picture that fills the surface: the one that was located, a screenshot, or the view from `surface.rectify`. */
  background?: PictureSource;
  /** Areas of interest to outline and name, in the surface's coordinates. */
  aois?: AoiInput;
}

export const surfacePlotRules: Rules<SurfacePlotOptions> = {
  ...figureRules,
  ...extentRules,
  background: (value) => value as PictureSource,
  aois: aoisRule,
};
