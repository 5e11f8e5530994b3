import { array, choice, doubles, flag, input, integer, list, number, optional, output } from '../shapes.js';
import { ExponentialFit, PolynomialFit } from './fit.js';

const header = 'crt/pcrt.h';

export const SliceMethod = choice(['from local max', 'from max', 'by time'], {
  name: 'SliceMethod',
  header: 'crt/window.h',
});

export const ExclusionMethod = choice(['first that works', 'best fit', 'strict'], { name: 'ExclusionMethod', header });

export const WindowOptions = input(
  { fromTime: optional(number), toTime: optional(number), method: SliceMethod },
  { name: 'WindowOptions', header: 'crt/window.h' },
);

export const PcrtOptions = input(
  {
    stable: flag,
    window: WindowOptions,
    exponentialInitialB: number,
    pcrtInitialB: number,
    polynomialDegree: integer,
    exponential: optional(array(number, 3)),
    polynomial: list(number),
    criticalTimes: list(number),
    exclusionCriteria: number,
    exclusionMethod: ExclusionMethod,
  },
  { name: 'PcrtOptions', header },
);

export const PcrtStatus = choice(
  [
    'accepted',
    'short window',
    ['flat', 'kFlatWindow'],
    ['rising', 'kRisingWindow'],
    'no decay',
    'no candidates',
    'no answer',
    'over limit',
  ],
  { name: 'PcrtStatus', header },
);

export const PcrtWindow = output(
  { start: integer, end: integer, times: doubles, intensities: doubles },
  { name: 'Window', header: 'crt/window.h', without: ['intensity_range'] },
);

export const PcrtCandidate = output(
  { index: integer, fit: ExponentialFit, relativeUncertainty: number },
  { name: 'Candidate', header },
);

export const FallTimes = output({ at90: number, at10: number }, { name: 'FallTimes', header: 'crt/fall_times.h' });

export const PcrtResult = output(
  {
    status: PcrtStatus,
    window: PcrtWindow,
    exponential: ExponentialFit,
    residuals: doubles,
    polynomial: PolynomialFit,
    candidates: list(PcrtCandidate),
    chosen: integer,
    relativeHalfWidth: number,
    fallTimes: FallTimes,
  },
  { name: 'PcrtResult', header },
);

export const DivergingFits = input({ exponential: array(number, 3), polynomial: list(number) });
