// How far a homography can be trusted at a point of the surface. It is best among the points that it was fitted to, and
// worsens with the square of the distance from them, so that two markers on one side locate the other side poorly.
import { project, type Homography } from '../../../numeric/homography.js';
import type { FoundPicture } from '../../../runtime/wasm/records/surface.js';
import type { Table } from '../../../table/table.js';
import { SUPPORT } from '../inputs/columns.js';

type Point = readonly [x: number, y: number];

/** The ellipse over which the fitted points spread, in the surface's units. */
export interface Support {
  readonly x: number;
  readonly y: number;
  /** The standard deviations along the ellipse and across it. */
  readonly length: number;
  readonly width: number;
  /** From the x axis toward the y axis. */
  readonly angleDeg: number;
  /** The error that the points' misfit leaves at the middle. */
  readonly error: number;
}

/** From a standard error to a distance that few errors exceed, given that much of the misfit is not random. */
const COVERAGE_FACTOR = 1.5;
/** What edges are good to, in scene pixels, however well they fit. */
const MIN_MISFIT_PX = 0.1;
/** Four corners always fit, and so show nothing of their error. */
const LONE_OUTLINE_MISFIT_PX = 0.5;
/** Neighbouring patches overlap and err alike, so that no more than this many count as independent. */
const MAX_INDEPENDENT_PATCHES = 9;
const DEGREES = 180 / Math.PI;

export const supportRow = ({ x, y, length, width, angleDeg, error }: Support): number[] => [
  x,
  y,
  length,
  width,
  angleDeg,
  error,
];

function supportOf(points: readonly Point[], misfit: number, independent: number): Support {
  const mean = (value: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + value(point), 0) / points.length;
  const x = mean((point) => point[0]);
  const y = mean((point) => point[1]);
  const total = mean(([u, v]) => (u - x) ** 2 + (v - y) ** 2);
  const stretch = mean(([u, v]) => (u - x) ** 2 - (v - y) ** 2);
  const shear = mean(([u, v]) => 2 * (u - x) * (v - y));
  const excess = Math.hypot(stretch, shear);
  return {
    x,
    y,
    length: Math.sqrt((total + excess) / 2),
    width: Math.sqrt((total - excess) / 2),
    angleDeg: (DEGREES * Math.atan2(shear, stretch)) / 2,
    // A homography takes up as much as four points.
    error: (COVERAGE_FACTOR * misfit) / Math.sqrt(independent * (points.length > 4 ? 1 - 4 / points.length : 1)),
  };
}

/** A marker or a screen that a homography was fitted to. */
export interface FittedOutline {
  readonly onSurface: readonly Point[];
  /** x and y of each corner in turn, in the pixels that the homography takes. */
  readonly seen: readonly number[];
  /** Pixels as taken for each of those. */
  readonly weight: number;
}

const diagonals = ([a, b, c, d]: readonly Point[]): number =>
  Math.hypot(c[0] - a[0], c[1] - a[1]) + Math.hypot(d[0] - b[0], d[1] - b[1]);

/** The four corners of a marker err together, as when a bright screen shrinks it, so each marker counts once. */
export function markerSupport(toSurface: Homography, outlines: readonly FittedOutline[]): Support {
  let squared = 0;
  let unitsPerPixel = 0;
  for (const { onSurface, seen, weight } of outlines) {
    const corners = onSurface.map((_, i): Point => [seen[2 * i], seen[2 * i + 1]]);
    corners.forEach((corner, i) => {
      const [x, y] = project(toSurface, corner);
      squared += (x - onSurface[i][0]) ** 2 + (y - onSurface[i][1]) ** 2;
    });
    unitsPerPixel += diagonals(onSurface) / (weight * diagonals(corners)) / outlines.length;
  }
  const points = outlines.flatMap(({ onSurface }) => onSurface);
  const least = unitsPerPixel * (outlines.length > 1 ? MIN_MISFIT_PX : LONE_OUTLINE_MISFIT_PX);
  return supportOf(points, Math.max(Math.sqrt(squared / points.length), least), outlines.length);
}

export function pictureSupport({ support, errorPx, scale }: FoundPicture): Support {
  const points = support.map(({ x, y }): Point => [x, y]);
  return supportOf(
    points,
    Math.max(errorPx, MIN_MISFIT_PX) / scale,
    Math.min(points.length / 4, MAX_INDEPENDENT_PATCHES),
  );
}

/**
 * Gives the error of a row's homography at a point of the surface, or `NaN` for a table that does not state its
 * support. This is the leverage of a least-squares homography whose points lie evenly round the support's middle.
 */
export function fitErrors(homographies: Table): (row: number, x: number, y: number) => number {
  if (!SUPPORT.every((name) => homographies.has(name))) return () => NaN;
  const [middleX, middleY, lengths, widths, angles, errors] = SUPPORT.map((name) => homographies.numbers(name));
  const cos = angles.map((angle) => Math.cos(angle / DEGREES));
  const sin = angles.map((angle) => Math.sin(angle / DEGREES));
  return (row, x, y) => {
    const along = ((x - middleX[row]) * cos[row] + (y - middleY[row]) * sin[row]) / lengths[row];
    const across = ((y - middleY[row]) * cos[row] - (x - middleX[row]) * sin[row]) / widths[row];
    const slimness = lengths[row] / widths[row];
    const bentAlong = (along * along - 1) * slimness;
    const bentAcross = (across * across - 1) / slimness;
    const perspective = (along * across) ** 2 + (bentAlong * bentAlong + bentAcross * bentAcross) / 2;
    return errors[row] * Math.sqrt(1 + along * along + across * across + perspective);
  };
}
