import { RecordReader, recordList } from '../../runtime/wasm/record.js';
import { visionResult } from '../../runtime/wasm/vision.js';
import { WasmInstance } from '../../runtime/wasm/wasm-instance.js';
import type { Corners } from './layout/layout.js';
import type { Solver } from './locate.js';

/** How a homography is fitted: to all markers, or robustly by RANSAC, least median of squares or PROSAC. */
export type HomographyMethod = 'least squares' | 'ransac' | 'lmeds' | 'rho';

/** In the order of Method in cpp/homography/consensus.h. */
export const METHODS: readonly HomographyMethod[] = ['least squares', 'ransac', 'lmeds', 'rho'];
const OPENCV_METHODS = { 'least squares': 0, ransac: 8, lmeds: 4, rho: 16 };

export interface FitSettings {
  readonly method: HomographyMethod;
  readonly threshold: number;
  readonly maxIterations: number;
  readonly confidence: number;
  readonly seed: number;
}

export type SolverFor = (markers: readonly { readonly corners: Corners }[], settings: FitSettings) => Solver;

/** Fits in core, marker by marker. */
export async function ownSolver(): Promise<SolverFor> {
  const instance = await WasmInstance.create<{ pl_find_homography(record: number): number }>('core');
  return (markers, { method, threshold, maxIterations, confidence, seed }) => {
    const surface = markers.map(({ corners }) => corners.flat());
    return (all) => {
      // Least squares could not tell which copy of a marker is the right one.
      const sightings =
        method === 'least squares'
          ? all.filter((one) => all.every((other) => other === one || other.marker !== one.marker))
          : all;
      const record = [METHODS.indexOf(method), threshold, maxIterations, confidence, seed, sightings.length];
      for (const { marker, corners, weight } of sightings) record.push(...surface[marker], ...corners, weight);
      const result = instance.run(
        (core, heap) => new RecordReader(heap, core.pl_find_homography(heap.writeDoubles(record))),
      );
      return result.flag()
        ? { values: result.list(), errorPx: result.number(), inliers: result.numbers().map((i) => sightings[i]) }
        : undefined;
    };
  };
}

/** The root mean square distance in the picture between corners and where a homography to the surface puts them. */
function imageError(
  [a, b, c, d, e, f, g, h, i]: Float64Array,
  image: readonly number[],
  surface: readonly number[],
): number {
  let sum = 0;
  for (let at = 0; at < image.length; at += 2) {
    const [u, v] = [surface[at], surface[at + 1]];
    const w = (d * h - e * g) * u + (b * g - a * h) * v + (a * e - b * d);
    sum += (((e * i - f * h) * u + (c * h - b * i) * v + (b * f - c * e)) / w - image[at]) ** 2;
    sum += (((f * g - d * i) * u + (a * i - c * g) * v + (c * d - a * f)) / w - image[at + 1]) ** 2;
  }
  return Math.sqrt(sum / (image.length / 2));
}

/** Fits as PyNeon does: with OpenCV, corner by corner, and with errors measured on the surface. */
export async function openCvSolver(own: SolverFor): Promise<SolverFor> {
  const instance = await WasmInstance.create<{ pl_opencv_homography(record: number): number }>('vision');
  return (markers, settings) => {
    const soundOf = own(markers, { ...settings, method: 'least squares' });
    return (all) => {
      const sightings = all.filter((one) => soundOf([one]));
      if (sightings.length === 0) return undefined;
      const [image, surface] = [
        sightings.flatMap(({ corners }) => corners),
        sightings.flatMap(({ marker }) => markers[marker].corners.flat()),
      ];
      const { method, threshold, maxIterations, confidence } = settings;
      const record = [
        OPENCV_METHODS[method],
        threshold,
        maxIterations,
        confidence,
        ...recordList(image),
        ...recordList(surface),
      ];
      const result = instance.run((vision, heap) =>
        visionResult(heap, vision.pl_opencv_homography(heap.writeDoubles(record))),
      );
      const [matrix, mask] = [result.list(), result.list()];
      if (matrix.length === 0) return undefined;
      const sides = new Set(
        Array.from(mask, (_, i) => Math.sign(matrix[6] * image[2 * i] + matrix[7] * image[2 * i + 1] + matrix[8])),
      );
      const [[side], errorPx] = [sides, imageError(matrix, image, surface)];
      if (sides.size > 1 || !Number.isFinite(errorPx)) return undefined;
      return {
        values: matrix.map((value) => side * value),
        errorPx,
        inliers: sightings.filter((_, i) => mask.subarray(4 * i, 4 * i + 4).includes(1)),
      };
    };
  };
}
