export {
  aoiMeasures,
  type AoiMeasures,
  type AoiWindowOptions,
  type PlacedFixation,
  type VisitOptions,
} from '../tracking/eye/aoi/measures.js';
export { readAois, type AoiFileOptions, type AoiInput, type AoiSet } from '../tracking/eye/aoi/read.js';
export type { Aoi, Box } from '../tracking/eye/aoi/shapes.js';
export { aoiSequence, aoiTransitions, measureAois, type AoiTransitionOptions } from '../tracking/eye/aoi/tables.js';
export type { AoiOptions } from '../tracking/eye/aoi/windows.js';
export type { FixationPreset } from '../tracking/eye/device.js';
export type { GazeDegrees } from '../tracking/eye/directions.js';
export { adaptive, type AdaptiveOptions, type SceneVelocity } from '../tracking/eye/fixations/adaptive.js';
export { detectFixations, type FixationOptions } from '../tracking/eye/fixations/detect.js';
export { idt, type IdtOptions } from '../tracking/eye/fixations/idt.js';
export { ivt, type IvtOptions } from '../tracking/eye/fixations/ivt.js';
export { findFixations, type RecordingFixationOptions } from '../tracking/eye/fixations/of-recording.js';
export type { BlinkSpans, Fixation, FixationLimits } from '../tracking/eye/fixations/stretches.js';
export { sceneMotion } from '../tracking/eye/head/scene-motion.js';
export { gazeInWorld, type WorldGazeOptions } from '../tracking/eye/head/world-gaze.js';
export {
  cleanPupilTrace,
  type CleaningOptions,
  type CleanTrace,
  type CleanTraceOptions,
} from '../tracking/eye/pupil/clean.js';
export {
  lightReflex,
  type LightReflex,
  type ReflexOptions,
  type ReflexStatus,
  type ReflexTraceOptions,
} from '../tracking/eye/pupil/light-reflex.js';
export {
  cleanPupils,
  measureLightReflexes,
  type CleanPupilsOptions,
  type LightReflexesOptions,
  type PupilColumnOptions,
} from '../tracking/eye/pupil/tables.js';
export { dataLoss, type DataLoss, type GapOptions, type LossOptions } from '../tracking/eye/quality/loss.js';
export {
  bcea,
  gazePrecision,
  rmsS2s,
  type BceaOptions,
  type Precision,
  type PrecisionOptions,
  type PrecisionWindowOptions,
} from '../tracking/eye/quality/precision.js';
export { dataQuality, type QualityOptions } from '../tracking/eye/quality/report.js';
export type { Span } from '../tracking/eye/series.js';
export type { GazeSpace } from '../tracking/eye/spaces.js';
export type { GazeOptions, ValidityOptions } from '../tracking/eye/stream-input.js';
export { cutTrials, type TrialOptions } from '../tracking/eye/trials.js';
export type { Study, StudyHeatmap, StudyTables } from '../tracking/study/join.js';
export type { StudyOptions } from '../tracking/study/options.js';
export type { GazeCounts, StudyBackground } from '../tracking/study/result.js';
export { runStudy } from '../tracking/study/run.js';
