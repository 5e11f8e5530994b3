import { array, choice, input, integer, list, number, optional, output } from '../shapes.js';
import { Point } from './lens.js';

const dots = 'calibration/dot.h';
const plane = 'calibration/plane.h';

export const DotOptions = input(
  { minRedness: number, maxDistance: number, maxIterations: integer },
  { name: 'calibration::DotOptions', header: dots },
);

export const TemplateOptions = input(
  { sizeMin: integer, sizeMax: integer, threshold: number, maxVariance: number },
  { name: 'calibration::TemplateOptions', header: 'calibration/template_match.h' },
);

export const Verdict = choice(
  [
    ['on a white square', 'kFramed'],
    'on white',
    ['not on white', 'kBare'],
    'not round',
    'too large',
    ['cut off by the edge', 'kCutOff'],
  ],
  {
    name: 'calibration::Verdict',
    header: dots,
  },
);

export const Spot = output(
  { verdict: Verdict, x: number, y: number, radius: number },
  { name: 'calibration::Spot', header: dots },
);

export const Spots = output({ spots: list(Spot) });

export const Circle = input({ centre: Point, radius: number }, { name: 'calibration::Circle', header: plane });

export const Circles = input({ circles: list(Circle) });

export const Location = output({ point: Point, rmsMiss: number }, { name: 'calibration::Location', header: plane });

export const Locations = output({ locations: list(Location) });

export const PointPairs = input({ from: list(Point), to: list(Point) });

export const PlaneMapping = output({ matrix: optional(array(number, 9)) });
