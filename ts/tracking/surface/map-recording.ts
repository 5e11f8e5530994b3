import { Clip } from '../../media/video/clip.js';
import { Frame } from '../../media/video/read/frame.js';
import { median } from '../../numeric/statistics.js';
import { describeValue, invalidInput, type Warning } from '../../runtime/errors.js';
import { boolean, readOptions, rule, type Rules } from '../../runtime/options.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import { Events } from '../../table/events.js';
import { streamArgument, type Stream } from '../../table/stream.js';
import { Recording } from '../recording/model/recording.js';
import { bridgeHomographies } from './bridge.js';
import {
  findSurfaces,
  readSurfaces,
  searchRules,
  type FoundSurface,
  type SearchOptions,
  type SurfaceInput,
} from './find-surfaces.js';
import { BRIDGED, GAZE_ON_SURFACE, MAPPING_ERROR } from './inputs/columns.js';
import { pickOptions } from './inputs/rules.js';
import { boundsOf, extentRules, type Bounds, type ExtentOptions } from './layout/bounds.js';
import type { Layout } from './layout/layout.js';
import { placementRules, type PlacementOptions } from './layout/placements.js';
import { mapFixations, mapGaze } from './map-gaze.js';
import { mapRules, type MapOptions } from './map-points.js';
import { estimateCameraPose } from './pose.js';
import { rectify } from './rectify.js';
import { sampleChoiceRules, samplesInUse, type SampleChoice } from './samples-in-use.js';
import { smoothCameraPose } from './smooth-pose.js';
import { summarize, type LocationSummary } from './summary.js';

/** Options of `mapRecording` and `mapSurfaces`. With `metersPerUnit`, the camera's pose is estimated too. */
export interface MapRecordingOptions
  extends SearchOptions, PlacementOptions, ExtentOptions, SampleChoice, Pick<MapOptions, 'maxGapMs'> {
  /** Gaze in scene pixels. Default: the recording's own. */
  gaze?: Stream;
  /** Default: the recording's own, if it has any. */
  fixations?: Events;
  /** Cross short gaps by the scene's own motion, as `bridgeHomographies` does. Default: true. */
  bridge?: boolean;
  /** Also give a picture of the surface to plot over. Default: false. */
  background?: boolean;
}

export const mapRecordingRules: Rules<MapRecordingOptions> = {
  ...searchRules,
  ...placementRules,
  ...extentRules,
  ...sampleChoiceRules,
  maxGapMs: mapRules.maxGapMs,
  gaze: streamArgument,
  fixations: rule('events', (value) => value instanceof Events),
  bridge: boolean,
  background: boolean,
};

/** How well a recording's gaze was mapped. */
export interface MappingSummary extends LocationSummary {
  readonly gazeSamples: number;
  readonly gazeSamplesMapped: number;
  /** Those of the mapped samples that lie between frames in which the surface was not located. */
  readonly gazeSamplesBridged: number;
  /** The samples in a blink, or while the tracker was not worn, which fixations and heatmaps leave out. */
  readonly gazeSamplesLeftOut: number;
  /** Of the mapped samples' estimated errors, in the surface's units. */
  readonly medianMappingError: number;
  readonly lensCorrected: boolean;
  /** The names of the markers that were seen and are not in the layout. */
  readonly ignoredMarkers: readonly string[];
  /** Those of the recording and of every step, each once. */
  readonly warnings: readonly Warning[];
}

/** A recording's gaze on one surface, with the tables that led to it. */
export interface MappedSurface {
  /** The one that was given, or that the layout states, or else `surface 1` and so on. */
  readonly name: string;
  /** As it was read or worked out. That of a picture is its four corners. */
  readonly layout: Layout;
  /** The surface's edges, in its own coordinates. */
  readonly bounds: Bounds;
  /** The markers or contours in each frame. A picture has none. */
  readonly detections?: Stream;
  /** Of the frames in which the surface was located. */
  readonly homographies: Stream;
  readonly gaze: Stream;
  readonly fixations?: Events;
  /** The camera's smoothed pose, where `metersPerUnit` was given. */
  readonly pose?: Stream;
  /** Where it was asked for: the picture that was sought, or else the view from `rectify`. It fills its `bounds`. */
  readonly background?: { readonly picture: Frame; readonly bounds: Bounds };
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
  const samples = gaze ?? (await source.gaze({ signal }));
  const blinks = source.has('blinks') && !samples.has('blink id') ? await source.blinks({ signal }) : undefined;
  return {
    gaze: blinks ? samples.annotateEvents(blinks) : samples,
    video: await source.sceneVideo({ signal }),
    fixations: fixations ?? (source.has('fixations') ? await source.fixations({ signal }) : undefined),
    warnings: source.warnings,
  };
}

const countOf = (values: Float64Array | Uint8Array, test: (value: number) => boolean): number =>
  values.filter(test).length;

function summaryOf(homographies: Stream, gaze: Stream, choice: SampleChoice, warnings: Warning[]): MappingSummary {
  return {
    ...summarize(homographies),
    gazeSamples: gaze.length,
    gazeSamplesMapped: countOf(gaze.numbers(GAZE_ON_SURFACE[0]), (x) => !Number.isNaN(x)),
    gazeSamplesBridged: countOf(gaze.numbers(BRIDGED), (bridged) => bridged === 1),
    gazeSamplesLeftOut: countOf(samplesInUse(gaze, choice), (inUse) => inUse === 0),
    medianMappingError: median(gaze.numbers(MAPPING_ERROR)),
    lensCorrected: homographies.camera !== undefined,
    ignoredMarkers: (homographies.metadata.ignoredMarkers ?? []) as string[],
    warnings,
  };
}

async function poseOf({ detections, layout }: FoundSurface, options: MapRecordingOptions): Promise<Stream | undefined> {
  if (options.metersPerUnit === undefined || !detections) return undefined;
  const { minMarkers, signal } = options;
  return smoothCameraPose(
    await estimateCameraPose(detections, layout, { ...pickOptions(options, placementRules), minMarkers, signal }),
  );
}

async function backgroundOf(
  { picture, homographies, layout }: FoundSurface,
  video: Clip,
  options: MapRecordingOptions,
): Promise<MappedSurface['background']> {
  if (picture) return { picture: new Frame(picture, 0, 0), bounds: boundsOf(layout, undefined) };
  if (homographies.length === 0) return undefined;
  const { surfaceSize, signal } = options;
  return {
    picture: await rectify(video, homographies, layout, { surfaceSize, signal }),
    bounds: boundsOf(layout, surfaceSize),
  };
}

async function mapOnto(found: FoundSurface, inputs: Inputs, options: MapRecordingOptions): Promise<MappedSurface> {
  const { name, layout, detections, homographies } = found;
  const { bridge = true, maxGapMs, step, workers, signal } = options;
  const through = bridge
    ? await bridgeHomographies(inputs.video, homographies, { maxGapMs, step, workers, signal })
    : homographies;
  // Gaze that was mapped and saved has surface columns already.
  const gaze = await mapGaze(inputs.gaze, through, { maxGapMs, overwrite: true });
  const choice = pickOptions(options, sampleChoiceRules);
  const fixations = inputs.fixations && (await mapFixations(inputs.fixations, gaze, { ...choice, overwrite: true }));
  const pose = await poseOf(found, options);
  const warnings = mergeWarnings(...[inputs, gaze, fixations, pose].map((source) => source?.warnings ?? []));
  return {
    name,
    layout,
    bounds: boundsOf(layout, options.surfaceSize),
    detections,
    homographies,
    gaze,
    fixations,
    pose,
    background: options.background ? await backgroundOf(found, inputs.video, options) : undefined,
    summary: summaryOf(homographies, gaze, choice, warnings),
  };
}

async function mapAll(
  owner: string,
  recording: Recording | Clip,
  surfaces: readonly SurfaceInput[],
  options: MapRecordingOptions | undefined,
): Promise<MappedSurface[]> {
  const checked = readOptions(owner, options, mapRecordingRules);
  const sought = await readSurfaces(surfaces, checked);
  if (sought.length > 1 && owner === 'surface.mapRecording') {
    const names = sought.map(({ name }) => describeValue(name)).join(', ');
    throw invalidInput(
      `The layout has several surfaces: ${names}. Choose one with "surface", or map all with mapSurfaces.`,
    );
  }
  const misplaced = (['metersPerUnit', 'surfaceSize'] as const).find((name) => checked[name] !== undefined);
  if (misplaced && sought.some((one) => 'picture' in one))
    throw invalidInput(`${misplaced} is for a layout. A picture's coordinates are its pixels.`);
  const inputs = await inputsOf(recording, checked);
  const mapped: MappedSurface[] = [];
  for (const found of await findSurfaces(inputs.video, sought, checked))
    mapped.push(await mapOnto(found, inputs, checked));
  return mapped;
}

/**
 * Does every step from a recording to its gaze and fixations on a surface: finds the surface in the scene video, bridges
 * short gaps, and maps. In place of a recording it takes a video, with the option `gaze`.
 */
export async function mapRecording(
  recording: Recording | Clip,
  surface: SurfaceInput,
  options?: MapRecordingOptions,
): Promise<MappedSurface> {
  const [mapped] = await mapAll('surface.mapRecording', recording, [surface], options);
  return mapped;
}

/**
 * As `mapRecording`, for several surfaces, or for a layout that has several. The video is searched once for all markers,
 * and once for all pictures.
 */
export async function mapSurfaces(
  recording: Recording | Clip,
  surfaces: SurfaceInput | readonly SurfaceInput[],
  options?: MapRecordingOptions,
): Promise<MappedSurface[]> {
  return mapAll('surface.mapSurfaces', recording, [surfaces].flat(), options);
}
