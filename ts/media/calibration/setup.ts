import { invalidInput, type Warning } from '../../runtime/errors.js';
import { text, type Rules } from '../../runtime/options.js';
import { listOf } from '../../runtime/structure-rules.js';
import type { Point } from '../drawing/shapes.js';
import { readPicture, type PictureInput } from '../picture/picture.js';
import { pointRule, type CoordinateSystemData } from './coordinate-system.js';
import { locateMarkers, markerRules, type FindMarkersOptions } from './markers.js';

/** What `fromDistances` and `fromPositions` share. */
export interface CalibrationOptions extends FindMarkersOptions {
  /** The markers' centres in pixels, in your own order, in place of detecting them. */
  markers?: readonly Point[];
  /** The name of the unit that the lengths are in, for plots. Default: `'m'`. */
  unit?: string;
}

export const calibrationRules: Rules<CalibrationOptions> = { ...markerRules, markers: listOf(pointRule), unit: text };

type Setup = Pick<CoordinateSystemData, 'formatVersion' | 'width' | 'height' | 'unit' | 'markers'> & {
  warnings: Warning[];
};

/** Whether a miss in pixels is more than a tape and a detector explain over a length in pixels: 1%, plus a pixel. */
export const disagrees = (miss: number, length: number): boolean => miss > 0.01 * length + 1;

/** What every way of calibrating starts from: the markers, as given or as found. */
export async function startCalibration(
  frame: PictureInput,
  options: CalibrationOptions,
  markerCount?: number,
): Promise<Setup> {
  const picture = readPicture(frame, 'frame');
  const common = { formatVersion: 1, width: picture.width, height: picture.height, unit: options.unit ?? 'm' } as const;
  if (options.markers) {
    const stray = Object.keys(markerRules).find((name) => name in options);
    if (stray) throw invalidInput(`${stray} is for detecting markers, but markers are given.`);
    return { ...common, markers: options.markers, warnings: [] };
  }
  const { markers, warnings } = await locateMarkers(picture, { markerCount, ...options });
  return { ...common, markers: markers.map(({ x, y }) => [x, y]), warnings };
}
