import type { CameraModel, CameraParameters } from '../../numeric/camera-model.js';
import { invalidInput } from '../../runtime/errors.js';
import {
  boolean,
  numberWhere,
  oneOf,
  positiveInteger,
  positiveNumber,
  readOptions,
  text,
  type Rules,
} from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import { HOMOGRAPHY_METHOD_VALUES } from '../../runtime/wasm/records/homography.js';
import { Stream } from '../../table/stream.js';
import { markerSupport, supportRow } from './accuracy/support.js';
import { cameraWarnings, fewFramesWarnings } from './accuracy/warnings.js';
import { derived, derivedRules, type DerivedOptions } from './derivatives/derived.js';
import { DEFAULT_FIT, openCvSolver, ownSolver, type FitSettings, type HomographyMethod } from './homography-kernel.js';
import { streamByPart } from './inputs/by-part.js';
import { cameraOfDetections, cameraRule } from './inputs/camera-argument.js';
import {
  columnsOfRows,
  CONTOUR_NAME,
  CORNERS,
  FRAME_INDEX,
  HOMOGRAPHY,
  MARKER_NAME,
  named,
  SUPPORT,
} from './inputs/columns.js';
import { integerFrom, pickOptions, streamWith } from './inputs/rules.js';
import { layoutRules, readLayout, type Layout, type LayoutMarker, type LayoutOptions } from './layout/layout.js';
import type { LayoutInput } from './layout/rows.js';
import { CHECK_LAYOUT, locate, type Solver } from './locate.js';
import { readingOf } from './marker-mixups.js';
import { ReadingTest } from './marker-turns.js';
import { pixelSpaceColumns } from './pixel-space.js';
import { placesIn, sightingsByFrame } from './sightings.js';
import { locatedMetadata, summarize } from './summary.js';

/** How each frame's homography is fitted to its markers. */
export interface FitOptions {
  /** The fewest markers that must agree for a frame to get a homography. Default: 2, or 1 for a layout of one. */
  minMarkers?: number;
  /** All but `'least squares'` leave out markers that disagree with the others. Default: `'lmeds'`. */
  method?: HomographyMethod;
  /** The root mean square error in scene pixels up to which a marker always agrees. Default: 3. */
  threshold?: number;
  /** The most samples that a robust method tries. Default: 2000. */
  maxIterations?: number;
  /** How sure RANSAC and RHO must be to stop early. Default: 0.995. */
  confidence?: number;
  /** Of the samples' order. Default: 0. */
  seed?: number;
  /**
   * `'markers'` fits through the lens, and keeps or drops each marker whole. `'opencv'` gives PyNeon's result: OpenCV's
   * fit to the corners as they were taken, with `threshold` in the surface's units. Default: `'markers'`.
   */
  solver?: 'markers' | 'opencv';
  /**
   * Whether to correct for the lens. `false` also means `solver: 'opencv'`, unless `solver` is given. Default: true
   * wherever there is a camera model, and false with `solver: 'opencv'`.
   */
  undistort?: boolean;
  /** Which contour of each frame is the surface. Default: `'contour_0'`, the largest. */
  contour?: string;
}

/** Options of `findHomographies`. */
export interface HomographyOptions extends FitOptions, LayoutOptions, TaskOptions, DerivedOptions {
  /** Default: the one that came with the detections. */
  camera?: CameraParameters;
}

export const fitRules: Rules<FitOptions> = {
  minMarkers: positiveInteger,
  method: oneOf(...HOMOGRAPHY_METHOD_VALUES),
  threshold: positiveNumber,
  maxIterations: integerFrom(1, 1e6),
  confidence: numberWhere('a number between 0 and 1', (value) => value > 0 && value < 1),
  seed: integerFrom(0, 2 ** 31 - 1),
  solver: oneOf('markers', 'opencv'),
  undistort: boolean,
  contour: text,
};

const rules: Rules<HomographyOptions> = {
  ...fitRules,
  ...layoutRules,
  ...taskRules,
  ...derivedRules,
  camera: cameraRule,
};

/** Corners are good to a fraction of a pixel, so more than this comes from the layout. */
const LARGE_ERROR_PX = 3;

interface Settings extends FitSettings {
  readonly minMarkers: number;
  readonly contour: string;
  readonly asPyNeon: boolean;
  /** Whether the caller asked for that. */
  readonly lensIgnored: boolean;
  readonly camera: CameraModel | undefined;
}

async function fitFrames(detections: Stream, layout: Layout, settings: Settings, task: TaskOptions): Promise<Stream> {
  const { camera, contour, asPyNeon, minMarkers } = settings;
  const detected = detections.texts(layout.contour ? CONTOUR_NAME : MARKER_NAME);
  const places = layout.contour ? new Map([[contour, 0]]) : placesIn(layout.markers, detected);
  const frames = await sightingsByFrame(detections, (row) => places.get(detected[row]) ?? -1, camera, task);

  const own = await ownSolver();
  const given: readonly Pick<LayoutMarker, 'name' | 'corners'>[] = layout.contour
    ? [{ name: contour, corners: layout.contour }]
    : layout.markers;
  const robustly = (reading: typeof given): Solver => own(reading, { ...settings, method: 'lmeds' });
  const { markers, warnings: mountings } = await readingOf(
    given,
    new ReadingTest(frames, robustly, task),
    robustly(given),
  );
  const solve = (asPyNeon ? await openCvSolver(own) : own)(markers, settings);
  const names = markers.map(({ name }) => name);
  const { columns, solved, warnings } = await locate(frames, solve, HOMOGRAPHY, {
    ...task,
    names,
    minMarkers,
    dropMisplaced: !asPyNeon,
  });

  const ignoredMarkers = [...places].flatMap(([name, place]) => (place < 0 ? [name] : []));
  const { length } = solved;
  const metadata = locatedMetadata(detections, length);
  const doubts = [
    ...layout.warnings,
    ...mountings,
    ...warnings,
    ...fewFramesWarnings(length, metadata.framesRead),
    ...(settings.lensIgnored || frames.length === 0 ? [] : cameraWarnings(camera)),
  ];
  const supports = solved.map(({ values, inliers }) => {
    const outlines = inliers.map(({ marker, corners, weight }) => ({
      onSurface: markers[marker].corners,
      seen: corners,
      weight,
    }));
    return supportRow(markerSupport(Array.from(values), outlines));
  });
  const found = new Stream(
    { ...columns, ...pixelSpaceColumns(camera, length), ...named(SUPPORT, columnsOfRows(supports, SUPPORT.length)) },
    {
      metadata: { ...metadata, coordinateSystem: layout.coordinateSystem, ignoredMarkers },
      warnings: mergeWarnings(detections.warnings, doubts),
      camera,
      copy: false,
    },
  );
  const { medianErrorPx } = summarize(found);
  if (!camera || !(medianErrorPx > Math.max(settings.threshold, LARGE_ERROR_PX))) return found;
  const message = `The markers fit the layout only to ${medianErrorPx.toFixed(1)} px in the median. ${CHECK_LAYOUT}`;
  return found.withColumns({}, { warnings: [{ code: 'LARGE_ERROR', message }] });
}

/** The homography from the scene picture to the surface for each frame in which the surface can be located. */
export async function findHomographies(
  detections: Stream,
  layout: LayoutInput | Layout,
  options?: HomographyOptions,
): Promise<Stream> {
  const checked = readOptions('surface.findHomographies', options, rules);
  streamWith(detections, [FRAME_INDEX, ...CORNERS], 'detections must come from detectMarkers or detectContour');
  const read = await readLayout(layout, pickOptions(checked, layoutRules));
  if (!detections.has(read.contour ? CONTOUR_NAME : MARKER_NAME)) {
    throw invalidInput(
      read.contour
        ? "The layout is a screen's four corners, which need detections from detectContour."
        : "The layout has markers, which need detections from detectMarkers. For contours, give the screen's four corners.",
    );
  }
  const { method, threshold, maxIterations, confidence, seed, contour = 'contour_0' } = { ...DEFAULT_FIT, ...checked };
  const { solver = checked.undistort === false ? 'opencv' : 'markers', signal, onProgress } = checked;
  const { undistort = solver === 'opencv' ? false : undefined } = checked;
  const camera = undistort === false ? undefined : await cameraOfDetections(checked.camera, detections);
  if (undistort && !camera)
    throw invalidInput('undistort needs a camera model, and the detections have none. Give the option "camera".');
  const minMarkers = read.contour ? 1 : (checked.minMarkers ?? Math.min(2, read.markers.length));
  const settings = {
    method,
    threshold,
    maxIterations,
    confidence,
    seed,
    contour,
    minMarkers,
    camera,
    asPyNeon: solver === 'opencv',
    lensIgnored: undistort === false,
  };
  return derived('homographies', { detections, read, settings }, checked, () =>
    streamByPart(detections, (part) => fitFrames(part, read, settings, { signal, onProgress })),
  );
}
