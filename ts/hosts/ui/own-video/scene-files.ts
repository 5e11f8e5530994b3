// The files of a recording's scene video with the times of their frames, found without decoding any.
import type { ByteSource } from '../../../io/source.js';
import type { FileLocation } from '../../../io/tree/index.js';
import { openReader, type ReaderOptions } from '../../../media/video/open.js';
import type { FrameReader, VideoInfo } from '../../../media/video/read/frame-reader.js';
import { listMp4Frames } from '../../../media/video/read/mp4-frames.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { openVideo, type RecordingVideo } from '../../../tracking/recording/model/recording-video.js';
import type { Recording } from '../../../tracking/recording/model/recording.js';

/** A video file as a player's clock sees it. */
export interface Listing {
  readonly bytes: number;
  /** Of each frame, in seconds on the file's own clock. */
  readonly times: Float64Array;
}

/** The frames that a player has, and which of the scene video's they are. */
export interface Stretch {
  readonly times: Float64Array;
  /** The index in the scene video of the first. */
  readonly first: number;
  /** How many of them have timestamps, which may be fewer than all. */
  readonly count: number;
}

export interface SceneFile extends Listing, Stretch {
  readonly location: FileLocation;
  /** The number in the file's name, as in `ps2`, or else its place among the files, from 1. */
  readonly part: number;
}

export interface SceneFiles {
  /** It numbers the frames as `recording.sceneVideo()` does, and has no pictures. */
  readonly video: RecordingVideo;
  readonly files: readonly SceneFile[];
}

/** Closes the source. Only what is not an ordinary MP4 needs the codec module. */
export async function describeVideo(source: ByteSource, signal?: AbortSignal): Promise<VideoInfo> {
  try {
    const frames = await listMp4Frames(source);
    if (!frames) return (await openReader(source, { decoder: 'wasm', signal })).info;
    return {
      ...frames,
      name: source.name,
      container: 'mov',
      format: 'I420',
      colorMatrix: 'bt601',
      colorRange: 'limited',
    };
  } finally {
    await source.close();
  }
}

export async function listSceneFiles(recording: Recording, signal?: AbortSignal): Promise<SceneFiles> {
  const found = recording.has('sceneVideo') ? await recording.loaders.scene?.({ signal }) : undefined;
  if (!found) throw new PhysiolensError('NOT_FOUND', `${recording.name} has no scene video.`);
  const listings = new Map<string, Listing>();
  const listOnly = async (source: ByteSource): Promise<FrameReader> => {
    const info = await describeVideo(source, signal);
    listings.set(source.name, { bytes: source.size, times: info.times });
    return { info, warnings: () => [], read: () => Promise.resolve(undefined), close: () => Promise.resolve() };
  };
  const options: ReaderOptions = { signal, readerOf: listOnly };
  // A camera that cannot be read is among the gaze's warnings.
  const camera = recording.has('camera') ? await recording.camera().catch(() => undefined) : undefined;
  const video = await openVideo(found, camera, options);

  const files: SceneFile[] = [];
  let first = 0;
  for (const { files: own, timestamps } of video.description.parts) {
    const [location] = own;
    const part = Number(/ ps(\d+)\.\w+$/.exec(location.name)?.[1] ?? files.length + 1);
    files.push({ ...(listings.get(location.name) as Listing), location, part, first, count: timestamps.length });
    first += timestamps.length;
  }
  return { video, files };
}
