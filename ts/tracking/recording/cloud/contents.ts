import type { ByteSource } from '../../../io/source.js';
import { withLocation, type FileLocation, type Folder } from '../../../io/tree/index.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { END, START, TIMESTAMP } from '../../../table/columns.js';
import { GAZE } from '../../../table/gaze-angles.js';
import { Events, Stream } from '../../../table/index.js';
import { neonTiming } from '../clock/timing.js';
import { cached } from '../model/cache.js';
import { readSceneCamera } from '../model/camera-files.js';
import { blankLostPupils, CLOUD_COLUMNS, CLOUD_FILES } from '../model/cloud-columns.js';
import { readCloudEvents, readCloudStream, readCloudTable, withEventIds, type CsvTask } from '../model/cloud-tables.js';
import {
  present,
  type EventsName,
  type Loader,
  type Loaders,
  type RecordingContents,
  type StreamName,
} from '../model/contents.js';
import { firstOf } from '../model/first-of.js';
import { ifReadable } from '../model/if-readable.js';
import { specificationOf, type NeonInfo } from '../model/info.js';
import { withCheckedFrames, type VideoFiles } from '../model/video-files.js';
import { EYE_CAMERA, nativeVideo } from '../native/videos.js';

export const FRAME_TIMES_FILE = 'world_timestamps.csv';
/** Where an export puts the eye video, for which Pupil Cloud's layout has no place. */
export const EYE_VIDEO_FOLDER = 'eye_video';

/** A byte-order mark and a line break, which is all that some programs write for a table without rows. */
const BLANK_BYTES = 6;

export interface CloudOptions extends Pick<CsvTask, 'decimal'> {
  /** The scene video's file name. */
  sceneVideo?: string;
}

/** Where an export differs from Pupil Cloud's download. */
export interface CloudLayout {
  /** The names that a table's file may have. */
  readonly files?: Partial<Record<StreamName | EventsName, readonly string[]>>;
  readonly camera?: Loaders['camera'];
  /** Its frame times are not on the clock of its tables. */
  readonly untimed?: boolean;
}

/** The names of the videos that could be the scene's. Pupil Cloud's own begins with the section's id. */
async function sceneVideoNames(folder: Folder, { sceneVideo }: CloudOptions): Promise<string[]> {
  if (sceneVideo !== undefined) return [sceneVideo];
  const videos = (await folder.list())?.files.filter((name) => /\.mp4$/i.test(name));
  if (!videos) return (await folder.find('scene.mp4')) ? ['scene.mp4'] : [];
  const own = videos.filter((name) => /^([0-9a-f]{8}_[\d.]+-[\d.]+|world|scene( ps\d+)?)\.mp4$/i.test(name));
  return (own.length > 0 ? own : videos).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
}

async function sceneFiles(
  folder: Folder,
  times: FileLocation,
  names: readonly string[],
  task: CsvTask,
): Promise<VideoFiles> {
  const { columns, options } = await withLocation(
    times,
    (file) => readCloudTable(file, [TIMESTAMP], task),
    task.signal,
  );
  const timestamps = columns.get(TIMESTAMP) as BigInt64Array;
  const ambiguous = names.length > 1 && !names.every((name) => / ps\d+\.mp4$/i.test(name));
  const found = ambiguous ? [] : await Promise.all(names.map((name) => folder.find(name)));
  const problem = ambiguous
    ? `${folder.name} has several videos: ${names.join(', ')}. Name the scene's with the option sceneVideo.`
    : undefined;
  const parts = [{ files: found.filter((file) => file !== undefined), timestamps }];
  return { name: times.name, parts, exact: true, warnings: options.warnings, problem };
}

/** A file with nothing in it, not even a header, is an empty table too. */
function emptyColumns(name: StreamName | EventsName): [string, never[]][] {
  return CLOUD_COLUMNS[name]
    .filter((column) => !/mono|^(start|end) [xy]|diameter \[/.test(column))
    .map((column) => [column, []]);
}

export async function cloudContents(
  folder: Folder,
  info: NeonInfo,
  options: CloudOptions,
  layout: CloudLayout = {},
): Promise<RecordingContents> {
  const { rates, width, height } = specificationOf(info.device);
  const { decimal } = options;
  const timing = neonTiming(info.durationS);
  const cameraFile = await firstOf(folder, ['scene_camera.json', ...(layout.files ? ['calibration.json'] : [])]);
  const camera = cameraFile ? cached(() => readSceneCamera(cameraFile, { width, height })) : layout.camera;
  const fileOf = (name: StreamName | EventsName): Promise<FileLocation | undefined> =>
    firstOf(folder, layout.files?.[name] ?? [CLOUD_FILES[name]]);

  const stream = async (name: StreamName): Promise<Loader<Stream> | undefined> => {
    const location = await fileOf(name);
    if (!location) return undefined;
    return async (task) => {
      const warnings: Warning[] = [];
      const lens =
        name === 'gaze' ? await ifReadable(camera?.({}), 'The gaze has no camera model.', warnings) : undefined;
      const extra = { nominalRateHz: rates[name], camera: lens, warnings };
      const required = name === 'gaze' ? GAZE : [];
      const read = async (file: ByteSource): Promise<Stream> =>
        file.size <= BLANK_BYTES
          ? new Stream(emptyColumns(name), extra)
          : readCloudStream(file, required, { ...task, decimal }, extra, timing);
      const table = await withLocation(location, read, task.signal);
      blankLostPupils(table.toData().columns);
      return table;
    };
  };
  const events = async (name: EventsName): Promise<Loader<Events> | undefined> => {
    const location = await fileOf(name);
    if (!location) return undefined;
    const required =
      name !== 'events' ? [START, END] : /annotations\.csv$/i.test(location.name) ? [TIMESTAMP] : [TIMESTAMP, 'name'];
    return (task) =>
      withLocation(
        location,
        async (file) =>
          file.size <= BLANK_BYTES
            ? withEventIds(new Events(emptyColumns(name)))
            : readCloudEvents(file, required, { ...task, decimal, columns: undefined }),
        task.signal,
      );
  };

  const [gaze, imu, eyeStates, blinks, fixations, saccades, messages, times, videos, listing] = await Promise.all([
    stream('gaze'),
    stream('imu'),
    stream('eyeStates'),
    events('blinks'),
    events('fixations'),
    events('saccades'),
    events('events'),
    layout.untimed ? undefined : folder.find(FRAME_TIMES_FILE),
    sceneVideoNames(folder, options),
    folder.list(),
  ]);
  if (options.sceneVideo !== undefined && !(await folder.find(options.sceneVideo))) {
    throw new PhysiolensError('NOT_FOUND', `${folder.name} has no file ${options.sceneVideo}.`);
  }
  const eye = listing?.folders.includes(EYE_VIDEO_FOLDER)
    ? await nativeVideo(folder.folder(EYE_VIDEO_FOLDER), EYE_CAMERA, timing)
    : undefined;
  const scene: Loader<VideoFiles> | undefined =
    times &&
    (async ({ signal, onProgress }) =>
      withCheckedFrames(await sceneFiles(folder, times, videos, { signal, onProgress, decimal }), timing));
  const untimed = {
    code: 'NO_FRAME_TIMES',
    message: `${folder.name} has a video but no ${FRAME_TIMES_FILE} in nanoseconds, so it cannot be aligned.`,
  };
  return {
    ...info,
    format: 'cloud',
    warnings: videos.length > 0 && !times ? [...info.warnings, untimed] : info.warnings,
    hasSceneVideo: videos.length > 0 && scene !== undefined,
    loaders: present({
      gaze,
      imu,
      eyeStates,
      blinks,
      fixations,
      saccades,
      events: messages,
      camera,
      scene,
      eyes: eye?.hasFiles ? [eye.load] : undefined,
    }),
  };
}
