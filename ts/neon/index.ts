export * from '../camera/index.js';
export type { Json, JsonObject } from '../io/json.js';
export type { DirectoryHandle, FolderSource } from '../io/tree/index.js';
export * from '../table/index.js';
export type { ContentName, EventsName, RecordingDevice, RecordingFormat, StreamName } from './contents.js';
export { Dataset, openDataset } from './dataset.js';
export { open, type OpenOptions } from './open.js';
export { RecordingVideo, reopenVideo, type VideoDescription } from './recording-video.js';
export { Recording, type EyeVideoOptions, type SyncOptions } from './recording.js';
export {
  openEvents,
  openStream,
  openTable,
  type EventsFileOptions,
  type FileOptions,
  type TableSource,
} from './single-file.js';
