import { array, choice, integer, list, number, output } from '../shapes.js';

const header = 'fit/exponential.h';

export const FitStop = choice(
  ['converged', 'iteration limit', 'zero rate', 'zero amplitude', 'undetermined', 'too few samples'],
  { name: 'FitStop', header },
);

export const ExponentialFit = output(
  {
    parameters: array(number, 3),
    covariance: array(number, 9),
    residualSumOfSquares: number,
    iterations: integer,
    stop: FitStop,
  },
  { name: 'ExponentialFit', header },
);

export const PolynomialFit = output(
  { parameters: list(number), standardDeviations: list(number), residualSumOfSquares: number },
  { name: 'PolynomialFit', header: 'fit/polynomial.h' },
);
