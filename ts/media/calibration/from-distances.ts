import { invalidInput, type Warning } from '../../runtime/errors.js';
import { numberWhere, oneOf, positiveNumber, readOptions, wholeNumber, type Rules } from '../../runtime/options.js';
import { listOf, objectOf, pointOf } from '../../runtime/structure-rules.js';
import type { Point } from '../drawing/shapes.js';
import type { PictureInput } from '../picture/picture.js';
import { CoordinateSystem, pointRule } from './coordinate-system.js';
import { distanceBetween, trilaterate } from './geometry.js';
import { calibrationRules, disagrees, startCalibration, type CalibrationOptions } from './setup.js';

/** A measured distance between two markers, by their numbers from 0. */
export interface MarkerDistance {
  readonly between: readonly [number, number];
  /** In the world's unit. */
  readonly distance: number;
}

/** A measured distance from a marker to the origin. */
export interface OriginDistance {
  readonly marker: number;
  /** In the world's unit. */
  readonly distance: number;
}

/** Options of `fromDistances`. */
export interface DistanceOptions extends CalibrationOptions {
  /** From two markers or more. Default: none, which puts the origin on the top-left pixel. */
  originDistances?: readonly OriginDistance[];
  /** A pixel near the origin, to choose by where the distances fit two places. Default: `[0, 0]`. */
  originGuess?: Point;
  /** Which way the world's y runs in the picture. Its x runs to the right. Default: `'down'`. */
  yAxis?: 'down' | 'up';
}

const distancesRule = /* @__PURE__ */ listOf(
  objectOf<MarkerDistance>({ between: pointOf(wholeNumber), distance: positiveNumber }, ['between', 'distance']),
);

const rules: Rules<DistanceOptions> = {
  ...calibrationRules,
  originDistances: listOf(
    objectOf<OriginDistance>(
      { marker: wholeNumber, distance: numberWhere('a number, 0 or more', (n) => n >= 0 && n < Infinity) },
      ['marker', 'distance'],
    ),
  ),
  originGuess: pointRule,
  yAxis: oneOf('down', 'up'),
};

/** A second origin that misses the distances by less than this many pixels more than the best fits them as well. */
const AS_GOOD_PIXELS = 1;

const written = ([x, y]: Point): string => `(${x.toFixed(1)}, ${y.toFixed(1)})`;

function markerAt(markers: readonly Point[], number: number, name: string): Point {
  if (number < markers.length) return markers[number];
  throw invalidInput(`${name} names marker ${number}, but the markers are numbered 0 to ${markers.length - 1}.`);
}

/** The slope of distance on pixels by least squares, so that a long distance counts for more than a short one. */
function fitResolution(
  markers: readonly Point[],
  distances: readonly MarkerDistance[],
  warnings: Warning[],
): { resolution: number; resolutionError?: number } {
  const pairs = distances.map(({ between, distance }, i) => {
    const [a, b] = between.map((number) => markerAt(markers, number, `distances[${i}]`));
    if (distanceBetween(a, b) === 0)
      throw invalidInput(`distances[${i}] must be between two markers in different places.`);
    return { between, distance, pixels: distanceBetween(a, b) };
  });
  const sum = (term: (pair: (typeof pairs)[number]) => number): number =>
    pairs.reduce((total, pair) => total + term(pair), 0);
  const squares = sum(({ pixels }) => pixels ** 2);
  const resolution = sum(({ pixels, distance }) => pixels * distance) / squares;
  if (pairs.length === 1) return { resolution };

  const miss = ({ pixels, distance }: (typeof pairs)[number]): number => Math.abs(distance / resolution - pixels);
  const worst = pairs
    .filter((pair) => disagrees(miss(pair), pair.pixels))
    .sort((a, b) => miss(b) - miss(a))
    .at(0);
  if (worst) {
    const message = `The distances disagree: markers ${worst.between.join(' and ')} are ${worst.distance} apart as given, and ${(worst.pixels * resolution).toPrecision(4)} in the picture. Check the measurements and the markers' numbers, and that the camera faces the plane squarely.`;
    warnings.push({ code: 'DISTANCES_DISAGREE', message });
  }
  return {
    resolution,
    resolutionError: resolution * Math.sqrt(sum((pair) => miss(pair) ** 2) / (pairs.length - 1) / squares),
  };
}

async function fitOrigin(
  markers: readonly Point[],
  resolution: number,
  { originDistances = [], originGuess = [0, 0] }: DistanceOptions,
  warnings: Warning[],
): Promise<Point[]> {
  const circles = originDistances.map(
    ({ marker, distance }, i) =>
      [...markerAt(markers, marker, `originDistances[${i}]`), distance / resolution] as const,
  );
  if (circles.length === 0) return [[0, 0]];
  if (circles.length === 1 && circles[0][2] === 0) return [[circles[0][0], circles[0][1]]];
  const found = await trilaterate(circles);
  if (found.length === 0)
    throw invalidInput(
      'originDistances needs distances from two different markers at least, or a distance of 0 from one.',
    );

  const [{ rmsMiss }] = found;
  if (disagrees(rmsMiss, circles.reduce((sum, circle) => sum + circle[2], 0) / circles.length)) {
    const message = `No point has the given distances to the markers: the best origin misses them by ${(rmsMiss * resolution).toPrecision(3)} (RMS). Check the measurements and the markers' numbers.`;
    warnings.push({ code: 'DISTANCES_DISAGREE', message });
  }
  const origins = found
    .filter((location) => location.rmsMiss < 1.5 * rmsMiss + AS_GOOD_PIXELS)
    .map(({ point }) => point)
    .sort((a, b) => distanceBetween(a, originGuess) - distanceBetween(b, originGuess));
  if (origins.length > 1) {
    const message = `The distances fit two origins, at pixels ${written(origins[0])} and ${written(origins[1])}. The first was chosen as nearer to originGuess, ${written(originGuess)}. A distance from a marker off their line would settle it.`;
    warnings.push({ code: 'AMBIGUOUS_ORIGIN', message });
  }
  return origins;
}

/** A coordinate system from distances between markers, for a plane that faces the camera squarely. */
export async function fromDistances(
  frame: PictureInput,
  distances: readonly MarkerDistance[],
  options?: DistanceOptions,
): Promise<CoordinateSystem> {
  const checked = readOptions('calibration.fromDistances', options, rules);
  const measured = distancesRule(distances, 'distances');
  if (measured.length === 0) throw invalidInput('distances must hold at least one { between, distance }.');
  const setup = await startCalibration(frame, checked);
  const fit = fitResolution(setup.markers, measured, setup.warnings);
  const origins = await fitOrigin(setup.markers, fit.resolution, checked, setup.warnings);
  const [[x, y], scale] = [origins[0], 1 / fit.resolution];
  const worldToPixel = [scale, 0, x, 0, checked.yAxis === 'up' ? -scale : scale, y, 0, 0, 1];
  return new CoordinateSystem({ ...setup, ...fit, otherOrigin: origins.at(1), worldToPixel });
}
