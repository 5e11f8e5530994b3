import type { Points } from '../../numeric/camera-model.js';
import type { Stream } from '../../table/stream.js';
import { gazeColumns, type GazeSpace } from '../eye/spaces.js';
import { specificationOf } from '../recording/model/info.js';
import type { Recording } from '../recording/model/recording.js';
import type { Bounds } from '../surface/layout/bounds.js';
import type { GazeCounts, StudyBackground } from './result.js';

/** Cells along the longer side. */
const CELLS = 120;

const rectangle = (width: number, height: number): Bounds => ({ left: 0, top: 0, right: width, bottom: height });

/** What a heatmap of gaze that the study did not map should cover, where that is known. */
export function boundsOfSpace(
  recording: Recording,
  gaze: Stream,
  space: GazeSpace,
  background?: StudyBackground,
): Bounds | undefined {
  if (space === 'angles') return { left: -60, right: 60, top: 45, bottom: -45 };
  if (space === 'norm') return { left: 0, right: 1, top: 1, bottom: 0 };
  if (space === 'surface') {
    if (gazeColumns(gaze, space)[0].endsWith('[normalized]')) return rectangle(1, 1);
    return background && rectangle(background.width, background.height);
  }
  const nominal = specificationOf(recording.device);
  const stated = gaze.metadata.sceneSize;
  const [width, height] = Array.isArray(stated) ? (stated as number[]) : [gaze.camera?.width, gaze.camera?.height];
  return rectangle(width ?? nominal.width, height ?? nominal.height);
}

/** A point that is `NaN`, or outside the bounds, is in no cell. */
export function countGaze({ x, y }: Points, bounds: Bounds): GazeCounts {
  const { left, right, top, bottom } = bounds;
  const sides = [right - left, Math.abs(bottom - top)];
  const [columns, rows] = sides.map((side) => Math.max(Math.round((CELLS * side) / Math.max(...sides)), 2));
  const values = new Float64Array(columns * rows);
  let counted = 0;
  for (let i = 0; i < x.length; i++) {
    const column = Math.floor((columns * (x[i] - left)) / sides[0]);
    const row = Math.floor((rows * (y[i] - Math.min(top, bottom))) / sides[1]);
    if (!(column >= 0 && column < columns && row >= 0 && row < rows)) continue;
    values[row * columns + column]++;
    counted++;
  }
  return { bounds, columns, rows, values, counted, samples: x.length };
}

/** The sum of grids over the same bounds, each times its weight. */
export function addCounts(list: readonly GazeCounts[], weightOf: (counts: GazeCounts) => number = () => 1): GazeCounts {
  const sum = { ...list[0], values: new Float64Array(list[0].values.length), counted: 0, samples: 0 };
  for (const counts of list) {
    const weight = weightOf(counts);
    counts.values.forEach((value, cell) => (sum.values[cell] += weight * value));
    sum.counted += counts.counted;
    sum.samples += counts.samples;
  }
  return sum;
}
