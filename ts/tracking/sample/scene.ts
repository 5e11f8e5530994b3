// The scene of the sample recording: a screen with five squares and four markers, seen from a swaying head.
import { rasterise } from '../../media/drawing/rasterise.js';
import { rectangle, type Color, type PathShape, type Point } from '../../media/drawing/shapes.js';
import { pictureOver } from '../../media/picture/packed.js';
import type { Picture } from '../../media/picture/picture.js';
import type { Size } from '../../media/picture/region.js';
import type { MarkerPattern } from '../surface/pattern.js';

export const SCENE: Size = { width: 640, height: 480 };
export const SCREEN: Size = { width: 1920, height: 1080 };

/** Places and sizes are in the screen's pixels. */
export const MARKER_SIZE = 200;
export const MARKERS: readonly Point[] = [
  [150, 150],
  [1770, 150],
  [1770, 930],
  [150, 930],
];
export const TARGETS: readonly Point[] = [
  [620, 360],
  [1300, 330],
  [1380, 740],
  [700, 760],
  [980, 540],
];
const TARGET_COLOURS: readonly Color[] = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#6b7280'];

/** When the screen turns white, and for how long. */
export const FLASH_S = 2;
const FLASH_LASTS_S = 0.3;

/** Where the scene camera sees a point of the screen at a time. */
export function toScene([x, y]: Point, time: number): Point {
  const angle = ((2.5 * Math.PI) / 180) * Math.sin(0.7 * time);
  const across = 0.27 * (x - SCREEN.width / 2);
  const down = 0.27 * (y - SCREEN.height / 2);
  return [
    SCENE.width / 2 + 18 * Math.sin(0.9 * time) + across * Math.cos(angle) - down * Math.sin(angle),
    SCENE.height / 2 - 20 + 10 * Math.sin(1.3 * time) + across * Math.sin(angle) + down * Math.cos(angle),
  ];
}

const block = (fill: Color, x: number, y: number, width: number, height: number): PathShape =>
  rectangle([x, y], [x + width, y + height], { fill });

/** One outline for all black cells, so that no seams show between them. It returns to its start after each. */
function markerShape({ cells, side, margin }: MarkerPattern, [x, y]: Point): PathShape {
  const cell = MARKER_SIZE / side;
  const reach = MARKER_SIZE / 2 + margin * cell;
  const outlineOf = (row: number, column: number): Point[] => {
    const { points } = block('#111111', x - reach + column * cell, y - reach + row * cell, cell, cell);
    return [[x, y], ...points, points[0]];
  };
  const points = cells.flatMap((whites, row) =>
    whites.flatMap((white, column) => (white ? [] : outlineOf(row, column))),
  );
  return { kind: 'path', points, closed: true, fill: '#111111' };
}

function screenShapes(patterns: readonly MarkerPattern[], background: Color): PathShape[] {
  return [
    block(background, -1, -1, SCREEN.width + 1, SCREEN.height + 1),
    ...TARGETS.map(([x, y], i) => block(TARGET_COLOURS[i], x - 70, y - 70, 140, 140)),
    ...patterns.map((pattern, i) => markerShape(pattern, MARKERS[i])),
  ];
}

async function painted(size: Size, shapes: readonly PathShape[]): Promise<Picture> {
  const picture = pictureOver(new Uint8Array(3 * size.width * size.height), 'RGB', size);
  await rasterise(shapes, picture);
  return picture;
}

/** What the screen shows, at its own size. */
export function screenPicture(patterns: readonly MarkerPattern[]): Promise<Picture> {
  return painted(SCREEN, screenShapes(patterns, '#e4e7eb'));
}

export function scenePicture(patterns: readonly MarkerPattern[], time: number): Promise<Picture> {
  const flashing = time >= FLASH_S && time < FLASH_S + FLASH_LASTS_S;
  const wall = block('#8d949c', -2000, -2000, 6000, 6000);
  const desk = block('#a58a6b', -2000, 1330, 6000, 2000);
  const stand = block('#22262b', 860, 1080, 200, 330);
  const bezel = block('#22262b', -40, -40, SCREEN.width + 80, SCREEN.height + 80);
  const shapes = [wall, desk, stand, bezel, ...screenShapes(patterns, flashing ? '#ffffff' : '#e4e7eb')];
  return painted(
    SCENE,
    shapes.map((shape) => ({ ...shape, points: shape.points.map((point) => toScene(point, time)) })),
  );
}
