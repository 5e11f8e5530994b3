import type { Markish } from '@observablehq/plot';
import type { Aoi } from '../../tracking/eye/aoi/shapes.js';
import type { PlotLibrary } from './figure.js';
import { labelMark, type Label } from './labels.js';

const ELLIPSE_POINTS = 72;

/** A closed line around a shape. */
function outlineOf(aoi: Aoi): (readonly [number, number])[] {
  if (aoi.shape === 'polygon') return [...aoi.points, aoi.points[0]];
  const { minX, minY, maxX, maxY } = aoi;
  if (aoi.shape === 'rectangle') {
    return [
      [minX, minY],
      [maxX, minY],
      [maxX, maxY],
      [minX, maxY],
      [minX, minY],
    ];
  }
  return Array.from({ length: ELLIPSE_POINTS + 1 }, (_, i) => {
    const angle = (2 * Math.PI * i) / ELLIPSE_POINTS;
    return [(minX + maxX + (maxX - minX) * Math.cos(angle)) / 2, (minY + maxY + (maxY - minY) * Math.sin(angle)) / 2];
  });
}

/** Just inside a shape's upper edge, so that the name hides little of what was looked at. */
function labelOf(aoi: Aoi, yUp: boolean): Label {
  const outline = outlineOf(aoi);
  const [xs, ys] = [0, 1].map((axis) => outline.map((point) => point[axis]));
  const [least, greatest] = [Math.min(...ys), Math.max(...ys)];
  const inset = 0.08 * (greatest - least);
  return { text: aoi.name, x: (Math.min(...xs) + Math.max(...xs)) / 2, y: yUp ? greatest - inset : least + inset };
}

/** The outlines and names of areas of interest. They show on light and dark ground alike. `others` keep clear of the names. */
export function areaMarks(
  Plot: PlotLibrary,
  aois: readonly Aoi[] = [],
  yUp = false,
  others: readonly Label[] = [],
): Markish[] {
  if (aois.length + others.length === 0) return [];
  const points = aois.flatMap((aoi, shape) => outlineOf(aoi).map(([x, y]) => ({ x, y, shape })));
  const line = { x: 'x', y: 'y', z: 'shape', clip: true };
  return [
    Plot.line(points, { ...line, stroke: 'black', strokeOpacity: 0.6, strokeWidth: 3.5 }),
    Plot.line(points, { ...line, stroke: 'white', strokeWidth: 1.5 }),
    labelMark([...aois.map((aoi) => labelOf(aoi, yUp)), ...others], { light: true }),
  ];
}
