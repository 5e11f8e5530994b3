import { array, choice, input, inputAndOutput, number } from '../shapes.js';

const header = 'geometry/lens.h';

export const Point = inputAndOutput({ x: number, y: number }, { name: 'geometry::Point', header });

export const LensModel = choice(['rational', 'fisheye'], { name: 'geometry::LensModel', header });

export const Lens = input(
  { model: LensModel, focalLength: Point, centre: Point, coefficients: array(number, 8) },
  { name: 'geometry::Lens', header },
);
