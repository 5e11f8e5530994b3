// The geometry of the shapes that a user draws.
import type { Point } from '../../../media/drawing/shapes.js';
import type { Aoi, Box } from '../../../tracking/eye/aoi/shapes.js';

export function boxAround(points: readonly Point[]): Box {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return { minX: Math.min(...xs), minY: Math.min(...ys), maxX: Math.max(...xs), maxY: Math.max(...ys) };
}

export const cornersOfBox = ({ minX, minY, maxX, maxY }: Box): Point[] => [
  [minX, minY],
  [maxX, minY],
  [maxX, maxY],
  [minX, maxY],
];

export const cornersOf = (shape: Aoi): readonly Point[] =>
  shape.shape === 'polygon' ? shape.points : cornersOfBox(shape);

export const boxOf = (shape: Aoi): Box => boxAround(cornersOf(shape));
export const centreOf = ({ minX, minY, maxX, maxY }: Box): Point => [(minX + maxX) / 2, (minY + maxY) / 2];
export const isFlat = ({ minX, minY, maxX, maxY }: Box): boolean => !(maxX > minX && maxY > minY);

export function shapeIn(box: Box, shape: Aoi['shape'], name: string): Aoi {
  return shape === 'polygon' ? { name, shape, points: cornersOfBox(box) } : { name, shape, ...box };
}

/** Adding decimals leaves a tail of digits, which would go into the saved file. */
const tidy = (value: number): number => Number(value.toPrecision(12));

/** The shape, moved and stretched so that it fills another box. */
export function fittedTo(shape: Aoi, to: Box): Aoi {
  const from = boxOf(shape);
  const points = cornersOf(shape).map(([x, y]): Point => [
    tidy(to.minX + ((x - from.minX) * (to.maxX - to.minX)) / (from.maxX - from.minX)),
    tidy(to.minY + ((y - from.minY) * (to.maxY - to.minY)) / (from.maxY - from.minY)),
  ]);
  return shape.shape === 'polygon' ? { ...shape, points } : { ...shape, ...boxAround(points) };
}

export function movedBy(shape: Aoi, [dx, dy]: Point): Aoi {
  const { minX, minY, maxX, maxY } = boxOf(shape);
  return fittedTo(shape, { minX: minX + dx, minY: minY + dy, maxX: maxX + dx, maxY: maxY + dy });
}

export function withCorner(shape: Aoi, corner: number, to: Point): Aoi {
  if (shape.shape === 'polygon') return { ...shape, points: shape.points.with(corner, to) };
  return { ...shape, ...boxAround([to, cornersOf(shape)[(corner + 2) % 4]]) };
}

/** A polygon with one more corner, in the middle of its longest edge. */
export function withAnotherCorner(shape: Aoi): Aoi {
  if (shape.shape !== 'polygon') return shape;
  const { points } = shape;
  const next = (i: number): Point => points[(i + 1) % points.length];
  const lengths = points.map(([x, y], i) => Math.hypot(next(i)[0] - x, next(i)[1] - y));
  const edge = lengths.indexOf(Math.max(...lengths));
  const [x, y] = centreOf(boxAround([points[edge], next(edge)]));
  return { ...shape, points: points.toSpliced(edge + 1, 0, [tidy(x), tidy(y)]) };
}
