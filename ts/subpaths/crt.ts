export { load, save, toArchive } from '../crt/files/archive.js';
export { fromCsv, readTrace, toCsv } from '../crt/files/trace-csv.js';
export type { TraceFileOptions } from '../crt/files/trace-options.js';
export { findPresses, fitPresses, type PressResult } from '../crt/fit/each-press.js';
export { fit } from '../crt/fit/fit.js';
export { findDivergencePeaks, fitExponential, fitPolynomial } from '../crt/fit/fits.js';
export { MeasuredTrace } from '../crt/fit/measured-trace.js';
export type { FitOptions, GivenFit, PerFit } from '../crt/fit/options.js';
export { format, type Candidate, type CrtResult, type FitWindow, type Rejection } from '../crt/fit/result.js';
export { summarize, type PressSummary, type Spread } from '../crt/fit/summary.js';
export {
  findPressSites,
  fromFrames,
  fromVideo,
  pressesFromVideo,
  tracesFromVideo,
  type PressSite,
  type TimedFrame,
} from '../crt/scene/from-frames.js';
export type { FrameRange, MeasureOptions } from '../crt/scene/measure-options.js';
export type { Press } from '../crt/trace/presses.js';
export type { Box, Provenance, Tracking } from '../crt/trace/recording.js';
export type { Channel, Intensities, Trace } from '../crt/trace/trace.js';
export { frameMean } from '../media/picture/mean.js';
export type { ExponentialFit, Fit, FitStop, PolynomialFit } from '../numeric/curve-fit.js';
