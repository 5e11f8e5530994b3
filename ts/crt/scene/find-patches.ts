import { cellRegion, gridOver, type Grid } from '../../media/picture/cell-means.js';
import type { ColorOptions } from '../../media/picture/colour.js';
import { displayedRegion } from '../../media/picture/orientation.js';
import { regionOf, type Region } from '../../media/picture/region.js';
import type { Clip } from '../../media/video/clip.js';
import type { PoolOptions } from '../../media/video/pool/index.js';
import { median } from '../../numeric/statistics.js';
import { startTask } from '../../runtime/tasks/task.js';
import { fitExponential } from '../fit/fits.js';
import type { FitOptions } from '../fit/options.js';
import { findRefills } from '../trace/presses.js';
import { indexOfMax } from '../trace/series.js';
import { checkTimes } from '../trace/trace.js';
import { gridJob, runOnClip } from './video-jobs.js';

/** Where and when skin was blanched. */
export interface Patch {
  readonly roi: readonly [x: number, y: number, width: number, height: number];
  /** In seconds from the first frame. */
  readonly peakTime: number;
}

/** One cell's evidence of one refill. */
interface Vote {
  readonly cell: number;
  readonly peakTime: number;
  readonly strength: number;
}

const CELLS_ACROSS = 32;
/** A finger uncovers all of its patch within this time, and two presses are further apart. */
const SAME_RELEASE_SECONDS = 1.5;
/** The ROI grows while the strip that it gains blanches this much of its centre. */
const EDGE_SHARE = 0.6;
/** A patch counts from this share of the strongest, and from this many levels, below which compression makes its own. */
const WEAKEST_PATCH = 0.4;
const LEAST_STRENGTH = 0.5;
const FASTEST_TAU = 0.2;

/** 1 at 0, a half at 1, and falling steeply beyond. */
const discount = (ratio: number): number => 1 / (1 + ratio ** 2);

/**
 * The size of each fall in a cell, discounted by all that sets a moving edge or shadow apart from a refill.
 * `contrastAt` gives the cell's difference from its neighbours in a frame.
 */
async function votesOf(
  cell: number,
  times: Float64Array,
  values: Float64Array,
  contrastAt: (index: number) => number,
): Promise<Vote[]> {
  const votes: Vote[] = [];
  for (const { from, to, fall, pressIndex } of findRefills(times, values)) {
    const peak = indexOfMax(values, from, to);
    const [x, y] = [times.slice(peak, to).map((time) => time - times[peak]), values.subarray(peak, to)];
    if (x.length < 8) continue;
    const {
      stop,
      parameters: [, rate, level],
      residualSumOfSquares,
    } = await fitExponential(x, y);
    if (stop !== 'converged' || -1 / rate < FASTEST_TAU) continue;
    const isExponential = discount(Math.sqrt(residualSumOfSquares / x.length) / (0.1 * fall));
    const isComplete = discount(2 / (-rate * x[x.length - 1]));
    const isSmoothSkin = discount(contrastAt(to) / (2 * fall));
    // A recording may begin under the finger, which is no reason to doubt; a fall with no disturbance before it is.
    const returnsToRest =
      pressIndex === undefined ? (from > 0 ? 1 : 0.3) : discount((level - values[pressIndex]) / fall);
    votes.push({
      cell,
      peakTime: times[peak],
      strength: fall * isExponential * isComplete * isSmoothSkin * returnsToRest,
    });
  }
  return votes;
}

function contrast(cells: Float32Array, cell: number, { columns }: Grid): number {
  const sameRow = [cell - 1, cell + 1].filter((other) => Math.floor(other / columns) === Math.floor(cell / columns));
  const neighbours = [...sameRow, cell - columns, cell + columns].filter((other) => other >= 0 && other < cells.length);
  return Math.max(0, ...neighbours.map((other) => Math.abs(cells[other] - cells[cell])));
}

/** The block of cells around the strongest neighbourhood of a map, with its mean strength. */
function strongestBlock(map: Float64Array, { columns, rows }: Grid): { cells: Region; strength: number } {
  const meanOver = ({ left, top, right, bottom }: Region): number => {
    let sum = 0;
    for (let y = Math.max(top, 0); y < Math.min(bottom, rows); y++) {
      for (let x = Math.max(left, 0); x < Math.min(right, columns); x++) sum += map[y * columns + x];
    }
    return sum / ((right - left) * (bottom - top));
  };
  const around = (cell: number, reach: number): Region => {
    const [x, y] = [cell % columns, Math.floor(cell / columns)];
    return { left: x - reach, top: y - reach, right: x + reach + 1, bottom: y + reach + 1 };
  };
  // A patch is an area, where a moving edge is a line.
  const scores = map.map((own, cell) => Math.sqrt(own * meanOver(around(cell, 1))));
  const centre = indexOfMax(scores);
  let cells = around(centre, 0);
  for (;;) {
    const { left, top, right, bottom } = cells;
    const strips = [
      { ...cells, left: left - 1, right: left },
      { ...cells, left: right, right: right + 1 },
      { ...cells, top: top - 1, bottom: top },
      { ...cells, top: bottom, bottom: bottom + 1 },
    ];
    const gains = Float64Array.from(strips, meanOver);
    const best = indexOfMax(gains);
    if (gains[best] <= EDGE_SHARE * scores[centre]) return { cells, strength: scores[centre] };
    const strip = strips[best];
    cells = {
      left: Math.min(left, strip.left),
      top: Math.min(top, strip.top),
      right: Math.max(right, strip.right),
      bottom: Math.max(bottom, strip.bottom),
    };
  }
}

/** Groups votes by release, strongest first, and finds each group's block of cells. */
function groupVotes(votes: Vote[], grid: Grid): { cells: Region; peakTime: number }[] {
  const groups: { cells: Region; strength: number; peakTime: number }[] = [];
  for (let left = votes.toSorted((a, b) => b.strength - a.strength); left.length > 0;) {
    const [strongest] = left;
    const belongs = (vote: Vote): boolean => Math.abs(vote.peakTime - strongest.peakTime) < SAME_RELEASE_SECONDS;
    const map = new Float64Array(grid.columns * grid.rows);
    const members = left.filter(belongs);
    for (const { cell, strength } of members) map[cell] = Math.max(map[cell], strength);
    const strong = members.filter(({ strength }) => strength > strongest.strength / 2);
    groups.push({
      ...strongestBlock(map, grid),
      peakTime: median(Float64Array.from(strong, ({ peakTime }) => peakTime)),
    });
    left = left.filter((vote) => !belongs(vote));
  }
  groups.sort((a, b) => b.strength - a.strength);
  return groups.filter(({ strength }) => strength >= Math.max(LEAST_STRENGTH, WEAKEST_PATCH * groups[0].strength));
}

/**
 * Finds the blanched patches of a video, strongest first. Every cell of a coarse grid is searched for refills as if it
 * were the ROI, so this rests on how the skin changes and not on its colour or the finger's.
 */
export async function findPatches(clip: Clip, options: FitOptions & ColorOptions & PoolOptions): Promise<Patch[]> {
  const { channel = 'g', fromTime = -Infinity, toTime = Infinity, colorMatrix, colorRange, signal } = options;
  const { info: stored } = clip.origin();
  const grid = gridOver(regionOf('all', stored), CELLS_ACROSS);
  const { outputs } = await runOnClip(gridJob, clip, { grid, channel, colorMatrix, colorRange }, options);
  const frames = outputs.flat().filter(({ time }) => time >= fromTime && time <= toTime);
  const times = Float64Array.from(frames, ({ time }) => time);
  checkTimes(times);
  const votes: Vote[] = [];
  const step = startTask({ signal });
  for (let cell = 0; cell < grid.columns * grid.rows; cell++) {
    const values = times.map((_, i) => frames[i].cells[cell]);
    votes.push(...(await votesOf(cell, times, values, (i) => contrast(frames[i].cells, cell, grid))));
    await step(cell);
  }
  return groupVotes(votes, grid).map(({ cells, peakTime }) => {
    const { left, top, right, bottom } = displayedRegion(cellRegion(grid, cells), stored, stored.orientation);
    return { roi: [left, top, right - left, bottom - top], peakTime };
  });
}
