import type { CameraModel, CameraParameters } from '../../numeric/camera-model.js';
import { invalidInput } from '../../runtime/errors.js';
import { positiveInteger, positiveNumber, readOptions, type Rules } from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { readPoseOutcome, writePoseProblem } from '../../runtime/wasm/records/surface.js';
import { WasmInstance } from '../../runtime/wasm/wasm-instance.js';
import { Stream } from '../../table/stream.js';
import { lensPoleWarnings } from './accuracy/lens-pole.js';
import { derived, derivedRules, type DerivedOptions } from './derivatives/derived.js';
import { streamByPart } from './inputs/by-part.js';
import { cameraOfDetections, cameraRule } from './inputs/camera-argument.js';
import { CAMERA_POSITION, CORNERS, FRAME_INDEX, MARKER_NAME, ROTATION_VECTOR, TRANSLATION } from './inputs/columns.js';
import { streamWith } from './inputs/rules.js';
import { visionResult } from './inputs/vision-records.js';
import type { Layout } from './layout/layout.js';
import { placementRules, readPlacements, type Placement, type PlacementOptions } from './layout/placements.js';
import type { LayoutInput } from './layout/rows.js';
import { locate, type Solver } from './locate.js';
import { ReadingTest, turnedReadings } from './marker-turns.js';
import { asRays, placesIn, sightingsByFrame } from './sightings.js';
import { locatedMetadata } from './summary.js';

/** Options of `estimateCameraPose`. */
export interface PoseOptions extends PlacementOptions, TaskOptions, DerivedOptions {
  /** The fewest markers that must agree for a frame to get a pose. Default: 1. */
  minMarkers?: number;
  /** The root mean square error in scene pixels above which a marker is an outlier. Default: 8. */
  threshold?: number;
  /** Default: the one that came with the detections. */
  camera?: CameraParameters;
}

const rules: Rules<PoseOptions> = {
  ...placementRules,
  ...taskRules,
  ...derivedRules,
  minMarkers: positiveInteger,
  threshold: positiveNumber,
  camera: cameraRule,
};

async function poseSolver(camera: CameraModel, threshold: number): Promise<(markers: readonly Placement[]) => Solver> {
  const instance = await WasmInstance.create<{ pl_estimate_pose(record: number): number }>('vision');
  return (markers) => (all) => {
    const sightings = all.filter(({ weight }) => weight > 0 && weight < Infinity);
    const record = writePoseProblem({
      maxErrorPx: threshold,
      sightings: sightings.map((one) => ({
        world: markers[one.marker].corners.map(([x, y, z]) => ({ x, y, z })),
        ...asRays(one, camera.cameraMatrix),
      })),
    });
    const { pose } = instance.run((vision, heap) =>
      readPoseOutcome(visionResult(heap, vision.pl_estimate_pose(heap.writeDoubles(record)))),
    );
    if (!pose) return undefined;
    const values = [...pose.position, ...pose.rotation, ...pose.translation];
    return { values, errorPx: pose.errorPx, inliers: sightings.filter((_, i) => pose.used[i]) };
  };
}

/** Where the camera is and how it is turned in each frame, from markers whose places in the world are known. */
export async function estimateCameraPose(
  markers: Stream,
  layout: LayoutInput | Layout,
  options?: PoseOptions,
): Promise<Stream> {
  const checked = readOptions('surface.estimateCameraPose', options, rules);
  const { minMarkers = 1, threshold = 8, signal, onProgress } = checked;
  streamWith(markers, [FRAME_INDEX, MARKER_NAME, ...CORNERS], 'markers must come from detectMarkers');
  const camera = await cameraOfDetections(checked.camera, markers);
  if (!camera) throw invalidInput('A pose needs a camera model, and the markers have none. Give the option "camera".');
  const placed = await readPlacements(layout, checked);

  const estimate = async (part: Stream): Promise<Stream> => {
    const detected = part.texts(MARKER_NAME);
    const places = placesIn(placed.markers, detected);
    const frames = await sightingsByFrame(part, (row) => places.get(detected[row]) ?? -1, camera, checked);
    const solverFor = await poseSolver(camera, threshold);
    const test = new ReadingTest(frames, solverFor, checked);
    const reading = await test.choose(placed.markers, placed.alternatives ?? turnedReadings(placed.markers));
    const settings = {
      signal,
      onProgress,
      names: placed.markers.map(({ name }) => name),
      minMarkers,
      dropMisplaced: true,
    };
    const found = await locate(
      frames,
      solverFor(reading.markers),
      [...CAMERA_POSITION, ...ROTATION_VECTOR, ...TRANSLATION],
      settings,
    );
    const warnings = [
      ...part.warnings,
      ...placed.warnings,
      ...reading.warnings,
      ...lensPoleWarnings(camera),
      ...found.warnings,
    ];
    const metadata = locatedMetadata(part, found.columns[FRAME_INDEX].length);
    return new Stream(found.columns, { metadata, warnings, camera, copy: false });
  };
  return derived('pose', { markers, placed, camera, minMarkers, threshold }, checked, () =>
    streamByPart(markers, estimate),
  );
}
