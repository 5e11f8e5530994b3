import { cellRegion, gridOver, probeChannel, type Grid } from '../../media/picture/cell-means.js';
import type { Picture } from '../../media/picture/picture.js';
import { regionOf, type Region, type Size } from '../../media/picture/region.js';
import { median } from '../../numeric/statistics.js';
import type { Channel } from '../trace/trace.js';

const SCENE_CELLS = 16;
const NEARBY_CELLS = 24;
const SURROUNDING_CELLS = 15;
const SNAPSHOT_SECONDS = 0.5;
/** Levels below this are mostly noise, and say nothing of exposure. */
const DARK = 12;
/** The skin around an ROI is within this share of its level. */
const SKIN_RANGE = 0.3;

/** Where a log looks, in the pixels of the frames as stored. */
export interface SceneLayout {
  readonly roi: Region;
  readonly scene: Grid;
  /** Over the ROI and as much again on every side. */
  readonly nearby: Grid;
  /** Over the ROI and twice as much on every side, with its cells that lie in the ROI, and those well outside it. */
  readonly surroundings: Grid;
  readonly inside: readonly number[];
  readonly outside: readonly number[];
  /** The scene's cells that the blanched patch cannot reach; all of them where there are too few such. */
  readonly background: readonly number[];
  readonly hasBackground: boolean;
}

/** What a trace cannot show, in a few numbers a frame: the whole scene's brightness, motion and clipping. Plain data. */
export interface SceneLog {
  readonly layout: SceneLayout;
  /** For each frame: the background's gain over the frame before, as a logarithm; and the ROI's clipped share. */
  readonly gains: number[];
  readonly clipped: number[];
  /** The cells of each grid, twice a second. */
  readonly snapshots: ({ readonly index: number } & Record<'scene' | 'nearby' | 'surroundings', Float32Array>)[];
  /** The scene's cells in the first and the latest frame. */
  first?: Float32Array;
  last?: Float32Array;
}

const overlap = (a: Region, b: Region): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

const cellsOf = ({ columns, rows }: Grid): number[] => Array.from({ length: columns * rows }, (_, i) => i);

function touches(grid: Grid, cell: number, region: Region): boolean {
  const [x, y] = [cell % grid.columns, Math.floor(cell / grid.columns)];
  return overlap(cellRegion(grid, { left: x, top: y, right: x + 1, bottom: y + 1 }), region);
}

export function startSceneLog(frame: Size, region: Region): SceneLog {
  const [left, top] = [Math.floor(region.left), Math.floor(region.top)];
  const [right, bottom] = [Math.ceil(region.right), Math.ceil(region.bottom)];
  const grownBy = (sides: number): Region => ({
    left: Math.max(0, left - sides * (right - left)),
    top: Math.max(0, top - sides * (bottom - top)),
    right: Math.min(frame.width, right + sides * (right - left)),
    bottom: Math.min(frame.height, bottom + sides * (bottom - top)),
  });
  const around = grownBy(1);
  const scene = gridOver(regionOf('all', frame), SCENE_CELLS);
  const surroundings = gridOver(grownBy(2), SURROUNDING_CELLS);
  const all = cellsOf(scene);
  const far = all.filter((cell) => !touches(scene, cell, around));
  const hasBackground = far.length >= all.length / 2;
  const layout = {
    roi: { left, top, right, bottom },
    scene,
    nearby: gridOver(around, NEARBY_CELLS),
    surroundings,
    inside: cellsOf(surroundings).filter((cell) => touches(surroundings, cell, grownBy(0))),
    outside: cellsOf(surroundings).filter((cell) => !touches(surroundings, cell, around)),
    background: hasBackground ? far : all,
    hasBackground,
  };
  return { layout, gains: [], clipped: [], snapshots: [] };
}

/** The logarithm of the background's change in brightness. A median ignores a hand that crosses part of it. */
export function backgroundGain({ background }: SceneLayout, before: Float32Array, after: Float32Array): number {
  const ratios = new Float64Array(background.length);
  let count = 0;
  for (const i of background) if (Math.min(before[i], after[i]) > DARK) ratios[count++] = after[i] / before[i];
  return count > 0 ? Math.log(median(ratios.subarray(0, count))) : 0;
}

/** The same for those cells around the ROI that are about as bright as it, and so may be skin. NaN if there are none. */
export function surroundingGain({ inside, outside }: SceneLayout, before: Float32Array, after: Float32Array): number {
  const level = median(Float64Array.from(inside, (cell) => before[cell]));
  const skin = outside.filter((cell) => Math.abs(before[cell] / level - 1) < SKIN_RANGE);
  return Math.log(median(Float64Array.from(skin, (cell) => after[cell] / before[cell])));
}

/** `timeBefore` is that of the video's previous frame, so that snapshots do not depend on where a log starts. */
export async function logFrame(
  log: SceneLog,
  picture: Picture,
  channel: Channel,
  time: number,
  timeBefore: number,
): Promise<void> {
  const { layout } = log;
  const due = Math.floor(time / SNAPSHOT_SECONDS) !== Math.floor(timeBefore / SNAPSHOT_SECONDS);
  const { scene, clipped, grids } = await probeChannel(picture, channel, (probe) => ({
    scene: probe.cellMeans(layout.scene),
    clipped: probe.clippedShare(layout.roi),
    grids: due && { nearby: probe.cellMeans(layout.nearby), surroundings: probe.cellMeans(layout.surroundings) },
  }));
  if (grids) log.snapshots.push({ index: log.gains.length, scene, ...grids });
  log.gains.push(backgroundGain(layout, log.last ?? scene, scene));
  log.clipped.push(clipped);
  log.first ??= scene;
  log.last = scene;
}

/** Continues a log with that of the frames that follow. */
export function appendLog(log: SceneLog, next: SceneLog): void {
  const offset = log.gains.length;
  for (const snapshot of next.snapshots) log.snapshots.push({ ...snapshot, index: offset + snapshot.index });
  next.gains.forEach((gain, i) => {
    log.gains.push(i === 0 && log.last && next.first ? backgroundGain(log.layout, log.last, next.first) : gain);
    log.clipped.push(next.clipped[i]);
  });
  log.last = next.last;
}
