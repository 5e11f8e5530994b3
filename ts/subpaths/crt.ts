export { frameMean } from '../media/picture/mean.js';
export { load, save, toArchive } from '../crt/files/archive.js';
export { fitPresses, type PressResult, findPresses } from '../crt/fit/each-press.js';
export type { Press } from '../crt/trace/presses.js';
export { fit } from '../crt/fit/fit.js';
export { findDivergencePeaks, fitExponential, fitPolynomial } from '../crt/fit/fits.js';
export type { ExponentialFit, PolynomialFit } from '../numeric/curve-fit.js';
export {
  fromFrames,
  fromVideo,
  pressesFromVideo,
  tracesFromVideo,
  type MeasureOptions,
  type TimedFrame,
} from '../crt/scene/from-frames.js';
export { MeasuredTrace } from '../crt/fit/measured-trace.js';
export type { FitOptions, GivenFit, PerFit } from '../crt/fit/options.js';
export { format, type Candidate } from '../crt/fit/result.js';
export type { Channel } from '../crt/trace/trace.js';
export type { CrtResult } from '../crt/fit/result.js';
export type { Fit, FitStop } from '../numeric/curve-fit.js';
export type { FitWindow, Rejection } from '../crt/fit/result.js';
export type { Trace } from '../crt/trace/trace.js';
export { fromCsv, toCsv } from '../crt/files/trace-csv.js';
export type { Intensities } from '../crt/trace/trace.js';
