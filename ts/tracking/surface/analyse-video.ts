import { readPicture, type PictureInput } from '../../media/picture/picture.js';
import type { Size } from '../../media/picture/region.js';
import { Clip } from '../../media/video/clip.js';
import { frameCountOf, poolRules, runVideoJob, type PoolOptions, type VideoJob } from '../../media/video/pool/index.js';
import type { CameraModel, CameraParameters } from '../../numeric/camera-model.js';
import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { boolean, isRecord, type Rules } from '../../runtime/options.js';
import { throwIfCancelled } from '../../runtime/tasks/task.js';
import { takeRows, TIMESTAMP, type ColumnInput } from '../../table/columns.js';
import { Stream } from '../../table/stream.js';
import { NS_PER_S, toNanoseconds } from '../../table/timestamps.js';
import { derived, derivedRules, type DerivedOptions } from './derivatives/derived.js';
import { cameraRule, checkCameraSize, chooseCamera } from './inputs/camera-argument.js';
import { columnsOfRows, FRAME_INDEX } from './inputs/columns.js';
import { frameRange, timestampsOf, windowRules, type FrameWindow } from './inputs/frame-window.js';
import { singleFrame, type DetectionJob } from './jobs/frame-work.js';

/** What every function that reads a video's frames accepts. */
export interface VideoOptions extends FrameWindow, PoolOptions, DerivedOptions {}

export const videoRules: Rules<VideoOptions> = { ...windowRules, ...poolRules, ...derivedRules };

/** What `detectMarkers` and `detectContour` share. */
export interface DetectionOptions extends VideoOptions {
  /** The lens, along whose bend edges are fitted. The result carries it on. Default: the video's own. */
  camera?: CameraParameters;
  /** Search frames without their distortion. Coordinates are still those of the frame as taken. Default: false. */
  undistort?: boolean;
}

export const detectionRules: Rules<DetectionOptions> = { ...videoRules, camera: cameraRule, undistort: boolean };

/** How a job's rows of numbers, each of which starts with a frame index, become a table. */
export interface TableShape {
  /** The numbers in a row after the frame index. */
  readonly width: number;
  columns(values: Float64Array[]): Record<string, ColumnInput>;
  /** For a table without rows. */
  readonly whenEmpty?: Warning;
}

/** apriltag holds coordinates in 16 bits. */
const MAX_SIDE = 2 ** 15 - 1;

/** The camera for pictures of this size: the caller's, or the video's own. */
export async function cameraFor(
  source: Size & { camera?: CameraModel },
  given: CameraParameters | undefined,
): Promise<CameraModel | undefined> {
  const camera = await chooseCamera(given, source.camera);
  const { width, height } = checkCameraSize(camera, source);
  if (Math.max(width, height) <= MAX_SIDE) return camera;
  throw new PhysiolensError(
    'LIMIT_EXCEEDED',
    `The picture is ${width}×${height}; the limit is ${MAX_SIDE} pixels a side.`,
  );
}

interface Found {
  readonly outputs: Float64Array[];
  readonly warnings: readonly Warning[];
  readonly framesRead: number;
  timestampsAt(indices: Float64Array): BigInt64Array;
}

function toStream(shape: TableShape, found: Found, { width, height }: Size, camera: CameraModel | undefined): Stream {
  const [indices, ...values] = columnsOfRows(found.outputs, shape.width + 1);
  const warnings = [...found.warnings, ...(indices.length === 0 && shape.whenEmpty ? [shape.whenEmpty] : [])];
  const columns = { [TIMESTAMP]: found.timestampsAt(indices), [FRAME_INDEX]: indices, ...shape.columns(values) };
  return new Stream(columns, {
    metadata: { framesRead: found.framesRead, rowCount: indices.length, width, height },
    warnings,
    camera,
    copy: false,
  });
}

/** Runs a job over the window of a video that the options choose, unless its result is among the derivatives. */
export function analyseVideo<Input>(
  job: VideoJob<Input, Float64Array>,
  clip: Clip,
  input: Input,
  shape: TableShape,
  options: VideoOptions,
  camera?: CameraModel,
): Promise<Stream> {
  const timestamps = timestampsOf(clip);
  const range = frameRange(clip, timestamps, options);
  const columns = Object.keys(shape.columns(columnsOfRows([], shape.width)));
  return derived(job.name, { clip, range, input, columns }, options, async () => {
    const found = await runVideoJob(job, clip, range, input, options);
    const timestampsAt = (indices: Float64Array): BigInt64Array => takeRows(timestamps, indices);
    return toStream(shape, { ...found, framesRead: frameCountOf(range), timestampsAt }, clip, camera);
  });
}

/** As `analyseVideo`, for a video or one picture. */
export async function detect<Parameters>(
  owner: string,
  job: DetectionJob<Parameters & { camera: CameraParameters | undefined; undistort: boolean }>,
  source: Clip | PictureInput,
  parameters: Parameters,
  shape: TableShape,
  options: DetectionOptions,
): Promise<Stream> {
  if (!(source instanceof Clip) && !(isRecord(source) && 'width' in source)) {
    throw invalidInput(`${owner} needs an open video or a frame, not ${describeValue(source)}.`);
  }
  const { undistort = false } = options;
  const camera = await cameraFor(source, options.camera);
  if (undistort && !camera)
    throw invalidInput('undistort needs a camera model, and there is none. Give the option "camera".');
  const input = { ...parameters, camera: camera?.toJSON(), undistort };
  if (source instanceof Clip) return analyseVideo(job, source, input, shape, options, camera);

  const stray = Object.keys(options).find((name) => name in windowRules || name in derivedRules);
  if (stray) throw invalidInput(`The option "${stray}" is for a video, and ${owner} was given one picture.`);
  throwIfCancelled(options.signal);
  const picture = readPicture(source, 'frame');
  const { index = 0, time = 0 } = source as { index?: number; time?: number };
  const outputs = [await job.run(singleFrame(picture, index), { start: index, stop: index + 1, step: 1 }, input)];
  const timestampsAt = ({ length }: Float64Array): BigInt64Array =>
    new BigInt64Array(length).fill(toNanoseconds(time, NS_PER_S));
  return toStream(shape, { outputs, warnings: [], framesRead: 1, timestampsAt }, picture, camera);
}
