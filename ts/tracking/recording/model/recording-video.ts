import { openLocation, type FileLocation } from '../../../io/tree/index.js';
import { Clip } from '../../../media/video/clip.js';
import { openReader, openRules, type OpenOptions } from '../../../media/video/open.js';
import type { FrameReader } from '../../../media/video/read/frame-reader.js';
import { CameraModel, type CameraParameters } from '../../../numeric/camera-model.js';
import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { isRecord, readOptions } from '../../../runtime/options.js';
import { firstDescent, nearestRow, NS_PER_S, since, timestamp } from '../../../table/timestamps.js';
import { ifReadable } from './if-readable.js';

/** Video files whose frames, one file after another, go with one list of timestamps. */
export interface VideoPart {
  readonly files: readonly FileLocation[];
  readonly timestamps: BigInt64Array;
}

/** One camera's files in a recording. */
export interface VideoFiles {
  /** For messages. */
  readonly name: string;
  readonly parts: readonly VideoPart[];
  /** Whether there should be exactly one timestamp for each frame. A device may have more. */
  readonly exact: boolean;
  readonly warnings: readonly Warning[];
  /** Why the video cannot be opened, though its timestamps can be used. */
  readonly problem?: string;
}

/** All that `reopenVideo` needs, as plain data that can be posted to a worker. It is not meant to be stored or edited. */
export interface VideoDescription {
  /** For messages. */
  readonly name: string;
  /** @internal */
  readonly parts: readonly VideoPart[];
  /** What was repaired or is in doubt about the video's files. */
  readonly warnings: readonly Warning[];
  /** The scene camera, where the recording has one. */
  readonly camera?: CameraParameters;
}

/** The frames of one file that have timestamps. */
interface Piece {
  readonly file: FileLocation;
  readonly reader: FrameReader;
  readonly timestamps: BigInt64Array;
}

export function joinTimestamps(parts: readonly { readonly timestamps: BigInt64Array }[]): BigInt64Array {
  const joined = new BigInt64Array(parts.reduce((sum, part) => sum + part.timestamps.length, 0));
  parts.reduce((offset, { timestamps }) => (joined.set(timestamps, offset), offset + timestamps.length), 0);
  return joined;
}

/** Pieces as one video, whose times are the seconds since its first timestamp. */
function joinedReader(pieces: readonly Piece[], timestamps: BigInt64Array, warnings: readonly Warning[]): FrameReader {
  let count = 0;
  const starts = pieces.map((piece) => (count += piece.timestamps.length) - piece.timestamps.length);
  const keyframes = pieces.flatMap(({ reader, timestamps: own }, i) =>
    reader.info.keyframes.filter((index) => index < own.length).map((index) => starts[i] + index),
  );
  return {
    info: { ...pieces[0].reader.info, times: since(timestamps, timestamps[0], NS_PER_S), keyframes },
    files: pieces.flatMap(
      (piece) => piece.reader.files?.map((file) => ({ ...file, frameCount: piece.timestamps.length })) ?? [],
    ),
    warnings: () => [...warnings, ...pieces.flatMap(({ reader }) => reader.warnings())],
    read(index, signal) {
      const i = starts.findLastIndex((start) => start <= index);
      return pieces[i].reader.read(index - starts[i], signal);
    },
    close: () => closeAll(pieces),
  };
}

async function closeAll(pieces: readonly Piece[]): Promise<void> {
  await Promise.all(pieces.map(({ reader }) => reader.close()));
}

/** A clip from a recording: its parts as one, on the recording's clock, with the camera that took it. */
export class RecordingVideo extends Clip {
  /** When each frame was taken, in nanoseconds on the clock of the recording's streams. `times` counts from the first. */
  readonly timestamps: BigInt64Array;
  /** `undefined` for an eye video, and where the recording has no calibration. */
  readonly camera: CameraModel | undefined;
  /** The files with the timestamps of their frames, for `neon.reopenVideo`. */
  readonly description: VideoDescription;
  #closed = false;

  /** @internal */
  constructor(name: string, pieces: readonly Piece[], camera: CameraModel | undefined, warnings: readonly Warning[]) {
    const timestamps = joinTimestamps(pieces);
    super(joinedReader(pieces, timestamps, warnings));
    this.timestamps = timestamps;
    this.camera = camera;
    const parts = pieces.map((piece) => ({ files: [piece.file], timestamps: piece.timestamps }));
    this.description = { name, parts, warnings, camera: camera?.toJSON() };
  }

  /** Whether `close` has been called. The recording then opens the video anew. */
  get closed(): boolean {
    return this.#closed;
  }

  /** Frees the decoders. The recording's tables stay as they are. */
  override close(): Promise<void> {
    this.#closed = true;
    return super.close();
  }

  /** The index of the frame whose timestamp is closest. */
  indexAtTimestamp(timestampNs: bigint): number {
    return nearestRow(this.timestamps, timestamp(timestampNs, 'timestampNs'));
  }
}

/** Adds the pieces of one part. Of several parts, one that cannot be read is left out: a crash spoils only the last. */
async function openPart(
  video: VideoFiles,
  part: VideoPart,
  options: OpenOptions,
  pieces: Piece[],
  warnings: Warning[],
): Promise<void> {
  let frames = 0;
  for (const file of part.timestamps.length > 0 ? part.files : []) {
    const opening = openLocation(file, { signal: options.signal, seeking: true }).then((source) =>
      openReader(source, options),
    );
    const reader = await (video.parts.length > 1
      ? ifReadable(opening, 'That part of the video was left out.', warnings)
      : opening);
    if (!reader) return;
    pieces.push({ file, reader, timestamps: part.timestamps.slice(frames, (frames += reader.info.times.length)) });
  }
  const { length } = part.timestamps;
  if (frames > length || (video.exact && frames < length) || (length > 0 && part.files.length === 0)) {
    const what =
      part.files.length > 0 ? `${part.files[0].name} has ${frames} frames` : `A part of ${video.name} has no video`;
    const message = `${what} for ${length} timestamps. Only the first ${Math.min(frames, length)} are used.`;
    if (!warnings.some((warning) => warning.message === message)) warnings.push({ code: 'COUNT_MISMATCH', message });
  }
}

export async function openVideo(
  video: VideoFiles,
  camera: CameraModel | undefined,
  options: OpenOptions,
): Promise<RecordingVideo> {
  if (video.problem) throw invalidInput(video.problem);
  const pieces: Piece[] = [];
  const warnings = [...video.warnings];
  try {
    for (const part of video.parts) await openPart(video, part, options, pieces, warnings);
    const fail = (why: string): never => {
      throw new PhysiolensError(
        'CORRUPT_FILE',
        [`${video.name} ${why}.`, ...warnings.map(({ message }) => message)].join(' '),
      );
    };
    const timestamps = joinTimestamps(pieces);
    if (timestamps.length === 0) fail('has no frame with a timestamp');
    if (firstDescent(timestamps) >= 0) fail(`has timestamps that go back at frame ${firstDescent(timestamps)}`);
    const sizes = [...new Set(pieces.map(({ reader: { info } }) => `${info.width}×${info.height}`))];
    if (sizes.length > 1) fail(`has parts of different sizes: ${sizes.join(', ')}`);
    const calibrated = camera?.width === undefined ? sizes[0] : `${camera.width}×${camera.height ?? ''}`;
    if (calibrated !== sizes[0] && !warnings.some(({ code }) => code === 'SIZE_MISMATCH')) {
      const message = `${pieces[0].file.name} is ${sizes[0]}, but the camera model and the gaze are for ${calibrated}.`;
      warnings.push({ code: 'SIZE_MISMATCH', message });
    }
    return new RecordingVideo(video.name, pieces, camera, warnings);
  } catch (error) {
    await closeAll(pieces);
    throw error;
  }
}

/** Opens a recording's video from its `description`, with a decoder of its own: in a worker, for example. */
export async function reopenVideo(description: VideoDescription, options?: OpenOptions): Promise<RecordingVideo> {
  if (!isRecord(description) || !Array.isArray(description.parts)) {
    throw invalidInput(`neon.reopenVideo needs a video's description, not ${describeValue(description)}.`);
  }
  const checked = readOptions('neon.reopenVideo', options, openRules);
  const { camera, ...files } = description;
  return openVideo({ ...files, exact: false }, camera && (await CameraModel.create(camera)), checked);
}
