import type { Roi } from '../../../media/picture/region.js';
import type { Clip } from '../../../media/video/clip.js';
import { poolRules, type FrameRange } from '../../../media/video/pool/index.js';
import type { Warning } from '../../../runtime/errors.js';
import { readOptions, type Rules } from '../../../runtime/options.js';
import type { Recording, RecordingVideo } from '../../../subpaths/neon.js';
import {
  bridgeHomographies,
  detectContour,
  detectMarkers,
  estimateCameraPose,
  estimateScanpath,
  smoothCameraPose,
  type SearchOptions,
} from '../../../subpaths/surface.js';
import type { Table } from '../../../table/table.js';
import { findSurfaces, readSurfaces, searchRules } from '../../../tracking/surface/find-surfaces.js';
import { placementRules, readPlacements } from '../../../tracking/surface/layout/placements.js';
import { markerRules } from '../../../tracking/surface/markers.js';
import { cameraPose } from '../../../view/overlay/camera-pose.js';
import { detectionRules, detections } from '../../../view/overlay/detections.js';
import { gaze, gazeRules } from '../../../view/overlay/gaze.js';
import type { Overlay } from '../../../view/overlay/overlay.js';
import { roi } from '../../../view/overlay/roi.js';
import { scanpath, scanpathRules } from '../../../view/overlay/scanpath.js';
import { surface, surfaceOverlayRules } from '../../../view/overlay/surface.js';
import { checkedAsUsage, UsageError, type Arguments, type Flag } from '../shell/arguments.js';
import { picturesAt } from '../shell/picture-flag.js';
import type { Terminal } from '../shell/terminal.js';

export const LAYER_FLAGS: Readonly<Record<string, Flag>> = {
  gaze: { help: 'Draw the gaze (the default, where nothing else is asked for)' },
  scanpath: { help: 'Draw the latest fixations, carried along with the scene' },
  markers: { help: 'Draw AprilTag or ArUco markers' },
  contour: { help: 'Draw the outline of a bright screen' },
  layout: { value: 'FILE', help: 'Draw the outline of each surface of a layout' },
  picture: { value: 'FILE|DIR', help: 'Draw the outline of a picture, or of each in a folder' },
  'surface-size': { value: 'W,H', help: "The surface's size in the layout's units, for --layout" },
  pose: { value: 'LAYOUT', help: 'Draw markers, and the camera from above, given where the markers are' },
  roi: { value: 'x,y,w,h', help: 'Draw a region of interest' },
  'circle-radius': { value: 'PX', help: 'Of fixations, or else of the gaze' },
  'line-width': { value: 'PX', help: "Of the scanpath and of outlines, or else of the gaze's ring" },
  'max-fixations': { value: 'N', help: 'How many fixations to show (default 10)' },
  'text-size': { value: 'PX', help: 'Of the ids' },
  'no-ids': { help: 'Leave out the ids of fixations and markers' },
  family: { value: 'NAME,…', help: "The marker families (default: the layout's, or else 36h11)" },
  'meters-per-unit': { value: 'M', help: "The length of a flat layout's unit, for --pose" },
  workers: { value: 'N', help: 'Threads for detection (default: one a core, up to 8)' },
  derivatives: { value: 'DIR', help: 'Keep detections and scanpaths here, and use them again' },
};

const LAYERS = ['gaze', 'scanpath', 'markers', 'contour', 'layout', 'picture', 'pose', 'roi'] as const;
type Layer = (typeof LAYERS)[number];

const USED_BY: Readonly<Record<string, readonly Layer[]>> = {
  'circle-radius': ['gaze', 'scanpath'],
  'surface-size': ['layout'],
  'line-width': ['gaze', 'scanpath', 'markers', 'contour', 'layout', 'picture', 'pose', 'roi'],
  'max-fixations': ['scanpath'],
  'text-size': ['scanpath', 'markers', 'pose'],
  'no-ids': ['scanpath', 'markers', 'contour', 'pose'],
  family: ['markers', 'pose'],
  'meters-per-unit': ['pose'],
};

/** A scanpath and a camera's trail show what came before, so they are worked out from this long before the first frame. */
const LEAD_IN_S = 10;

export function chosenLayers(args: Arguments): Layer[] {
  const named = LAYERS.filter((layer) => args.has(layer));
  const layers: Layer[] = named.length === 0 && !args.has('undistort') ? ['gaze'] : named;
  for (const [flag, users] of Object.entries(USED_BY)) {
    if (args.has(flag) && !users.some((user) => layers.includes(user)))
      throw new UsageError(`--${flag} is for ${users.map((user) => `--${user}`).join(' or ')}.`);
  }
  return layers;
}

const checked = <Options extends object>(options: object, rules: Rules<Options>): Options =>
  checkedAsUsage(() => readOptions('The command', options as Options, rules));

/** The outlines of the surfaces that --layout and --picture name. Bridged frames show as they would be mapped. */
async function surfaceOutlines(
  args: Arguments,
  clip: Clip,
  search: SearchOptions,
): Promise<{ overlay: Overlay; warnings: readonly Warning[] }[]> {
  const style = checked(
    { lineWidth: args.number('line-width'), surfaceSize: args.numbers('surface-size') },
    surfaceOverlayRules,
  );
  const inputs = [
    ...(args.has('layout') ? [{ layout: args.required('layout') }] : []),
    ...(args.has('picture') ? await picturesAt(args.required('picture')) : []),
  ];
  if (inputs.length === 0) return [];
  const found = await findSurfaces(clip, await readSurfaces(inputs, {}), checked(search, searchRules));
  const { step, workers, signal } = search;
  const outlines = [];
  for (const { name, layout, picture, homographies } of found) {
    const bridged = await bridgeHomographies(clip, homographies, { step, workers, signal });
    const options = { ...style, label: found.length > 1 ? name : undefined };
    outlines.push({ overlay: surface(clip, bridged, picture ?? layout, options), warnings: homographies.warnings });
  }
  return outlines;
}

/** Works out what the flags ask to draw on a range of frames, from the bottom up. */
export async function buildOverlays(
  args: Arguments,
  clip: Clip | RecordingVideo,
  recording: Recording | undefined,
  { start, stop, step }: FrameRange,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<{ overlays: Overlay[]; warnings: Warning[] }> {
  const layers = chosenLayers(args);
  const [circleRadius, lineWidth, maxFixations] = ['circle-radius', 'line-width', 'max-fixations'].map((flag) =>
    args.number(flag),
  );
  const labels = { lineWidth, textSize: args.number('text-size'), showIds: !args.has('no-ids') };
  const outlineStyle = checked(labels, detectionRules);
  const scanpathStyle = checked({ ...labels, circleRadius, maxFixations }, scanpathRules);
  const gazeStyle = checked(layers.includes('scanpath') ? {} : { circleRadius, lineWidth }, gazeRules);
  const asked = checked({ family: args.text('family')?.split(',') }, markerRules).family;
  const placement = checked({ metersPerUnit: args.number('meters-per-unit') }, placementRules);
  const work = {
    ...checked({ workers: args.number('workers') }, poolRules),
    derivatives: args.text('derivatives'),
    signal,
    toFrame: stop - 1,
  };
  const leadIn = { ...work, fromFrame: clip.indexAt(clip.times[start] - LEAD_IN_S) };
  const shown = { ...work, fromFrame: start, step };

  const layout = args.text('pose');
  // A wrong layout should not show only after the long detection.
  const placed = layout === undefined ? undefined : await readPlacements(layout, placement);
  const family = asked ?? placed?.markers.map((marker) => marker.family);
  const fromRecording = (): Recording => {
    if (recording) return recording;
    throw new UsageError(
      `${clip.name} is a video with no gaze. Name a recording, or ask for --markers, --contour or --roi.`,
    );
  };
  const [overlays, warnings]: [Overlay[], Warning[]] = [[], []];
  const noted = <T extends Table>(table: T): T => (warnings.push(...table.warnings), table);
  const samples =
    layers.includes('gaze') || layers.includes('scanpath') ? noted(await fromRecording().gaze({ signal })) : undefined;

  const roiStyle = { lineWidth: lineWidth ? Math.ceil(lineWidth) : undefined };
  if (layers.includes('roi'))
    overlays.push(checkedAsUsage(() => roi(clip, args.numbers('roi') as unknown as Roi, roiStyle)));
  if (layers.includes('contour')) {
    overlays.push(
      detections(
        clip,
        noted(await detectContour(clip, { ...shown, onProgress: terminal.progress('Finding the screen') })),
        outlineStyle,
      ),
    );
  }
  for (const outline of await surfaceOutlines(args, clip, {
    ...shown,
    onProgress: terminal.progress('Finding surfaces'),
  })) {
    overlays.push(outline.overlay);
    warnings.push(...outline.warnings);
  }
  const window = layout === undefined ? shown : leadIn;
  const markers =
    layers.includes('markers') || layout !== undefined
      ? noted(await detectMarkers(clip, { ...window, family, onProgress: terminal.progress('Finding markers') }))
      : undefined;
  if (markers) overlays.push(detections(clip, markers, outlineStyle));
  if (samples && layers.includes('scanpath')) {
    const fixations = fromRecording().has('fixations') ? noted(await fromRecording().fixations({ signal })) : undefined;
    const table = await estimateScanpath(clip, samples, {
      ...leadIn,
      fixations,
      maxFixations,
      onProgress: terminal.progress('Following fixations'),
    });
    overlays.push(scanpath(clip, noted(table), scanpathStyle));
  }
  if (samples && layers.includes('gaze')) overlays.push(gaze(clip, samples, gazeStyle));
  if (markers && layout !== undefined) {
    overlays.push(
      cameraPose(
        clip,
        await smoothCameraPose(noted(await estimateCameraPose(markers, layout, { ...placement, signal }))),
      ),
    );
  }
  return { overlays, warnings };
}
