import { rectangle, type Point, type Shape } from '../../media/drawing/shapes.js';
import { finiteNumber, numberWhere, oneOf, readOptions, wholeNumber, type Rules } from '../../runtime/options.js';
import { listOf, pointOf } from '../../runtime/structure-rules.js';
import type { Table } from '../../table/table.js';
import { floorPlan, UP_AXES, type UpAxis } from './floor-plan.js';
import { rowsByFrame } from './frame-rows.js';
import { overlayOf, videoArgument, type OverlaidVideo, type Overlay } from './overlay.js';
import { isPlaced } from './style.js';

/** Options of `overlay.cameraPose`. */
export interface PoseOverlayOptions {
  /** The world's axis that points up. Default: the one nearest to the top of the camera, on average. */
  up?: UpAxis;
  /** The room's outline in metres, on the other two axes in the order x, y, z. Default: none. */
  roomCorners?: readonly Point[];
  /** The panel's width and height in pixels. Default: 300 each, or two fifths of a smaller frame's shorter side. */
  graphSize?: readonly [width: number, height: number];
  /** Which corner of the frame the panel is in. Default: `'top left'`. */
  corner?: 'top left' | 'top right' | 'bottom left' | 'bottom right';
  /** How many earlier frames the trail covers. Default: 300. */
  trailFrames?: number;
}

const poseRules: Rules<PoseOverlayOptions> = {
  up: oneOf(...UP_AXES),
  roomCorners: listOf(pointOf(finiteNumber)),
  graphSize: pointOf(numberWhere('a number of pixels from 16 to 16384', (n) => n >= 16 && n <= 16384)),
  corner: oneOf('top left', 'top right', 'bottom left', 'bottom right'),
  trailFrames: wholeNumber,
};

const [INK, TRAIL, CAMERA] = ['#ffffff', '#56b4e9', '#f0e442'] as const;
/** A camera that keeps still is not magnified beyond this span, in metres. */
const MIN_SPAN = 0.1;
const HALF_VIEW_RADIANS = 0.45;

/** Fits points into a box of pixels at one scale, with their second coordinate upward. */
function fitInto(
  points: readonly Point[],
  [left, top]: Point,
  [width, height]: Point,
): { scale: number; toPixel: (point: Point) => Point } {
  const [[xMin, xMax], [yMin, yMax]] = [0, 1].map((axis) =>
    points.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    ),
  );
  const scale = Math.min(width / Math.max(xMax - xMin, MIN_SPAN), height / Math.max(yMax - yMin, MIN_SPAN));
  return {
    scale,
    toPixel: ([x, y]) => [
      left + width / 2 + (x - (xMin + xMax) / 2) * scale,
      top + height / 2 - (y - (yMin + yMax) / 2) * scale,
    ],
  };
}

function cameraShapes([x, y]: Point, [dx, dy]: Point, size: number): Shape[] {
  const edge = (turn: number): Point => {
    const [angle, reach] = [Math.atan2(-dy, dx) + turn, 2.2 * size * Math.hypot(dx, dy)];
    return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
  };
  const wedge: Shape = {
    kind: 'path',
    points: [[x, y], edge(-HALF_VIEW_RADIANS), edge(HALF_VIEW_RADIANS)],
    fill: `${CAMERA}80`,
  };
  return [...(isPlaced([dx, dy]) ? [wedge] : []), { kind: 'circle', x, y, radius: size / 3, fill: CAMERA }];
}

/** A panel with a view from above of the camera's position, direction and trail, from `surface.estimateCameraPose`. */
export function cameraPose(video: OverlaidVideo, pose: Table, options?: PoseOverlayOptions): Overlay {
  const checked = readOptions('overlay.cameraPose', options, poseRules);
  const rows = rowsByFrame(pose, videoArgument(video), 'the poses');
  const side = Math.min(300, 0.4 * Math.min(video.width, video.height));
  const {
    up,
    roomCorners = [],
    graphSize: [width, height] = [side, side],
    corner = 'top left',
    trailFrames = 300,
  } = checked;
  const { axisNames, sign, positions, headings } = floorPlan(pose, up);
  const room = roomCorners.map(([x, y]): Point => [x, sign * y]);

  const size = Math.min(width, height) / 16;
  const left = (corner.endsWith('left') ? size / 2 : video.width - width - size / 2) - 0.5;
  const top = (corner.startsWith('top') ? size / 2 : video.height - height - size / 2) - 0.5;
  const { scale, toPixel } = fitInto(
    [[0, 0], ...room, ...positions.filter(isPlaced)],
    [left + 2.5 * size, top + 2.5 * size],
    [width - 5 * size, height - 5 * size],
  );
  const longest = width / 3 / scale;
  const barM = Number(
    ([5, 2, 1].map((n) => n * 10 ** Math.floor(Math.log10(longest))).find((m) => m <= longest) ?? longest).toPrecision(
      1,
    ),
  );
  const [[originX, originY], arm, foot] = [toPixel([0, 0]), size / 2.5, top + height - size];
  const line = (...points: Point[]): Shape => ({
    kind: 'path',
    points,
    stroke: INK,
    lineWidth: Math.max(1, size / 12),
  });
  const text = (words: string, x: number, y: number): Shape => ({
    kind: 'text',
    text: words,
    x,
    y,
    size: 0.85 * size,
    fill: INK,
  });
  const panel = [
    rectangle([left, top], [left + width, top + height], { fill: '#111827d8' }),
    text(`From above: ${axisNames[0]} →, ${axisNames[1]} ↑`, left + size / 2, top + size),
    line(...[...room, ...room.slice(0, 1)].map(toPixel)),
    line([originX - arm, originY], [originX + arm, originY]),
    line([originX, originY - arm], [originX, originY + arm]),
    line([left + size / 2, foot], [left + size / 2 + barM * scale, foot]),
    text(`${barM} m`, left + size + barM * scale, foot),
  ];

  const rowAt = (frame: number): number | undefined => rows.get(frame)?.find((row) => isPlaced(positions[row]));
  return overlayOf(video, (index) => {
    const trail: Point[] = [];
    for (let frame = Math.max(0, index - trailFrames); frame <= index; frame++) {
      const row = rowAt(frame);
      if (row !== undefined) trail.push(toPixel(positions[row]));
    }
    const now = rowAt(index);
    return [
      ...panel,
      { kind: 'path', points: trail, stroke: TRAIL, lineWidth: Math.max(1, size / 9) },
      ...(now === undefined ? [] : cameraShapes(toPixel(positions[now]), headings[now], size)),
    ];
  });
}
