// What the tables of a Pupil Core recording, or of its export, need besides their own files: the clock and the cameras.
import { jsonMember, type JsonObject } from '../../../io/json.js';
import { readLocation, type FileLocation, type Folder } from '../../../io/tree/index.js';
import type { CameraModel } from '../../../numeric/camera-model.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import type { Stream } from '../../../table/index.js';
import { NS_PER_S, toNanoseconds } from '../../../table/timestamps.js';
import type { Timing } from '../clock/timing.js';
import { cached } from '../model/cache.js';
import { cameraFromObject } from '../model/camera-files.js';
import { present, type Loader, type RecordingContents } from '../model/contents.js';
import { firstOf } from '../model/first-of.js';
import { ifReadable } from '../model/if-readable.js';
import { openVideo } from '../model/recording-video.js';
import { frameStream, withCheckedFrames, type VideoFiles, type VideoPart } from '../model/video-files.js';
import type { CoreDescription } from './description.js';
import { msgpackDecoder } from './pldata.js';
import { readNpyColumns } from './samples.js';

export type Size = readonly [number, number];

type Clock = (deviceTimes: ArrayLike<number>) => BigInt64Array;

/** The methods add their doubts to `warnings`. */
export interface CoreSetting {
  /** Turns seconds on the device's clock into timestamps. */
  readonly clock: Clock;
  readonly timing: Timing;
  readonly metadata: JsonObject;
  /** What is known about the world camera. */
  world(warnings: Warning[]): Promise<{ size: Size | undefined; camera: CameraModel | undefined }>;
  frames(warnings: Warning[]): Promise<Stream | undefined>;
}

/** Normalised positions in pixels, where the picture's size is known. Normalised y points up, and pixel y down. */
export function pixelColumns(
  names: readonly string[],
  x: Float64Array,
  y: Float64Array,
  size: Size | undefined,
): [string, Float64Array][] {
  if (!size) return [];
  return [
    [names[0], x.map((share) => share * size[0])],
    [names[1], y.map((share) => (1 - share) * size[1])],
  ];
}

/** A camera's files: `world.mp4` with `world_timestamps.npy`, then `world_001.mp4` and so on. */
async function coreVideo(
  folder: Folder,
  camera: string,
  clock: Clock,
  timing: Timing,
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
    return withCheckedFrames({ name: `${camera} in ${folder.name}`, parts, exact: false, warnings: [] }, timing);
  };
  return found.length > 0 ? { load, hasFiles: found.some(({ video }) => video) } : undefined;
}

/** `world.intrinsics` has a camera for each resolution that was calibrated, under keys such as `(1280, 720)`. */
async function readIntrinsics(
  location: FileLocation,
  recorded: () => Promise<Size | undefined>,
  stated?: Size,
): Promise<{ camera: CameraModel; warnings: Warning[] }> {
  const all = (await msgpackDecoder())(await readLocation(location, 2 ** 20), location.name);
  const keys = Object.keys(all).filter((key) => /^\(\d+, ?\d+\)$/.test(key));
  const size = stated ?? (keys.length > 1 ? await recorded() : undefined);
  const key = size
    ? keys.find((one) => one.replace(' ', '') === `(${size.join()})`)
    : keys.length === 1
      ? keys[0]
      : undefined;
  if (key !== undefined) {
    const message = `${location.name} holds Pupil Capture's placeholder for a camera that was never calibrated, so angles may be off by many degrees.`;
    const warnings = jsonMember(all[key], 'cam_type') === 'dummy' ? [{ code: 'UNCALIBRATED_ANGLES', message }] : [];
    return { camera: await cameraFromObject(all[key], location.name, {}), warnings };
  }
  const wanted = size
    ? `none for ${size.join('×')}`
    : 'the recording does not say which it used. Pass the option "resolution"';
  throw new PhysiolensError(
    'NOT_FOUND',
    `${location.name} has cameras for ${keys.join(', ') || 'no resolution'}, and ${wanted}.`,
  );
}

/** The setting, and the recording with its cameras but no table. */
export async function coreSetting(
  folder: Folder,
  { clock: link, size: stated, firstS, ...description }: CoreDescription,
  resolution: Size | undefined,
): Promise<{ setting: CoreSetting; contents: RecordingContents }> {
  const zero = link?.offsetNs ?? 0n;
  const clock: Clock = (times) => BigInt64Array.from(Array.from(times), (time) => toNanoseconds(time, NS_PER_S) + zero);
  // Pupil Capture times its recording by the same clock as its samples.
  const { durationS } = description;
  const timing = { zero, stated: durationS === undefined ? undefined : { seconds: durationS, independent: false } };
  const [intrinsics, scene, ...eyes] = await Promise.all([
    folder.find('world.intrinsics'),
    coreVideo(folder, 'world', clock, timing),
    coreVideo(folder, 'eye0', clock, timing),
    coreVideo(folder, 'eye1', clock, timing),
  ]);
  const videoSize = async (): Promise<Size | undefined> => {
    const video = scene?.hasFiles ? await openVideo(await scene.load({}), undefined, {}) : undefined;
    await video?.close();
    return video && [video.width, video.height];
  };
  const lens = intrinsics && cached(() => readIntrinsics(intrinsics, videoSize, resolution ?? stated));
  const setting: CoreSetting = {
    clock,
    timing: { ...timing, twoWriters: true },
    metadata: description.id ? { recordingId: description.id } : {},
    async frames(warnings) {
      const files = await ifReadable(scene?.load({}), 'Samples have no frame index.', warnings);
      warnings.push(...(files?.warnings ?? []));
      return files && frameStream(files.parts, []);
    },
    async world(warnings) {
      const { camera, warnings: doubts = [] } = (await ifReadable(lens?.({}), 'There are no angles.', warnings)) ?? {};
      warnings.push(...doubts);
      const calibrated: Size | undefined = camera?.width && camera.height ? [camera.width, camera.height] : undefined;
      const size =
        resolution ?? stated ?? calibrated ?? (await ifReadable(videoSize(), 'Its size is unknown.', warnings));
      const message = `${folder.name} does not say how large its world picture is, so positions have no pixels. Pass the option "resolution" (--resolution).`;
      if (!size) warnings.push({ code: 'RESOLUTION_UNKNOWN', message });
      return { size, camera };
    },
  };

  const deviceClock = {
    code: 'DEVICE_CLOCK',
    message: `${folder.name} does not link its clock to Unix time, so timestamps count from the device's own epoch.`,
  };
  const eyeLoaders = eyes.map((eye) => (eye?.hasFiles ? eye.load : undefined));
  const contents: RecordingContents = {
    ...description,
    format: 'pupil-core',
    device: 'Pupil Core',
    startTime: link?.startTime ?? (await setting.frames([]))?.firstTimestamp ?? clock([firstS ?? 0])[0],
    wearer: undefined,
    warnings: link ? description.warnings : [...description.warnings, deviceClock],
    hasSceneVideo: scene?.hasFiles ?? false,
    loaders: present({
      camera: lens && (async (task) => (await lens(task)).camera),
      scene: scene?.load,
      eyes: eyeLoaders.some(Boolean) ? eyeLoaders : undefined,
    }),
  };
  return { setting, contents };
}
