import { readLocation, type FileLocation, type Folder } from '../../../io/tree/index.js';
import type { CameraModel } from '../../../numeric/camera-model.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { TIMESTAMP } from '../../../table/columns.js';
import { Events, type StreamOptions } from '../../../table/index.js';
import { NS_PER_S, toNanoseconds } from '../../../table/timestamps.js';
import { cached } from '../model/cache.js';
import { cameraFromObject } from '../model/camera-files.js';
import { withEventIds } from '../model/cloud-tables.js';
import { present, type Loader, type RecordingContents } from '../model/contents.js';
import { ifReadable } from '../model/if-readable.js';
import { joinTimestamps, openVideo, type VideoFiles, type VideoPart } from '../model/recording-video.js';
import { describeCore } from './description.js';
import { msgpackDecoder } from './pldata.js';
import { readAnnotations, readGazeSamples, readNpyColumns, readPupilSamples } from './samples.js';
import { gazeStream, pupilStream, type Clock, type World } from './streams.js';

/** The files by which a Pupil Core recording is known. */
export const CORE_MARKS = [
  'info.player.json',
  'gaze.pldata',
  'pupil.pldata',
  'gaze_positions.npy',
  'pupil_positions.npy',
];

type Size = readonly [number, number];

async function firstOf(folder: Folder, names: readonly string[]): Promise<FileLocation | undefined> {
  for (const name of names) {
    const location = await folder.find(name);
    if (location) return location;
  }
  return undefined;
}

/** A camera's files: `world.mp4` with `world_timestamps.npy`, then `world_001.mp4` and so on. */
async function coreVideo(
  folder: Folder,
  camera: string,
  clock: Clock,
): Promise<{ load: Loader<VideoFiles>; hasFiles: boolean } | undefined> {
  const found: { times: FileLocation; video: FileLocation | undefined }[] = [];
  for (let part = 0; ; part++) {
    const stem = part === 0 ? camera : `${camera}_${String(part).padStart(3, '0')}`;
    const times = await folder.find(`${stem}_timestamps.npy`);
    if (!times) break;
    found.push({
      times,
      video: await firstOf(
        folder,
        ['mp4', 'mkv', 'avi'].map((ending) => `${stem}.${ending}`),
      ),
    });
  }
  const load: Loader<VideoFiles> = async ({ signal }) => {
    const parts: VideoPart[] = [];
    for (const { times, video } of found)
      parts.push({ files: video ? [video] : [], timestamps: clock((await readNpyColumns(times, 1, signal))[0]) });
    return { name: `${camera} in ${folder.name}`, parts, exact: false, warnings: [] };
  };
  return found.length > 0 ? { load, hasFiles: found.some(({ video }) => video) } : undefined;
}

/** `world.intrinsics` has a camera for each resolution that was calibrated, under keys such as `(1280, 720)`. */
async function readIntrinsics(
  location: FileLocation,
  recorded: () => Promise<Size | undefined>,
  stated?: Size,
): Promise<CameraModel> {
  const all = (await msgpackDecoder())(await readLocation(location, 2 ** 20), location.name);
  const keys = Object.keys(all).filter((key) => /^\(\d+, ?\d+\)$/.test(key));
  const size = stated ?? (keys.length > 1 ? await recorded() : undefined);
  const key = size
    ? keys.find((one) => one.replace(' ', '') === `(${size.join()})`)
    : keys.length === 1
      ? keys[0]
      : undefined;
  if (key !== undefined) return cameraFromObject(all[key], location.name, {});
  const wanted = size
    ? `none for ${size.join('×')}`
    : 'the recording does not say which it used. Pass the option "resolution"';
  throw new PhysiolensError(
    'NOT_FOUND',
    `${location.name} has cameras for ${keys.join(', ') || 'no resolution'}, and ${wanted}.`,
  );
}

export async function coreContents(folder: Folder, resolution?: Size): Promise<RecordingContents> {
  const { clock: link, size: stated, ...description } = await describeCore(folder);
  const clock: Clock = (times) =>
    BigInt64Array.from(Array.from(times), (time) => toNanoseconds(time, NS_PER_S) + (link?.offsetNs ?? 0n));
  const [gazeFile, pupilFile, notes, intrinsics, scene, ...eyes] = await Promise.all([
    firstOf(folder, ['gaze.pldata', 'gaze_positions.npy']),
    firstOf(folder, ['pupil.pldata', 'pupil_positions.npy']),
    folder.find('annotation.pldata'),
    folder.find('world.intrinsics'),
    coreVideo(folder, 'world', clock),
    coreVideo(folder, 'eye0', clock),
    coreVideo(folder, 'eye1', clock),
  ]);
  const videoSize = async (): Promise<Size | undefined> => {
    const video = scene?.hasFiles ? await openVideo(await scene.load({}), undefined, {}) : undefined;
    await video?.close();
    return video && [video.width, video.height];
  };
  const camera = intrinsics && cached(() => readIntrinsics(intrinsics, videoSize, resolution ?? stated));
  const framesFor = async (warnings: Warning[]): Promise<World['frames']> => {
    const files = await ifReadable(scene?.load({}), 'Samples have no frame index.', warnings);
    return files && joinTimestamps(files.parts);
  };
  const worldFor = async (warnings: Warning[]): Promise<World> => {
    const lens = await ifReadable(camera?.({}), 'The gaze has no angles.', warnings);
    const calibrated: Size | undefined = lens?.width && lens.height ? [lens.width, lens.height] : undefined;
    const size =
      resolution ?? stated ?? calibrated ?? (await ifReadable(videoSize(), 'Its size is unknown.', warnings));
    const message = `${folder.name} does not say how large its world picture is, so the gaze has no pixels. Pass the option "resolution".`;
    if (!size) warnings.push({ code: 'RESOLUTION_UNKNOWN', message });
    return { size, camera: lens, frames: await framesFor(warnings) };
  };
  const options = (warnings: Warning[]): StreamOptions => ({
    warnings,
    metadata: description.id ? { recordingId: description.id } : {},
  });

  const deviceClock = {
    code: 'DEVICE_CLOCK',
    message: `${folder.name} does not link its clock to Unix time, so timestamps count from the device's own epoch.`,
  };
  const eyeLoaders = eyes.map((eye) => (eye?.hasFiles ? eye.load : undefined));
  return {
    ...description,
    format: 'pupil-core',
    device: 'Pupil Core',
    startTime: link?.startTime ?? (await framesFor([]))?.at(0) ?? 0n,
    wearer: undefined,
    warnings: link ? description.warnings : [...description.warnings, deviceClock],
    hasSceneVideo: scene?.hasFiles ?? false,
    loaders: present({
      gaze:
        gazeFile &&
        (async (task) => {
          const samples = await readGazeSamples(gazeFile, task);
          return gazeStream(samples, clock, await worldFor(samples.warnings), options(samples.warnings));
        }),
      eyeStates:
        pupilFile &&
        (async (task) => {
          const samples = await readPupilSamples(pupilFile, task);
          const world = { size: undefined, camera: undefined, frames: await framesFor(samples.warnings) };
          return pupilStream(samples, clock, world, options(samples.warnings), pupilFile.name);
        }),
      events:
        notes &&
        (async (task) => {
          const { times, labels, warnings } = await readAnnotations(notes, task);
          return withEventIds(
            new Events(
              { [TIMESTAMP]: clock(times), name: labels, type: labels.map(() => 'annotation') },
              options(warnings),
            ),
          );
        }),
      camera,
      scene: scene?.load,
      eyes: eyeLoaders.some(Boolean) ? eyeLoaders : undefined,
    }),
  };
}
