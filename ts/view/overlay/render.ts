import { saveRules, type SaveOptions } from '../../io/output.js';
import { rasterise } from '../../media/drawing/rasterise.js';
import { drawingRule, type Drawing, type Point } from '../../media/drawing/shapes.js';
import { pictureOver } from '../../media/picture/packed.js';
import type { Picture } from '../../media/picture/picture.js';
import { toYuv } from '../../media/picture/to-yuv.js';
import { Clip } from '../../media/video/clip.js';
import { Frame } from '../../media/video/read/frame.js';
import type { FramesOptions } from '../../media/video/read/open-video.js';
import { framesWithin, spanRules, type FrameSpan } from '../../media/video/slice/span.js';
import {
  encode as encodeFrames,
  save as saveFrames,
  writeRules,
  type FrameSource,
  type TimedPicture,
  type WriteOptions,
} from '../../media/video/write/write.js';
import type { EncodedVideo, WrittenVideo } from '../../media/video/write/writer.js';
import type { CameraParameters } from '../../numeric/camera-model.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { boolean, isRecord, nested, readOptions, rule, wholeNumber, type Rules } from '../../runtime/options.js';
import { listOf } from '../../runtime/structure-rules.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { cameraRule } from '../../tracking/surface/inputs/camera-argument.js';
import { Undistorter, undistortRules, type UndistortOptions } from '../../tracking/surface/undistort.js';
import type { Overlay, Placement } from './overlay.js';

/** One overlay, or any number from the bottom up. */
export type Overlays = Overlay | readonly Overlay[];

/** What `overlay.frame`, `overlay.save` and `overlay.encode` share. */
export interface RenderOptions {
  /** Remove the lens's distortion from the frames, and move the overlays with it. Default: false. */
  undistort?: boolean | UndistortOptions;
  /** The camera to undistort by. Default: the video's own. */
  camera?: CameraParameters;
}

/** Progress counts frames. */
export interface OverlayVideoOptions extends RenderOptions, FramesOptions, FrameSpan, WriteOptions {}

const renderRules: Rules<RenderOptions> = {
  undistort: (value, name) => (isRecord(value) ? nested(undistortRules)(value, name) : boolean(value, name)),
  camera: cameraRule,
};

export const overlayVideoRules: Rules<OverlayVideoOptions> = {
  ...renderRules,
  start: wholeNumber,
  stop: wholeNumber,
  ...spanRules,
  ...writeRules,
};

const overlayRule = rule('an overlay', (value): value is Overlay => isRecord(value) && typeof value.at === 'function');

interface Renderer {
  background(picture: Picture): Promise<Picture>;
  drawing(index: number): Drawing;
}

async function rendererFor(
  clip: Clip,
  overlays: Overlays,
  { undistort = false, camera: given }: RenderOptions,
): Promise<Renderer> {
  if (!(clip instanceof Clip)) throw invalidInput(`video must be a clip, not ${describeValue(clip)}.`);
  const layers = listOf(overlayRule)(Array.isArray(overlays) ? overlays : [overlays], 'overlays');
  const camera = given ?? (clip as { camera?: CameraParameters }).camera;
  if (undistort && !camera) throw invalidInput(`${clip.name} has no camera model to undistort by. Give one as camera.`);
  const lens =
    undistort && camera ? await Undistorter.create(camera, clip, undistort === true ? {} : undistort) : undefined;
  const place: Placement = (points) => {
    const moved = lens?.points({ x: points.map(([x]) => x), y: points.map(([, y]) => y) });
    return moved ? points.map((_, i): Point => [moved.x[i], moved.y[i]]) : points;
  };
  return {
    background: (picture) => lens?.frame(picture) ?? Promise.resolve(picture),
    drawing: (index) =>
      layers.flatMap((layer, i) => drawingRule(layer.at(index, place), `overlays[${i}].at(${index})`)),
  };
}

/** One frame with its overlays, as RGB. */
export async function frame(
  video: Clip,
  index: number,
  overlays: Overlays,
  options?: RenderOptions & Pick<TaskOptions, 'signal'>,
): Promise<Frame> {
  const { signal, ...rest } = readOptions('overlay.frame', options, { ...renderRules, signal: taskRules.signal });
  const renderer = await rendererFor(video, overlays, rest);
  const original = await video.frame(index, { signal });
  return new Frame(await renderer.background(original), original.index, original.time).draw(
    renderer.drawing(original.index),
  );
}

/** Paints in the encoder's own format, so that pixels which no shape touches are never converted. */
async function overlaidFrames(video: Clip, overlays: Overlays, options: OverlayVideoOptions): Promise<FrameSource> {
  const renderer = await rendererFor(video, overlays, options);
  const { step = 1, signal } = options;
  const span = framesWithin(video.times, options);
  const start = Math.max(span.start, options.start ?? 0);
  const stop = Math.min(span.stop, options.stop ?? Infinity);
  const times = video.times.slice(start, stop).filter((_, i) => i % step === 0);
  if (times.length === 0)
    throw invalidInput(
      `There are no frames from ${start} up to ${options.stop ?? (stop < video.frameCount ? stop : 'the end')}: ${video.name} has ${video.frameCount}.`,
    );
  return {
    times,
    get warnings() {
      return video.warnings;
    },
    async *[Symbol.asyncIterator](): AsyncGenerator<TimedPicture> {
      for await (const original of video.frames({ start, stop, step, signal })) {
        const picture = pictureOver(await toYuv(await renderer.background(original), 'video'), 'I420', original);
        await rasterise(renderer.drawing(original.index), picture);
        yield { ...picture, time: original.time };
      }
    },
  };
}

/** Writes a video with its overlays as MP4, with its own timestamps, whole or not at all. Needs Node. */
export async function save(
  video: Clip,
  overlays: Overlays,
  path: string | URL,
  options?: OverlayVideoOptions & SaveOptions,
): Promise<WrittenVideo> {
  const checked = readOptions('overlay.save', options, { ...overlayVideoRules, ...saveRules });
  const { codec, quality, signal, onProgress, overwrite } = checked;
  return saveFrames(await overlaidFrames(video, overlays, checked), path, {
    codec,
    quality,
    signal,
    onProgress,
    overwrite,
  });
}

/** As `save`, into a `Blob`. */
export async function encode(video: Clip, overlays: Overlays, options?: OverlayVideoOptions): Promise<EncodedVideo> {
  const checked = readOptions('overlay.encode', options, overlayVideoRules);
  const { codec, quality, signal, onProgress } = checked;
  return encodeFrames(await overlaidFrames(video, overlays, checked), { codec, quality, signal, onProgress });
}
