import { determinant, project } from '../../numeric/homography.js';
import { invalidInput, PhysiolensError } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import { listOf } from '../../runtime/structure-rules.js';
import type { Point } from '../drawing/shapes.js';
import type { PictureInput } from '../picture/picture.js';
import { CoordinateSystem, pointRule } from './coordinate-system.js';
import { distanceBetween, planeMapping } from './geometry.js';
import { calibrationRules, disagrees, startCalibration, type CalibrationOptions } from './setup.js';

/**
 * A coordinate system that corrects perspective, from the world positions of four markers or more, in the order of
 * their numbers. `markerCount` defaults to the number of positions.
 */
export async function fromPositions(
  frame: PictureInput,
  positions: readonly Point[],
  options?: CalibrationOptions,
): Promise<CoordinateSystem> {
  const checked = readOptions('calibration.fromPositions', options, calibrationRules);
  const world = listOf(pointRule)(positions, 'positions');
  if (world.length < 4)
    throw invalidInput(`Perspective needs the positions of four markers at least, not ${world.length}.`);
  const setup = await startCalibration(frame, checked, world.length);
  if (setup.markers.length !== world.length)
    throw invalidInput(`There are ${world.length} positions for ${setup.markers.length} markers.`);

  const h = await planeMapping(world, setup.markers);
  if (!h) {
    const places = setup.markers.map(([x, y]) => `(${Math.round(x)}, ${Math.round(y)})`).join(', ');
    const message = `No view of a plane puts these positions at the pixels ${places}. Give them in that order, with no three of four on a line.`;
    throw new PhysiolensError('FIT_REJECTED', message);
  }
  const [x, y] = [0, 1].map((axis) => world.reduce((sum, point) => sum + point[axis], 0) / world.length);
  // A homography scales areas by its determinant over the cube of the third coordinate.
  const resolution = Math.sqrt((h[6] * x + h[7] * y + h[8]) ** 3 / Math.abs(determinant(h)));

  const misses = world.map((point, i) => distanceBetween(project(h, point), setup.markers[i]));
  const spread = Math.hypot(...world.map((point) => distanceBetween(point, [x, y]))) / resolution;
  const worst = Math.max(...misses);
  if (disagrees(worst, spread / Math.sqrt(world.length))) {
    const message = `The positions disagree: marker ${misses.indexOf(worst)} is ${worst.toFixed(1)} pixels from where they put it. Check the measurements and the markers' numbers.`;
    setup.warnings.push({ code: 'POSITIONS_DISAGREE', message });
  }
  const spare = 2 * world.length - 8;
  const resolutionError = spare > 0 ? (resolution * Math.hypot(...misses)) / Math.sqrt(spare) / spread : undefined;
  return new CoordinateSystem({ ...setup, resolution, resolutionError, worldToPixel: h });
}
