import type { Heap } from '../../runtime/wasm/heap.js';
import { readMarkerCells, writeMarkerChoice } from '../../runtime/wasm/records/markers.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { familyRule, markerNameRule } from './inputs/families.js';
import { visionResult } from './inputs/vision-records.js';

/** How a marker is drawn. */
export interface MarkerPattern {
  /** Rows from the top, with `true` for white, the way up that OpenCV draws the marker. */
  readonly cells: readonly (readonly boolean[])[];
  /** The cells along the square whose corners are detected, and whose side a layout's `size` is. */
  readonly side: number;
  /** The cells outside that square on each side: a white one, or two of Standard41h12's own. */
  readonly margin: number;
}

interface PatternExports {
  pl_marker_pattern(record: number): number;
}

/** The cells of a marker such as `36h11_0`, for drawing it yourself. */
export async function markerPattern(name: string): Promise<MarkerPattern> {
  const { family, id } = markerNameRule(name, 'name');
  const { dictionary } = familyRule(family, 'family');
  const { side, margin, white } = await runWasm('vision', (vision: PatternExports, heap: Heap) =>
    readMarkerCells(
      visionResult(heap, vision.pl_marker_pattern(heap.writeDoubles(writeMarkerChoice({ dictionary, id })))),
    ),
  );
  const length = side + 2 * margin;
  const cells = Array.from({ length }, (_, row) => white.slice(row * length, (row + 1) * length).map(Boolean));
  return { cells, side, margin };
}
