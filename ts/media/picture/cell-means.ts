import type { Heap } from '../../runtime/wasm/heap.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { writePicture } from './core-picture.js';
import type { Picture } from './picture.js';
import { regionOf, type Region } from './region.js';

/** bindings/core/cells.cpp. */
interface CellExports {
  pl_cell_means(
    picture: number,
    x: number,
    y: number,
    width: number,
    height: number,
    columns: number,
    rows: number,
    channel: number,
  ): number;
  pl_clipped_share(picture: number, x: number, y: number, width: number, height: number, channel: number): number;
}

/** Cells of nearly equal size over a region of whole pixels. */
export interface Grid {
  readonly region: Region;
  readonly columns: number;
  readonly rows: number;
}

/** A grid of about square cells, `across` of them along the region's longer side, or as many as it has pixels. */
export function gridOver(region: Region, across: number): Grid {
  const [width, height] = [region.right - region.left, region.bottom - region.top];
  const cell = Math.max(1, Math.max(width, height) / across);
  return { region, columns: Math.max(1, Math.round(width / cell)), rows: Math.max(1, Math.round(height / cell)) };
}

/** The pixels that a block of cells covers. `cells` counts in cells. */
export function cellRegion({ region, columns, rows }: Grid, cells: Region): Region {
  const x = (column: number): number => region.left + Math.floor((column * (region.right - region.left)) / columns);
  const y = (row: number): number => region.top + Math.floor((row * (region.bottom - region.top)) / rows);
  return { left: x(cells.left), top: y(cells.top), right: x(cells.right), bottom: y(cells.bottom) };
}

/** Measurements of one channel of a picture that has been copied into the core once. */
export interface ChannelProbe {
  /** Row by row. */
  cellMeans(grid: Grid): Float32Array;
  /** The share of a region of whole pixels that is at black or white. */
  clippedShare(region: Region): number;
}

export function probeChannel<T>(
  picture: Picture,
  channel: 'r' | 'g' | 'b',
  work: (probe: ChannelProbe) => T,
): Promise<T> {
  return runWasm('core', (core: CellExports, heap: Heap) => {
    const { pointer } = writePicture(heap, picture, regionOf('all', picture));
    const index = 'rgb'.indexOf(channel);
    const part = ({ left, top, right, bottom }: Region) => [pointer, left, top, right - left, bottom - top] as const;
    return work({
      cellMeans: ({ region, columns, rows }) =>
        Float32Array.from(new RecordReader(heap, core.pl_cell_means(...part(region), columns, rows, index)).list()),
      clippedShare: (region) => core.pl_clipped_share(...part(region), index),
    });
  });
}
