import type { Heap } from '../../runtime/wasm/heap.js';
import { visionResult } from '../../runtime/wasm/vision.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { familyRule, markerNameRule } from './inputs/families.js';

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
  pl_marker_pattern(dictionary: number, id: number): number;
}

/** The cells of a marker such as `36h11_0`, for drawing it yourself. */
export async function markerPattern(name: string): Promise<MarkerPattern> {
  const { family, id } = markerNameRule(name, 'name');
  const { dictionary } = familyRule(family, 'family');
  const result = await runWasm('vision', (vision: PatternExports, heap: Heap) =>
    visionResult(heap, vision.pl_marker_pattern(dictionary, id)),
  );
  const [side, margin] = [result.number(), result.number()];
  const line = { length: side + 2 * margin };
  return { cells: Array.from(line, () => Array.from(line, () => result.flag())), side, margin };
}
