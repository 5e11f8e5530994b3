import type { Warning } from '../../../runtime/errors.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import type { Recording } from '../../../subpaths/neon.js';
import * as surface from '../../../subpaths/surface.js';
import type { Events, Stream } from '../../../table/index.js';
import { GAZE_ON_SURFACE } from '../../../tracking/surface/inputs/columns.js';
import type { Terminal } from '../shell/terminal.js';
import type { Settings } from './settings.js';

export interface Tables {
  readonly detections: Stream;
  readonly homographies: Stream;
  readonly gaze: Stream;
  readonly fixations?: Events;
  readonly pose?: Stream;
}

export interface Summary extends surface.LocationSummary {
  readonly gazeSamples: number;
  readonly gazeSamplesMapped: number;
  readonly lensCorrected: boolean;
  readonly ignoredMarkers: unknown;
  readonly warnings: readonly Warning[];
}

export async function analyse(
  recording: Recording,
  layout: surface.Layout,
  settings: Settings,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<Tables> {
  const [samples, video] = [await recording.gaze({ signal }), await recording.sceneVideo({ signal })];
  const { detector, ...window } = { ...settings.detection, signal, onProgress: terminal.progress('Searching frames') };
  const detections = await (layout.contour
    ? surface.detectContour(video, window)
    : surface.detectMarkers(video, { ...window, detector, family: layout.families }));
  const homographies = await surface.findHomographies(detections, layout, { ...settings.homography, signal });
  // Gaze that this command wrote earlier has surface columns already.
  const gaze = await surface.mapGaze(samples, homographies, { ...settings.mapping, overwrite: true });
  const fixations = recording.has('fixations')
    ? await surface.mapFixations(await recording.fixations({ signal }), gaze, { overwrite: true })
    : undefined;
  if (settings.placement.metersPerUnit === undefined) return { detections, homographies, gaze, fixations };
  const pose = await surface.estimateCameraPose(detections, layout, {
    ...settings.placement,
    minMarkers: settings.homography.minMarkers,
    signal,
  });
  return { detections, homographies, gaze, fixations, pose: await surface.smoothCameraPose(pose) };
}

export function summaryOf(recording: Recording, { homographies, gaze, fixations, pose }: Tables): Summary {
  const warnings = [recording, gaze, fixations, pose].flatMap((source) => source?.warnings ?? []);
  return {
    ...surface.summarize(homographies),
    gazeSamples: gaze.length,
    gazeSamplesMapped: gaze.numbers(GAZE_ON_SURFACE[0]).reduce((count, x) => count + Number(!Number.isNaN(x)), 0),
    lensCorrected: homographies.camera !== undefined,
    ignoredMarkers: homographies.metadata.ignoredMarkers,
    warnings: mergeWarnings(warnings),
  };
}
