export {
  aoiMeasures,
  type AoiMeasures,
  type AoiWindowOptions,
  type PlacedFixation,
  type VisitOptions,
} from './aoi/measures.js';
export { readAois, type AoiFileOptions, type AoiInput, type AoiSet } from './aoi/read.js';
export type { Aoi, Box } from './aoi/shapes.js';
export { measureAois, type AoiOptions } from './aoi/tables.js';
export type { GazeDegrees } from './directions.js';
export { detectFixations, type FixationOptions } from './fixations/detect.js';
export { idt, type IdtOptions } from './fixations/idt.js';
export { ivt, type IvtOptions } from './fixations/ivt.js';
export type { BlinkSpans, Fixation, FixationLimits } from './fixations/stretches.js';
export { cleanPupilTrace, type CleaningOptions, type CleanTrace, type CleanTraceOptions } from './pupil/clean.js';
export {
  lightReflex,
  type LightReflex,
  type ReflexOptions,
  type ReflexStatus,
  type ReflexTraceOptions,
} from './pupil/light-reflex.js';
export {
  cleanPupils,
  measureLightReflexes,
  type CleanPupilsOptions,
  type LightReflexesOptions,
  type PupilColumnOptions,
} from './pupil/tables.js';
export { dataLoss, type DataLoss, type GapOptions, type LossOptions } from './quality/loss.js';
export {
  bcea,
  gazePrecision,
  rmsS2s,
  type BceaOptions,
  type Precision,
  type PrecisionOptions,
  type PrecisionWindowOptions,
} from './quality/precision.js';
export { dataQuality, type QualityOptions } from './quality/report.js';
export type { Span } from './series.js';
export type { GazeOptions, GazeSpace, ValidityOptions } from './stream-input.js';
