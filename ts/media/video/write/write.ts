import { saveRules, type SaveOptions } from '../../../io/output.js';
import { describeValue, invalidInput, type Warning } from '../../../runtime/errors.js';
import { readOptions, type Rules } from '../../../runtime/options.js';
import { startTask, taskRules, type TaskOptions } from '../../../runtime/tasks/task.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import type { PictureInput } from '../../picture/picture.js';
import { encodingRules, VideoWriter, type EncodedVideo, type EncodingOptions, type WrittenVideo } from './writer.js';

/** Pixels with their time in seconds. A `Frame` is one. */
export type TimedPicture = PictureInput & { readonly time: number };

/** A clip, a view, or any other run of frames. Its `times` give progress a total, and its `pixelAspect` and `warnings` are passed on. */
export type FrameSource = (Iterable<TimedPicture> | AsyncIterable<TimedPicture>) & {
  readonly times?: ArrayLike<number>;
  readonly pixelAspect?: number;
  readonly warnings?: readonly Warning[];
};

/** Progress counts frames. */
export interface WriteOptions extends EncodingOptions, TaskOptions {}

export const writeRules: Rules<WriteOptions> = { ...encodingRules, ...taskRules };

/** `frames` has not been checked yet. */
function withShapeOf<Options extends EncodingOptions>(frames: FrameSource | undefined, options: Options): Options {
  return { ...options, pixelAspect: options.pixelAspect ?? frames?.pixelAspect };
}

async function writeAll<Result extends WrittenVideo>(
  frames: FrameSource,
  writer: VideoWriter<Result>,
  task: TaskOptions,
): Promise<Result> {
  try {
    if (![Symbol.iterator, Symbol.asyncIterator].some((symbol) => symbol in Object(frames))) {
      throw invalidInput(`frames must be a clip, a view or an iterable of frames, not ${describeValue(frames)}.`);
    }
    const report = startTask(task, Array.isArray(frames) ? frames.length : frames.times?.length);
    let done = 0;
    for await (const frame of frames) {
      await writer.add(frame);
      await report(++done);
    }
    const result = await writer.finish();
    return { ...result, warnings: mergeWarnings(frames.warnings ?? [], result.warnings) };
  } finally {
    await writer.close();
  }
}

/** Writes frames to an MP4 file, each at its own timestamp, whole or not at all. Needs Node. */
export async function save(
  frames: FrameSource,
  path: string | URL,
  options?: WriteOptions & SaveOptions,
): Promise<WrittenVideo> {
  const { signal, onProgress, ...rest } = readOptions('video.save', options, { ...writeRules, ...saveRules });
  return writeAll(frames, await VideoWriter.toFile(path, withShapeOf(frames, rest)), { signal, onProgress });
}

/** As `save`, into a `Blob`. */
export async function encode(frames: FrameSource, options?: WriteOptions): Promise<EncodedVideo> {
  const { signal, onProgress, ...rest } = readOptions('video.encode', options, writeRules);
  return writeAll(frames, VideoWriter.toBlob(withShapeOf(frames, rest)), { signal, onProgress });
}
