import { describeValue, invalidInput } from '../../runtime/errors.js';
import { isRecord } from '../../runtime/options.js';
import { readValues } from './series.js';

/** Gaze in degrees: directions on the sphere, or positions on a plane. `NaN` is a missing sample. */
export type GazeDegrees =
  | { readonly azimuth: ArrayLike<number>; readonly elevation: ArrayLike<number> }
  | { readonly x: ArrayLike<number>; readonly y: ArrayLike<number> };

/** Checked gaze. `x` is missing wherever `y` is. */
export interface Directions {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly spherical: boolean;
}

const RADIANS = Math.PI / 180;

export function readDirections(gaze: unknown, length?: number): Directions {
  if (!isRecord(gaze))
    throw invalidInput(`gaze must be { azimuth, elevation } or { x, y }, not ${describeValue(gaze)}.`);
  const spherical = 'azimuth' in gaze;
  const [first, second] = spherical ? ['azimuth', 'elevation'] : ['x', 'y'];
  const x = readValues(gaze[first], `gaze.${first}`, length);
  const y = readValues(gaze[second], `gaze.${second}`, x.length);
  const beyond = spherical ? y.find((elevation) => Math.abs(elevation) > 90) : undefined;
  if (beyond !== undefined)
    throw invalidInput(`An elevation of ${beyond}° is beyond the pole. Is the gaze in degrees?`);
  return { x: x.map((value, row) => (Number.isNaN(y[row]) ? NaN : value)), y, spherical };
}

/** The degrees that one unit of x spans at a height: meridians draw together towards the poles. */
export const widthAt = (spherical: boolean, y: number): number => (spherical ? Math.cos(y * RADIANS) : 1);

/** The degrees between two gaze points; on the sphere, along the great circle. */
export function separation(spherical: boolean, x1: number, y1: number, x2: number, y2: number): number {
  if (!spherical) return Math.sqrt((x2 - x1) ** 2 + (y2 - y1) ** 2);
  const across = widthAt(true, y1) * widthAt(true, y2) * Math.sin(((x2 - x1) * RADIANS) / 2) ** 2;
  return (2 * Math.asin(Math.sqrt(Math.min(Math.sin(((y2 - y1) * RADIANS) / 2) ** 2 + across, 1)))) / RADIANS;
}
