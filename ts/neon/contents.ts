import type { CameraModel } from '../camera/index.js';
import type { JsonObject } from '../io/json.js';
import type { Warning } from '../runtime/errors.js';
import type { TaskOptions } from '../runtime/task.js';
import type { Events, Stream } from '../table/index.js';
import type { VideoFiles } from './recording-video.js';

export const STREAM_NAMES = ['gaze', 'imu', 'eyeStates'] as const;
export const EVENT_NAMES = ['blinks', 'fixations', 'saccades', 'events'] as const;
export type StreamName = (typeof STREAM_NAMES)[number];
export type EventsName = (typeof EVENT_NAMES)[number];

/** What a recording can hold. Each is the name of the method that loads it. */
export type ContentName = StreamName | EventsName | 'camera' | 'sceneFrames' | 'sceneVideo' | 'eyeVideo';

export type RecordingFormat = 'cloud' | 'native' | 'pupil-core';

export type Loader<T> = (task: TaskOptions) => Promise<T>;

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
  readonly format: RecordingFormat;
  readonly device: 'Neon' | 'Pupil Invisible' | 'Pupil Core';
  readonly info: JsonObject;
  readonly id: string | undefined;
  readonly startTime: bigint;
  readonly durationS: number | undefined;
  readonly wearer: string | undefined;
  readonly dataFormatVersion: string | undefined;
  readonly warnings: readonly Warning[];
  readonly loaders: Loaders;
  readonly hasSceneVideo: boolean;
}

/** The entries whose loader exists. */
export function present<T extends object>(loaders: T): T {
  return Object.fromEntries(Object.entries(loaders).filter(([, loader]) => loader !== undefined)) as T;
}
