export { MISSING_INT64 } from '../io/csv/columns.js';
export type { ClockSpan } from './clock-spans.js';
export type { Column, ColumnInput, ColumnKind, ColumnsInput } from './columns.js';
export { concatEvents } from './concat-events.js';
export type { ConcatStreamsOptions } from './concat-streams.js';
export { concatStreams } from './concat-streams.js';
export type { EpochArray } from './epoch-array.js';
export type { EpochOptions, EpochWindow, EventEpochOptions, TimeEpochOptions } from './epoch-windows.js';
export { Epochs, type BaselineOptions, type Epoch, type EpochArrayOptions } from './epochs.js';
export {
  Events,
  type DurationFilter,
  type EventFilterOptions,
  type EventType,
  type NameFilterOptions,
} from './events.js';
export type { InterpolateEventsOptions } from './interpolate-events.js';
export type { InterpolationOptions } from './interpolate.js';
export type { InterpolationKind, StepKind } from './resampler.js';
export {
  Stream,
  type AngleOptions,
  type AnnotateOptions,
  type ConcatOptions,
  type InterpolateOptions,
  type StreamJson,
  type StreamOptions,
  type StreamType,
  type WindowAverageOptions,
} from './stream.js';
export { Table, type CsvWriteOptions, type Row, type TableData, type TableOptions } from './table.js';
export type { TableJson } from './table-json.js';
export type { CropRange, Timed } from './time-index.js';
export type { TimeAmount, Times } from './time-units.js';
