// Whether a camera's picture is fit for a measurement, judged before one begins.
import { gridOver, probeChannel } from '../../media/picture/cell-means.js';
import type { Picture } from '../../media/picture/picture.js';
import { regionOf, type Region } from '../../media/picture/region.js';
import { nanMean } from '../../numeric/statistics.js';
import { shiftBetween } from '../scene/grid-shift.js';

export interface Readiness {
  readonly light: 'dark' | 'bright' | 'changing' | 'good';
  readonly isSteady: boolean;
}

/** A blanch is a few percent of the level, which below this is lost in the rounding. */
const LEAST_LEVEL = 50;
const MOST_CLIPPED = 0.02;
/** As large as a weak refill. */
const MOST_CHANGE = 0.02;
const CELLS_ACROSS = 64;
/** Cells that change by this share, beyond what all do, have moved further than the search for a shift reaches. */
const MOST_RESIDUE = 0.04;

/** Takes a picture about twice a second, and compares each with the one before. */
export class ReadinessWatch {
  #before: Float32Array | undefined;

  /** `skin` is the region, in whole pixels, in which the light is judged. */
  async add(picture: Picture, skin: Region): Promise<Readiness> {
    const grid = gridOver(regionOf('all', picture), CELLS_ACROSS);
    const [cells, [level], clipped] = await probeChannel(
      picture,
      'g',
      (probe) =>
        [
          probe.cellMeans(grid),
          probe.cellMeans({ region: skin, columns: 1, rows: 1 }),
          probe.clippedShare(skin),
        ] as const,
    );
    const before = this.#before?.length === cells.length ? this.#before : cells;
    this.#before = cells;
    const [now, then] = [cells, before].map((levels) => nanMean(Float64Array.from(levels)) + 1);
    const residue = nanMean(Float64Array.from(cells, (cell, i) => Math.abs(cell / now - before[i] / then)));
    const isSteady = residue < MOST_RESIDUE && shiftBetween(before, cells, grid.columns, grid.rows) === 0;
    if (level < LEAST_LEVEL) return { light: 'dark', isSteady };
    if (clipped > MOST_CLIPPED) return { light: 'bright', isSteady };
    return { light: Math.abs(now / then - 1) > MOST_CHANGE ? 'changing' : 'good', isSteady };
  }
}
