export { frameMean } from '../video/mean.js';
export { load, save, toArchive } from './archive.js';
export { fitPresses, type PressResult } from './each-press.js';
export { findPresses, type Press } from './presses.js';
export { fit } from './fit.js';
export { findDivergencePeaks, fitExponential, fitPolynomial, type ExponentialFit, type PolynomialFit } from './fits.js';
export {
  fromFrames,
  fromVideo,
  pressesFromVideo,
  tracesFromVideo,
  type MeasureOptions,
  type TimedFrame,
} from './from-frames.js';
export { MeasuredTrace } from './measured-trace.js';
export type { FitOptions, GivenFit, PerFit } from './options.js';
export {
  format,
  type Candidate,
  type Channel,
  type CrtResult,
  type Fit,
  type FitStop,
  type FitWindow,
  type Rejection,
  type Trace,
} from './result.js';
export { fromCsv, toCsv } from './trace-csv.js';
export type { Intensities } from './trace.js';
