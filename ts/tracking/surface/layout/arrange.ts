// Gives markers whose places are known only up to a shift, a turn and a scale the axes and the unit that a user expects.
import { project, type Homography } from '../../../numeric/homography.js';
import type { Corners, LayoutMarker } from './layout.js';

type Point = Corners[number];

export const moved = (markers: readonly LayoutMarker[], by: Homography): LayoutMarker[] =>
  markers.map((marker) => ({ ...marker, corners: marker.corners.map((corner) => project(by, corner)) }));

const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

/** The mean width and the mean height of a four-sided shape. */
export const sidesOf = ([a, b, c, d]: Corners): [number, number] => [
  (distance(a, b) + distance(d, c)) / 2,
  (distance(a, d) + distance(b, c)) / 2,
];

export const rectangle = ([width, height]: readonly number[], [left, top]: Point = [0, 0]): Corners => [
  [left, top],
  [left + width, top],
  [left + width, top + height],
  [left, top + height],
];

/**
 * The smallest rectangle round the markers whose sides run as theirs do on average. Markers may be mounted any way up,
 * so of its four turns it takes the one whose x axis is nearest to `rightward`.
 */
export function enclosure(markers: readonly LayoutMarker[], rightward: Point): Corners {
  const angles = markers.map(({ corners: [a, b] }) => 4 * Math.atan2(b[1] - a[1], b[0] - a[0]));
  const sum = (of: (angle: number) => number): number => angles.reduce((total, angle) => total + of(angle), 0);
  const common = Math.atan2(sum(Math.sin), sum(Math.cos)) / 4;
  const quarters = Math.round((Math.atan2(rightward[1], rightward[0]) - common) / (Math.PI / 2));
  const cos = Math.cos(common + (quarters * Math.PI) / 2);
  const sin = Math.sin(common + (quarters * Math.PI) / 2);
  const level = moved(markers, [cos, sin, 0, -sin, cos, 0, 0, 0, 1]).flatMap(({ corners }) => corners);
  const xs = level.map(([x]) => x);
  const ys = level.map(([, y]) => y);
  const topLeft = [Math.min(...xs), Math.min(...ys)] as const;
  const box = rectangle([Math.max(...xs) - topLeft[0], Math.max(...ys) - topLeft[1]], topLeft);
  return box.map((corner) => project([cos, -sin, 0, sin, cos, 0, 0, 0, 1], corner));
}
