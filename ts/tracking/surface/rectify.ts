import { readPicture, type PictureInput } from '../../media/picture/picture.js';
import { regionOf, type Region } from '../../media/picture/region.js';
import { toRgb } from '../../media/picture/to-rgb.js';
import { Clip } from '../../media/video/clip.js';
import { Frame } from '../../media/video/read/frame.js';
import { inverse, type Homography } from '../../numeric/homography.js';
import { invalidInput } from '../../runtime/errors.js';
import { readOptions, wholeNumber, type Rules } from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { readRectifiedPixels, writeRectifiedView, writeViewPlacement } from '../../runtime/wasm/records/surface.js';
import type { Stream } from '../../table/stream.js';
import { chooseCamera } from './inputs/camera-argument.js';
import { FRAME_INDEX, HOMOGRAPHY, MARKER_COUNT } from './inputs/columns.js';
import { checkSameVideo, timestampsOf } from './inputs/frame-window.js';
import { homographyAt, product } from './inputs/matrices.js';
import { integerFrom, streamWith } from './inputs/rules.js';
import { cameraLens } from './inputs/vision-records.js';
import { withFrameWork } from './jobs/frame-work.js';
import { boundsOf, extentRules, type ExtentOptions } from './layout/bounds.js';
import { readLayout, type Layout } from './layout/layout.js';
import type { LayoutInput } from './layout/rows.js';
import { mapRules, type MapOptions } from './map-points.js';
import { lensOf } from './pixel-space.js';

/** Options of `rectify`. */
export interface RectifyOptions
  extends ExtentOptions, Pick<MapOptions, 'camera' | 'pixelSpace'>, Pick<TaskOptions, 'signal'> {
  /** The one frame to show. Default: the median of five from all through the video, which leaves out a passing hand. */
  frame?: number;
  /** The pixels along the picture's longer side. Default: 1200. */
  size?: number;
}

const rules: Rules<RectifyOptions> = {
  ...extentRules,
  camera: mapRules.camera,
  pixelSpace: mapRules.pixelSpace,
  signal: taskRules.signal,
  frame: wholeNumber,
  size: integerFrom(16, 4096),
};

const FRAMES_IN_MEDIAN = 5;

/** From each fifth of the table, the row that rests on the most markers: blur and hands cost markers. */
function bestRows(homographies: Stream): number[] {
  const { length } = homographies;
  const counts = homographies.has(MARKER_COUNT) ? homographies.numbers(MARKER_COUNT) : new Float64Array(length);
  const best = new Map<number, number>();
  counts.forEach((count, row) => {
    const part = Math.floor((row * FRAMES_IN_MEDIAN) / length);
    if (count >= counts[best.get(part) ?? row]) best.set(part, row);
  });
  return [...best.values()];
}

/** From the pixels of a picture that fills the bounds to the surface. */
function pixelsToSurface({ left, right, top, bottom }: Region, width: number, height: number): Homography {
  const across = (right - left) / width;
  const down = (bottom - top) / height;
  return [across, 0, left + across / 2, 0, down, top + down / 2, 0, 0, 1];
}

/**
 * A picture of the surface as it looks from the front, cut out of a video or one frame and straightened. It reaches
 * from edge to edge of the surface, and is grey where the camera did not see it. Wrong homographies show as a picture
 * that is shifted, bent or doubled.
 */
export async function rectify(
  source: Clip | PictureInput,
  homographies: Stream,
  layout: LayoutInput | Layout,
  options?: RectifyOptions,
): Promise<Frame> {
  const {
    frame,
    size = 1200,
    coordinateSystem,
    surface,
    surfaceSize,
    camera,
    pixelSpace,
    signal,
  } = readOptions('surface.rectify', options, rules);
  const single = source instanceof Clip ? undefined : readPicture(source, 'source');
  streamWith(
    homographies,
    [FRAME_INDEX, ...HOMOGRAPHY],
    'homographies must come from findHomographies or locatePicture',
  );
  if (source instanceof Clip) checkSameVideo(homographies, timestampsOf(source));
  const frames = homographies.numbers(FRAME_INDEX);
  const wanted = source instanceof Clip ? frame : (frame ?? (source as Partial<Frame>).index ?? 0);
  const rows = wanted === undefined ? bestRows(homographies) : [frames.indexOf(wanted)];
  if (!(rows[0] >= 0))
    throw invalidInput(
      `The surface was not located in ${wanted === undefined ? 'any frame' : `frame ${wanted}`}, so it cannot be shown.`,
    );

  const bounds = boundsOf(await readLayout(layout, { coordinateSystem, surface }), surfaceSize);
  const sides = [bounds.right - bounds.left, Math.abs(bounds.bottom - bounds.top)];
  const [width, height] = sides.map((side) => Math.max(1, Math.round((size * side) / Math.max(...sides))));
  const lens = lensOf(
    homographies,
    await chooseCamera(camera, homographies.camera ?? (source as Partial<Stream>).camera),
    pixelSpace,
  );
  const view = writeRectifiedView({ camera: cameraLens(lens), size: { width, height } });
  return withFrameWork(
    'pl_open_rectifier',
    () => view,
    async (work) => {
      for (const row of rows) {
        const picture = single ?? (await (source as Clip).frame(frames[row], { signal }));
        const toSurface = homographyAt(homographies, row);
        const toFrame = product(inverse(toSurface), pixelsToSurface(bounds, width, height));
        work.add(await toRgb(picture, regionOf('all', picture), 'RGB'), frames[row], writeViewPlacement({ toFrame }));
      }
      return work.finish((answer, heap) =>
        Frame.from({
          format: 'RGB',
          width,
          height,
          data: heap.bytes(readRectifiedPixels(answer).rgb, 3 * width * height),
        }),
      );
    },
  );
}
