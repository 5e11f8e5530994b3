import type { CameraModel, CameraParameters, Points } from '../../numeric/camera-model.js';
import { invalidInput } from '../../runtime/errors.js';
import { isArrayLike, oneOf, readOptions, type Rules } from '../../runtime/options.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { DEFAULT_MAX_GAP_MS, interpolationRules } from '../../table/interpolate.js';
import { requireOnePart } from '../../table/parts.js';
import { Resampler } from '../../table/resampler.js';
import type { Stream } from '../../table/stream.js';
import { NS_PER_MS, risingTimestamps } from '../../table/timestamps.js';
import { judgeBlend, type Trust } from './accuracy/blending.js';
import { cameraRule, chooseCamera } from './inputs/camera-argument.js';
import { HOMOGRAPHY } from './inputs/columns.js';
import { streamWith } from './inputs/rules.js';
import { lensOf, type PixelSpace } from './pixel-space.js';

/** What every function that maps onto a surface accepts. */
export interface MapOptions {
  /** A point that is this far or more from the homography before or after it gets `NaN`. Default: 500. */
  maxGapMs?: number;
  /** Default: the one that came with the homographies, or else with the gaze. */
  camera?: CameraParameters;
  /** For homographies from elsewhere, which have no column `pixel space`. */
  pixelSpace?: PixelSpace;
}

export const mapRules: Rules<MapOptions> = {
  maxGapMs: interpolationRules.maxGapMs,
  camera: cameraRule,
  pixelSpace: oneOf('distorted', 'undistorted'),
};

interface MapExports {
  pl_map_points(matrices: number, left: number, share: number, x: number, y: number, count: number): void;
}

/** A module's memory never shrinks, so long columns pass through it in blocks. */
const BLOCK = 2 ** 15;

/** Nine numbers a row. With a lens they take its rays, which saves turning every ray into a pixel. */
function matricesOf(homographies: Stream, lens: CameraModel | undefined): Float64Array {
  const [fx, , cx, , fy, cy] = lens?.cameraMatrix.flat() ?? [1, 0, 0, 0, 1, 0];
  const matrices = new Float64Array(9 * homographies.length);
  for (let first = 0; first < 9; first += 3) {
    const [a, b, c] = HOMOGRAPHY.slice(first, first + 3).map((name) => homographies.numbers(name));
    for (let row = 0, at = first; row < a.length; row++, at += 9) {
      matrices[at] = a[row] * fx;
      matrices[at + 1] = b[row] * fy;
      matrices[at + 2] = a[row] * cx + b[row] * cy + c[row];
    }
  }
  return matrices;
}

export const homographiesArgument = (value: unknown): Stream =>
  streamWith(value, HOMOGRAPHY, 'homographies must come from findHomographies or locatePicture');

/** `timestamps` rise, and the homographies are of one recording and clock. `ownCamera` is that of the points. */
export async function mapChecked(
  timestamps: BigInt64Array,
  pixels: Points<ArrayLike<number>>,
  homographies: Stream,
  { maxGapMs = DEFAULT_MAX_GAP_MS, camera, pixelSpace }: MapOptions,
  ownCamera?: CameraModel,
): Promise<Points & Trust> {
  const lens = lensOf(homographies, await chooseCamera(camera, homographies.camera ?? ownCamera), pixelSpace);
  const points = lens?.unproject(pixels) ?? { x: Float64Array.from(pixels.x), y: Float64Array.from(pixels.y) };
  const { left, share } = new Resampler(homographies.timestamps, timestamps, maxGapMs * NS_PER_MS);
  const matrices = matricesOf(homographies, lens);
  const mapped = await blend(matrices, left, share, points);
  const pixelsPerUnit = lens?.cameraMatrix[0][0] ?? 1;
  return { ...mapped, ...judgeBlend(homographies, { matrices, points, pixelsPerUnit, left, share, mapped }) };
}

function blend(matrices: Float64Array, left: Int32Array, share: Float64Array, points: Points): Promise<Points> {
  const x = points.x.slice();
  const y = points.y.slice();
  return runWasm('core', (core: MapExports, heap: Heap) => {
    const table = heap.write(matrices);
    const pointers = [left, share, x, y].map((column) => heap.allocate(BLOCK * column.BYTES_PER_ELEMENT));
    for (let first = 0; first < x.length; first += BLOCK) {
      const blocks = [left, share, x, y].map((column) => column.subarray(first, first + BLOCK));
      blocks.forEach(({ buffer, byteOffset, byteLength }, i) =>
        heap.bytes(pointers[i], byteLength).set(new Uint8Array(buffer, byteOffset, byteLength)),
      );
      core.pl_map_points(table, pointers[0], pointers[1], pointers[2], pointers[3], blocks[0].length);
      for (const i of [2, 3]) blocks[i].set(heap.doubles(pointers[i], blocks[i].length));
    }
    return { x, y };
  });
}

/** Where on the surface any scene pixels lie, each seen at its own timestamp. */
export async function mapPoints(
  timestampsNs: ArrayLike<bigint>,
  pixels: Points<ArrayLike<number>>,
  homographies: Stream,
  options?: MapOptions,
): Promise<Points> {
  const timestamps = risingTimestamps(timestampsNs, 'timestampsNs');
  const { x, y } = Object(pixels) as Partial<typeof pixels>;
  if (![x, y].every((values) => isArrayLike(values) && values.length === timestamps.length)) {
    throw invalidInput(`pixels must be { x, y }, two arrays as long as the ${timestamps.length} timestamps.`);
  }
  // JSON writes a missing number as null, which would otherwise count as 0.
  const numbers = (values: ArrayLike<unknown>): Float64Array =>
    Float64Array.from(values, (value) => (typeof value === 'number' ? value : NaN));
  const points = { x: numbers(pixels.x), y: numbers(pixels.y) };
  const checked = readOptions('surface.mapPoints', options, mapRules);
  requireOnePart(homographiesArgument(homographies), 'surface.mapPoints');
  const mapped = await mapChecked(timestamps, points, homographies, checked);
  return { x: mapped.x, y: mapped.y };
}
