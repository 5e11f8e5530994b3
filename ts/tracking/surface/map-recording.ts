import { Clip } from '../../media/video/clip.js';
import { describeValue, invalidInput, type Warning } from '../../runtime/errors.js';
import { isRecord, readOptions, rule, type Rules } from '../../runtime/options.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import { Events } from '../../table/events.js';
import { streamArgument, type Stream } from '../../table/stream.js';
import { Recording } from '../recording/model/recording.js';
import { videoRules, type VideoOptions } from './analyse-video.js';
import { detectContour } from './contours.js';
import { findHomographies, fitRules, type FitOptions } from './homographies.js';
import { GAZE_ON_SURFACE } from './inputs/columns.js';
import { pickOptions } from './inputs/rules.js';
import type { DetectorParameters } from './jobs/markers.js';
import { boundsOf, surfaceSizeRule, type Bounds } from './layout/bounds.js';
import { readLayout, type Layout } from './layout/layout.js';
import { placementRules, type PlacementOptions } from './layout/placements.js';
import type { LayoutInput } from './layout/rows.js';
import { mapFixations, mapGaze } from './map-gaze.js';
import { mapRules, type MapOptions } from './map-points.js';
import { detectMarkers, markerRules } from './markers.js';
import { estimateCameraPose } from './pose.js';
import { smoothCameraPose } from './smooth-pose.js';
import { summarize, type LocationSummary } from './summary.js';

/** What to look for in the scene video. */
export interface SurfaceInput {
  /** The surface's markers, or a bright screen's four corners. */
  readonly layout: LayoutInput | Layout;
}

/** Options of `mapRecording`. With `metersPerUnit`, the camera's pose is estimated too. */
export interface MapRecordingOptions
  extends VideoOptions, FitOptions, PlacementOptions, Pick<MapOptions, 'maxGapMs' | 'camera'> {
  /** Gaze in scene pixels. Default: the recording's own. */
  gaze?: Stream;
  /** Default: the recording's own, if it has any. */
  fixations?: Events;
  /** Settings of the search for markers. */
  detector?: DetectorParameters;
  /** The surface's width and height in the layout's units. Default: what the layout covers. */
  surfaceSize?: readonly [number, number];
}

export const mapRecordingRules: Rules<MapRecordingOptions> = {
  ...videoRules,
  ...fitRules,
  ...placementRules,
  maxGapMs: mapRules.maxGapMs,
  camera: mapRules.camera,
  gaze: streamArgument,
  fixations: rule('events', (value) => value instanceof Events),
  detector: markerRules.detector,
  surfaceSize: surfaceSizeRule,
};

/** How well a recording's gaze was mapped. */
export interface MappingSummary extends LocationSummary {
  readonly gazeSamples: number;
  readonly gazeSamplesMapped: number;
  readonly lensCorrected: boolean;
  /** The names of the markers that were seen and are not in the layout. */
  readonly ignoredMarkers: readonly string[];
  /** Those of the recording and of every step, each once. */
  readonly warnings: readonly Warning[];
}

/** A recording's gaze on one surface, with the tables that led to it. */
export interface MappedSurface {
  /** As it was read, for the plots. */
  readonly layout: Layout;
  /** The surface's edges, in its own coordinates. */
  readonly bounds: Bounds;
  /** The markers or contours in each frame. */
  readonly detections?: Stream;
  readonly homographies: Stream;
  readonly gaze: Stream;
  readonly fixations?: Events;
  /** The camera's smoothed pose, where `metersPerUnit` was given. */
  readonly pose?: Stream;
  readonly summary: MappingSummary;
}

interface Inputs {
  readonly video: Clip;
  readonly gaze: Stream;
  readonly fixations: Events | undefined;
  readonly warnings: readonly Warning[];
}

async function inputsOf(source: unknown, { gaze, fixations, signal }: MapRecordingOptions): Promise<Inputs> {
  if (source instanceof Clip && gaze) return { video: source, gaze, fixations, warnings: [] };
  if (!(source instanceof Recording)) {
    throw invalidInput(`Give an open recording, or a video with the option "gaze", not ${describeValue(source)}.`);
  }
  return {
    gaze: gaze ?? (await source.gaze({ signal })),
    video: await source.sceneVideo({ signal }),
    fixations: fixations ?? (source.has('fixations') ? await source.fixations({ signal }) : undefined),
    warnings: source.warnings,
  };
}

/**
 * Does every step from a recording to its gaze and fixations on a surface: finds the surface in the scene video, fits
 * a homography to each frame, and maps through them. In place of a recording it takes a video, with the option `gaze`.
 */
export async function mapRecording(
  recording: Recording | Clip,
  surface: SurfaceInput,
  options?: MapRecordingOptions,
): Promise<MappedSurface> {
  const checked = readOptions('surface.mapRecording', options, mapRecordingRules);
  const { signal, camera, detector, coordinateSystem, maxGapMs, minMarkers } = checked;
  if (!isRecord(surface) || !('layout' in surface))
    throw invalidInput(`The surface must be { layout }, not ${describeValue(surface)}.`);
  const layout = await readLayout(surface.layout, { coordinateSystem });
  const inputs = await inputsOf(recording, checked);

  const search = { ...pickOptions(checked, videoRules), camera };
  const detections = await (layout.contour
    ? detectContour(inputs.video, search)
    : detectMarkers(inputs.video, { ...search, detector, family: layout.families }));
  const homographies = await findHomographies(detections, layout, { ...pickOptions(checked, fitRules), signal });
  // Gaze that was mapped and saved has surface columns already.
  const gaze = await mapGaze(inputs.gaze, homographies, { maxGapMs, overwrite: true });
  const fixations = inputs.fixations && (await mapFixations(inputs.fixations, gaze, { overwrite: true }));
  const placement = { ...pickOptions(checked, placementRules), minMarkers, signal };
  const pose =
    checked.metersPerUnit === undefined
      ? undefined
      : await smoothCameraPose(await estimateCameraPose(detections, layout, placement));

  const summary = {
    ...summarize(homographies),
    gazeSamples: gaze.length,
    gazeSamplesMapped: gaze.numbers(GAZE_ON_SURFACE[0]).reduce((count, x) => count + Number(!Number.isNaN(x)), 0),
    lensCorrected: homographies.camera !== undefined,
    ignoredMarkers: (homographies.metadata.ignoredMarkers ?? []) as string[],
    warnings: mergeWarnings(...[inputs, gaze, fixations, pose].map((source) => source?.warnings ?? [])),
  };
  const bounds = boundsOf(layout, checked.surfaceSize);
  return { layout, bounds, detections, homographies, gaze, fixations, pose, summary };
}
