import { colorRule, lengthRule, type Color, type Point, type Shape } from '../../media/drawing/shapes.js';
import type { CameraModel } from '../../numeric/camera-model.js';
import { inverse, project } from '../../numeric/homography.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { isRecord, readOptions, text, type Rules } from '../../runtime/options.js';
import type { Stream } from '../../table/stream.js';
import { BRIDGED, HOMOGRAPHY } from '../../tracking/surface/inputs/columns.js';
import { homographyAt } from '../../tracking/surface/inputs/matrices.js';
import { streamWith } from '../../tracking/surface/inputs/rules.js';
import { boundsOf, extentRules, type ExtentOptions } from '../../tracking/surface/layout/bounds.js';
import type { Layout } from '../../tracking/surface/layout/layout.js';
import { lensOf } from '../../tracking/surface/pixel-space.js';
import { rowsByFrame } from './frame-rows.js';
import { overlayOf, videoArgument, type OverlaidVideo, type Overlay } from './overlay.js';
import { badge, haloed, isPlaced, textSizeFor } from './style.js';

/** Options of `overlay.surface`. */
export interface SurfaceOverlayOptions extends Pick<ExtentOptions, 'surfaceSize'> {
  /** Default: green. A bridged frame's outline is always orange. */
  color?: Color;
  /** In pixels. Default: 3. */
  lineWidth?: number;
  /** A name to write on the top edge. */
  label?: string;
}

export const surfaceOverlayRules: Rules<SurfaceOverlayOptions> = {
  surfaceSize: extentRules.surfaceSize,
  color: colorRule,
  lineWidth: lengthRule,
  label: text,
};

/** A lens bends the edges. */
const POINTS_PER_EDGE = 24;
const BRIDGED_COLOR = '#ff9f0a';

/** Where undistorted pixels were taken. A lens model can fold rays from far outside the picture back into it. */
function throughLens(points: readonly Point[], lens: CameraModel | undefined): readonly Point[] {
  if (!lens) return points;
  const taken = lens.distort({ x: points.map(([x]) => x), y: points.map(([, y]) => y) });
  const back = lens.undistort(taken);
  return points.map(([x, y], i) =>
    Math.hypot(back.x[i] - x, back.y[i] - y) < 1 ? [taken.x[i], taken.y[i]] : [NaN, NaN],
  );
}

/** The runs of two points or more that have a place. */
function placedRuns(points: readonly Point[]): Point[][] {
  const runs: Point[][] = [[]];
  for (const point of points) {
    if (isPlaced(point)) runs[runs.length - 1].push(point);
    else runs.push([]);
  }
  return runs.filter(({ length }) => length > 1);
}

/**
 * The outline of a surface in each frame that has a homography, with a dot on its top left corner. `extent` is a layout
 * from `readLayout` or `defineLayout`, or the picture that was located, or anything else with its `width` and `height`.
 */
export function surface(
  video: OverlaidVideo & { readonly camera?: CameraModel | undefined },
  homographies: Stream,
  extent: Layout | { readonly width: number; readonly height: number },
  options?: SurfaceOverlayOptions,
): Overlay {
  const {
    color = '#30d158',
    lineWidth = 3,
    label,
    surfaceSize,
  } = readOptions('overlay.surface', options, surfaceOverlayRules);
  const textSize = textSizeFor(videoArgument(video));
  streamWith(homographies, HOMOGRAPHY, 'homographies must come from findHomographies or locatePicture');
  const given: unknown = extent;
  if (!isRecord(given) || !('families' in given || (Number(given.width) > 0 && Number(given.height) > 0)))
    throw invalidInput(`extent must be a layout from readLayout, or a picture, not ${describeValue(extent)}.`);
  const { left, right, top, bottom } =
    'families' in extent
      ? boundsOf(extent, surfaceSize)
      : { left: -0.5, top: -0.5, right: extent.width - 0.5, bottom: extent.height - 0.5 };
  const corners: Point[] = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
    [left, top],
  ];
  const outline = corners.flatMap(([x, y], i): Point[] => {
    if (i === 4) return [[x, y]];
    const [toX, toY] = corners[i + 1];
    return Array.from({ length: POINTS_PER_EDGE }, (_, k) => [
      x + ((toX - x) * k) / POINTS_PER_EDGE,
      y + ((toY - y) * k) / POINTS_PER_EDGE,
    ]);
  });
  const rows = rowsByFrame(homographies, video, 'the homographies');
  const lens = lensOf(homographies, homographies.camera ?? video.camera, undefined);
  const bridged = homographies.has(BRIDGED) ? homographies.numbers(BRIDGED) : undefined;

  return overlayOf(video, (index, place) =>
    (rows.get(index) ?? []).flatMap((row): Shape[] => {
      const toFrame = inverse(homographyAt(homographies, row));
      const points = place(
        throughLens(
          outline.map((point) => project(toFrame, point)),
          lens,
        ),
      );
      const stroke = bridged?.[row] ? BRIDGED_COLOR : color;
      const [corner, middle] = [points[0], points[POINTS_PER_EDGE / 2]];
      const shapes = placedRuns(points).flatMap((run) => haloed({ kind: 'path', points: run, stroke, lineWidth }));
      if (isPlaced(corner))
        shapes.push({ kind: 'circle', x: corner[0], y: corner[1], radius: 2.5 * lineWidth, fill: stroke });
      return label && isPlaced(middle) ? [...shapes, ...badge(label, middle, textSize, stroke)] : shapes;
    }),
  );
}
