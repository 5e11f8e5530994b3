export { CameraModel, type CameraParameters, type Points } from '../numeric/camera-model.js';
export type { Json, JsonObject } from '../io/json.js';
export type { DirectoryHandle, FolderSource } from '../io/tree/index.js';
export * from '../table/index.js';
export type {
  ContentName,
  EventsName,
  LoadOptions,
  RecordingDevice,
  RecordingExporter,
  RecordingFormat,
  StreamName,
} from '../tracking/recording/model/contents.js';
export { Dataset, openDataset } from '../tracking/recording/dataset.js';
export type { Edits, EventEdit, EventPlace, RecordingEdits } from '../tracking/recording/edits/edits.js';
export { formatEdits, readEdits } from '../tracking/recording/edits/file.js';
export { open, type OpenOptions } from '../tracking/recording/open.js';
export { RecordingVideo, reopenVideo, type VideoDescription } from '../tracking/recording/model/recording-video.js';
export {
  Recording,
  type EyeVideoOptions,
  type RecordingVideoOptions,
  type SyncOptions,
} from '../tracking/recording/model/recording.js';
export {
  openEvents,
  openStream,
  openTable,
  type EventsFileOptions,
  type FileOptions,
  type TableSource,
} from '../tracking/recording/single-file.js';
