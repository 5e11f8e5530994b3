import { inverse, project, type Homography } from '../../numeric/homography.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import { readHomographyOutcome, writeHomographyProblem } from '../../runtime/wasm/records/homography.js';
import { readOpenCvEstimate, writeOpenCvProblem } from '../../runtime/wasm/records/surface.js';
import type { ImagePoint } from '../../runtime/wasm/records/vision.js';
import { WasmInstance } from '../../runtime/wasm/wasm-instance.js';
import { imagePoints, visionResult } from './inputs/vision-records.js';
import type { Corners } from './layout/layout.js';
import type { Solver } from './locate.js';

/** How a homography is fitted: to all markers, or robustly by RANSAC, least median of squares or PROSAC. */
export type HomographyMethod = 'least squares' | 'ransac' | 'lmeds' | 'rho';

export interface FitSettings {
  readonly method: HomographyMethod;
  readonly threshold: number;
  readonly maxIterations: number;
  readonly confidence: number;
  readonly seed: number;
}

export const DEFAULT_FIT: FitSettings = {
  method: 'lmeds',
  threshold: 3,
  maxIterations: 2000,
  confidence: 0.995,
  seed: 0,
};

export type SolverFor = (markers: readonly { readonly corners: Corners }[], settings: FitSettings) => Solver;

/** Fits in core, marker by marker. */
export async function ownSolver(): Promise<SolverFor> {
  const instance = await WasmInstance.create<{ pl_find_homography(record: number): number }>('core');
  return (markers, { method, threshold, maxIterations, confidence, seed }) => {
    const settings = { method, thresholdPx: threshold, maxIterations, confidence, seed };
    return (all) => {
      // Least squares could not tell which copy of a marker is the right one.
      const sightings =
        method === 'least squares'
          ? all.filter((one) => all.every((other) => other === one || other.marker !== one.marker))
          : all;
      const patches = sightings.map(({ marker, corners, weight }) => ({
        surface: markers[marker].corners,
        image: [0, 2, 4, 6].map((i) => [corners[i], corners[i + 1]]),
        weight,
      }));
      const record = writeHomographyProblem({ settings, patches });
      const { estimate } = instance.run((core, heap) =>
        readHomographyOutcome(new RecordReader(heap, core.pl_find_homography(heap.writeDoubles(record)))),
      );
      return (
        estimate && {
          values: estimate.toSurface,
          errorPx: estimate.errorPx,
          inliers: estimate.inliers.map((i) => sightings[i]),
        }
      );
    };
  };
}

/** The root mean square distance in the picture between corners and where a homography to the surface puts them. */
function imageError(toSurface: Homography, image: readonly ImagePoint[], surface: readonly ImagePoint[]): number {
  const toImage = inverse(toSurface);
  const squared = surface.reduce((sum, point, i) => {
    const [x, y] = project(toImage, [point.x, point.y]);
    return sum + (x - image[i].x) ** 2 + (y - image[i].y) ** 2;
  }, 0);
  return Math.sqrt(squared / image.length);
}

/** Fits as PyNeon does: with OpenCV, corner by corner, and with errors measured on the surface. */
export async function openCvSolver(own: SolverFor): Promise<SolverFor> {
  const instance = await WasmInstance.create<{ pl_opencv_homography(record: number): number }>('vision');
  return (markers, settings) => {
    const soundOf = own(markers, { ...settings, method: 'least squares' });
    return (all) => {
      const sightings = all.filter((one) => soundOf([one]));
      if (sightings.length === 0) return undefined;
      const image = imagePoints(sightings.flatMap(({ corners }) => corners));
      const surface = imagePoints(sightings.flatMap(({ marker }) => markers[marker].corners.flat()));
      const record = writeOpenCvProblem({ ...settings, image, surface });
      const { toSurface: matrix, inliers } = instance.run((vision, heap) =>
        readOpenCvEstimate(visionResult(heap, vision.pl_opencv_homography(heap.writeDoubles(record)))),
      );
      if (matrix.length === 0) return undefined;
      const [side, ...otherSides] = new Set(
        image.map(({ x, y }) => Math.sign(matrix[6] * x + matrix[7] * y + matrix[8])),
      );
      const values = Array.from(matrix, (value) => side * value);
      const errorPx = imageError(values, image, surface);
      if (otherSides.length > 0 || !Number.isFinite(errorPx)) return undefined;
      return { values, errorPx, inliers: sightings.filter((_, i) => inliers.slice(4 * i, 4 * i + 4).includes(1)) };
    };
  };
}
