import type { CameraModel } from '../../numeric/camera-model.js';
import { median } from '../../numeric/statistics.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { readSurveyOutcome, writeSurveyProblem, type SurveyOutcome } from '../../runtime/wasm/records/markers.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { visionResult } from './inputs/vision-records.js';
import { asRays, type FrameSightings, type Sighting } from './sightings.js';

/** More add time and no accuracy, since a corner's error repeats from frame to frame. */
const MAX_SIGHTINGS = 600;
const MIN_FRAMES_PER_MARKER = 5;
/** Without a camera, pixels are only brought to the size of rays. */
const ANY_CAMERA = [
  [1000, 0, 0],
  [0, 1000, 0],
];

/** Those with four real corners, and no second copy in the frame. */
const usable = (sightings: readonly Sighting[]): Sighting[] =>
  sightings.filter(
    (one) =>
      one.weight > 0 &&
      one.weight < Infinity &&
      sightings.every((other) => other === one || other.marker !== one.marker),
  );

/** For each marker, frames from all through its time in view, so that one that is seldom seen is not passed over. */
function sampleFrames(frames: readonly Sighting[][], markerCount: number): Sighting[][] {
  const usualCount = median(Float64Array.from(frames, ({ length }) => length));
  const perMarker = Math.max(MIN_FRAMES_PER_MARKER, Math.ceil(MAX_SIGHTINGS / Math.max(usualCount, markerCount)));
  const chosen = new Set<Sighting[]>();
  for (let marker = 0; marker < markerCount; marker++) {
    const showing = frames.filter((sightings) => sightings.some((one) => one.marker === marker));
    const stride = Math.ceil(showing.length / perMarker);
    for (let first = 0; first < showing.length; first += stride) {
      const stretch = showing.slice(first, first + stride);
      if (!stretch.some((frame) => chosen.has(frame)))
        chosen.add(stretch.reduce((a, b) => (b.length > a.length ? b : a)));
    }
  }
  return frames.filter((frame) => chosen.has(frame));
}

/** Where markers lie on their plane, up to a shift, a turn and a scale. See cpp/layout/survey.h. */
export async function surveyMarkers(
  frames: readonly FrameSightings[],
  markerCount: number,
  camera: CameraModel | undefined,
): Promise<SurveyOutcome> {
  const all = frames.map(({ sightings }) => usable(sightings));
  const linking = all.filter(({ length }) => length > 1);
  const sample = sampleFrames(linking.length > 0 ? linking : all.filter(({ length }) => length > 0), markerCount);
  const problem = writeSurveyProblem({
    frames: sample.map((frame) =>
      frame.map((one) => ({ marker: one.marker, ...asRays(one, camera?.cameraMatrix ?? ANY_CAMERA) })),
    ),
    calibrated: camera !== undefined,
  });
  return runWasm('vision', (vision: { pl_survey_markers(record: number): number }, heap: Heap) =>
    readSurveyOutcome(visionResult(heap, vision.pl_survey_markers(heap.writeDoubles(problem)))),
  );
}
