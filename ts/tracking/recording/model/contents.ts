import type { JsonObject } from '../../../io/json.js';
import type { CameraModel } from '../../../numeric/camera-model.js';
import type { Warning } from '../../../runtime/errors.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import type { Events, Stream } from '../../../table/index.js';
import type { RecordingEdits } from '../edits/edits.js';
import type { VideoFiles } from './video-files.js';

export const STREAM_NAMES: readonly StreamName[] = ['gaze', 'imu', 'eyeStates'];
export const EVENT_NAMES: readonly EventsName[] = ['blinks', 'fixations', 'saccades', 'events'];
/** The methods of a recording that give a `Stream`. */
export type StreamName = 'gaze' | 'imu' | 'eyeStates';
/** The methods of a recording that give `Events`. */
export type EventsName = 'blinks' | 'fixations' | 'saccades' | 'events';

/** What a recording can hold. Each is the name of the method that loads it. */
export type ContentName = StreamName | EventsName | 'camera' | 'sceneFrames' | 'sceneVideo' | 'eyeVideo';

/** The eye tracker that made a recording. */
export type RecordingDevice = 'Neon' | 'Pupil Invisible' | 'Pupil Core';

/** Pupil Cloud's CSV files, the Neon app's binary files, or Pupil Capture's. */
export type RecordingFormat = 'cloud' | 'native' | 'pupil-core';

/** The program that wrote a folder which is an export, and not a whole recording. */
export type RecordingExporter = 'Pupil Player' | 'Neon Player' | 'Pupil Cloud enrichment';

export interface LoadOptions extends TaskOptions {
  /**
   * Gives only these columns, beside the timestamps. The others in Pupil Cloud's CSV files are then not parsed, which
   * saves time and memory. Default: all.
   */
  columns?: string | readonly string[];
}

/** A loader may give more `columns` than it is asked for. */
export type Loader<T> = (task: TaskOptions & { columns?: readonly string[] }) => Promise<T>;

/** How to load each thing that a recording has. */
export type Loaders = Partial<Record<StreamName, Loader<Stream>> & Record<EventsName, Loader<Events>>> & {
  camera?: Loader<CameraModel>;
  /** The scene camera's timestamps and whatever video files go with them. */
  scene?: Loader<VideoFiles>;
  /** The same for each eye camera. Neon has one picture of both eyes. */
  eyes?: readonly (Loader<VideoFiles> | undefined)[];
};

/** A recording as one of the formats' readers found it, with nothing loaded but its description. */
export interface RecordingContents {
  /** Default: the folder's. */
  readonly name?: string;
  readonly exportedBy?: RecordingExporter;
  readonly format: RecordingFormat;
  readonly device: RecordingDevice;
  readonly info: JsonObject;
  readonly id: string | undefined;
  readonly startTime: bigint;
  readonly durationS: number | undefined;
  readonly wearer: string | undefined;
  readonly dataFormatVersion: string | undefined;
  readonly warnings: readonly Warning[];
  readonly loaders: Loaders;
  readonly hasSceneVideo: boolean;
  readonly edits?: RecordingEdits;
}

/** The entries whose loader exists. */
export function present<T extends object>(loaders: T): T {
  return Object.fromEntries(Object.entries(loaders).filter(([, loader]) => loader !== undefined)) as T;
}
