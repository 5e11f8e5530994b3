import { openLocation, type FileLocation } from '../../../io/tree/index.js';
import { Clip } from '../../../media/video/clip.js';
import { openReader, openRules, type OpenOptions } from '../../../media/video/open.js';
import type { FrameReader, VideoFile } from '../../../media/video/read/frame-reader.js';
import { CameraModel, type CameraParameters } from '../../../numeric/camera-model.js';
import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { isRecord, readOptions } from '../../../runtime/options.js';
import { firstDescent, nearestRow, NS_PER_S, since, timestamp } from '../../../table/timestamps.js';
import type { FrameTimes } from '../clock/frames.js';
import { ifReadable } from './if-readable.js';
import { joinTimestamps, sliceFrames, type VideoFiles, type VideoPart } from './video-files.js';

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
interface Piece extends FrameTimes {
  readonly file: FileLocation;
  readonly reader: FrameReader;
  /** How many frames of the file come before the first of them. */
  readonly skipped: number;
}

/** Pieces as one video, whose times are the seconds since its first timestamp. */
function joinedReader(pieces: readonly Piece[], timestamps: BigInt64Array, warnings: readonly Warning[]): FrameReader {
  let count = 0;
  const starts = pieces.map((piece) => (count += piece.timestamps.length) - piece.timestamps.length);
  const keyframes = pieces.flatMap(({ reader, timestamps: own, skipped }, i) => {
    const within = reader.info.keyframes
      .map((index) => index - skipped)
      .filter((index) => index >= 0 && index < own.length);
    return [...new Set(skipped > 0 ? [0, ...within] : within)].map((index) => starts[i] + index);
  });
  const filesOf = ({ reader, timestamps: own }: Piece): VideoFile[] =>
    reader.files?.map((file) => ({ ...file, frameCount: own.length })) ?? [];
  return {
    info: { ...pieces[0].reader.info, times: since(timestamps, timestamps[0], NS_PER_S), keyframes },
    // Workers take each file from its first frame.
    files: pieces.some(({ reader, skipped }) => skipped > 0 || !reader.files) ? undefined : pieces.flatMap(filesOf),
    warnings: () => [...warnings, ...pieces.flatMap(({ reader }) => reader.warnings())],
    read(index, signal, lumaOnly) {
      const i = starts.findLastIndex((start) => start <= index);
      return pieces[i].reader.read(index - starts[i] + pieces[i].skipped, signal, lumaOnly);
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
    const parts = pieces.map((piece) => ({
      files: [piece.file],
      ...sliceFrames(piece, 0, Infinity),
      ...(piece.skipped > 0 && { stretch: { from: piece.skipped, of: Infinity } }),
    }));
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
  const { from, of: length } = part.stretch ?? { from: 0, of: part.timestamps.length };
  let frames = 0;
  for (const file of part.timestamps.length > 0 ? part.files : []) {
    const opening = openLocation(file, { signal: options.signal, seeking: true }).then((source) =>
      openReader(source, options),
    );
    const reader = await (video.parts.length > 1
      ? ifReadable(opening, 'That part of the video was left out.', warnings)
      : opening);
    if (!reader) return;
    const skipped = Math.max(from - frames, 0);
    const end = frames + reader.info.times.length;
    const own = sliceFrames(part, frames + skipped - from, Math.max(end - from, 0));
    if (own.timestamps.length > 0 || !part.stretch) pieces.push({ file, reader, skipped, ...own });
    else await reader.close();
    frames = end;
  }
  if (frames > length || (video.exact && frames < length) || (length > 0 && part.files.length === 0)) {
    const what =
      part.files.length > 0 ? `${part.files[0].name} has ${frames} frames` : `A part of ${video.name} has no video`;
    const message = `${what} for ${length} timestamps. Only the first ${Math.min(frames, length)} are used.`;
    if (!warnings.some((warning) => warning.message === message)) warnings.push({ code: 'COUNT_MISMATCH', message });
  }
}

async function openPieces(video: VideoFiles, options: OpenOptions, warnings: Warning[]): Promise<Piece[]> {
  if (video.problem) throw invalidInput(video.problem);
  const pieces: Piece[] = [];
  try {
    for (const part of video.parts) await openPart(video, part, options, pieces, warnings);
    if (pieces.every(({ timestamps }) => timestamps.length === 0))
      throw unusable(video, 'has no frame with a timestamp', warnings);
    return pieces;
  } catch (error) {
    await closeAll(pieces);
    throw error;
  }
}

const unusable = ({ name }: VideoFiles, why: string, warnings: readonly Warning[]): PhysiolensError =>
  new PhysiolensError('CORRUPT_FILE', [`${name} ${why}.`, ...warnings.map(({ message }) => message)].join(' '));

/** The times of the frames that the files really hold. A device lists more than it saved. */
export async function savedFrames(video: VideoFiles, options: OpenOptions, warnings: Warning[]): Promise<FrameTimes[]> {
  const own: Warning[] = [];
  const pieces = await openPieces(video, options, own);
  warnings.push(...own, ...pieces.flatMap(({ reader }) => reader.warnings()));
  await closeAll(pieces);
  return pieces;
}

export async function openVideo(
  video: VideoFiles,
  camera: CameraModel | undefined,
  options: OpenOptions,
): Promise<RecordingVideo> {
  const warnings = [...video.warnings];
  const pieces = await openPieces(video, options, warnings);
  try {
    const back = firstDescent(joinTimestamps(pieces));
    if (back >= 0 && pieces.some(({ clocks }) => clocks)) {
      throw invalidInput(
        `The clock of ${video.name} jumps back at frame ${back}. Open one stretch of the recording, with the option "clock" (--clock).`,
      );
    }
    if (back >= 0) throw unusable(video, `has timestamps that go back at frame ${back}`, warnings);
    const sizes = [...new Set(pieces.map(({ reader: { info } }) => `${info.width}×${info.height}`))];
    if (sizes.length > 1) throw unusable(video, `has parts of different sizes: ${sizes.join(', ')}`, warnings);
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
