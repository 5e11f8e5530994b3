import type { Source } from '../../io/source.js';
import { storedRegion } from '../../media/picture/orientation.js';
import { regionOf, type Roi } from '../../media/picture/region.js';
import { Clip } from '../../media/video/clip.js';
import { open } from '../../media/video/open.js';
import { runVideoJob } from '../../media/video/pool/index.js';
import { invalidInput } from '../../runtime/errors.js';
import type { TaskOptions } from '../../runtime/tasks/task.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import { hasRoomAround, NOT_CORRECTED, recordFilm } from '../correction/record-film.js';
import { framingOf } from '../film/miniature.js';
import { VideoFilm, workersFor } from '../film/video-film.js';
import type { FilmedRecording } from '../fit/fit.js';
import { checkTimes } from '../trace/trace.js';
import { clockOf, type Clock } from './clock.js';
import type { CheckedMeasureOptions } from './measure-options.js';
import { TraceRecorder } from './recorder.js';
import { traceJob } from './trace-job.js';

/** A recording for each of some ROIs that stay in place, in one pass. */
async function recordFixed(
  clip: Clip,
  clock: Clock,
  rois: readonly Roi[],
  options: CheckedMeasureOptions,
): Promise<FilmedRecording[]> {
  const { rescaleFactor, channel, colorMatrix, colorRange, signal, onProgress } = options;
  const settings = rois.map((roi) => ({ roi, rescaleFactor, channel, colorMatrix, colorRange }));
  const range = { start: 0, stop: clip.frameCount, step: 1 };
  const input = { rois: settings, times: clock.times };
  const pool = { workers: workersFor(clip, options), signal, onProgress };
  const { outputs, warnings } = await runVideoJob(traceJob, clip, range, input, pool);
  return settings.map((each, i) => {
    const recorder = new TraceRecorder(each);
    for (const parts of outputs) recorder.append(parts[i]);
    return { ...recorder.finish(mergeWarnings(warnings, clock.warnings)), fps: clock.fps };
  });
}

/** Reports several stages of work as one, in which each counts as many steps as the video has frames. */
function stagesOf(
  clip: Clip,
  count: number,
  { onProgress }: TaskOptions,
): (stage: number) => TaskOptions['onProgress'] {
  const frames = clip.frameCount;
  let reached = 0;
  return (stage) =>
    ({ done, total = frames }) => {
      const now = Math.round((stage + done / total) * frames);
      if (now > reached) onProgress?.({ done: (reached = now), total: count * frames });
    };
}

/** The options with a range of frames put in seconds. */
function inSeconds(options: CheckedMeasureOptions, { times }: Clock, name: string): CheckedMeasureOptions {
  const { fromFrame, toFrame, fromTime = -Infinity, toTime = Infinity } = options;
  const timeOf = (frame: number): number => times[Math.min(frame, times.length - 1)] - times[0];
  const range = {
    ...(fromFrame !== undefined && { fromTime: Math.max(timeOf(fromFrame), fromTime) }),
    ...(toFrame !== undefined && { toTime: Math.min(timeOf(toFrame), toTime) }),
  };
  if ((range.fromTime ?? fromTime) < (range.toTime ?? Math.min(toTime, fromFrame ? timeOf(Infinity) : Infinity)))
    return { ...options, ...range };
  throw invalidInput(`fromFrame and toFrame leave nothing of ${name}, which has ${times.length} frames.`);
}

async function recordClip(clip: Clip, clock: Clock, options: CheckedMeasureOptions): Promise<FilmedRecording[]> {
  const { roi, correct, rescaleFactor } = options;
  if (roi !== 'auto' && !correct) return recordFixed(clip, clock, [roi], options);

  checkTimes(clock.times, (i) => `the time of frame ${i}`);
  const { info } = clip.origin();
  const given = roi === 'auto' ? undefined : storedRegion(regionOf(roi, clip, rescaleFactor), info, info.orientation);
  const stage = stagesOf(clip, correct ? 2 : 3, options);
  const film = new VideoFilm(clip, framingOf(info, given, options), clock.times, { ...options, onProgress: stage(0) });
  const correctable = !given || hasRoomAround(given, info);
  const corrected = correctable ? await recordFilm(film, roi, clock, { ...options, onProgress: stage(1) }) : [];
  if (corrected.length === 0 && roi !== 'auto') {
    const told = { ...clock, warnings: [...clock.warnings, NOT_CORRECTED] };
    return recordFixed(clip, told, [roi], { ...options, onProgress: stage(1) });
  }
  if (correct || corrected.length === 0) return corrected;
  const rois = corrected.map((recording) => recording.roi ?? 'all');
  const fixed = await recordFixed(clip, clock, rois, { ...options, onProgress: stage(2) });
  return fixed.map((recording, i) => ({ ...recording, presses: corrected[i].presses }));
}

/**
 * With the ROI given, one recording. With `'auto'`, one for each press, strongest first. A clip that is already open
 * is left open.
 */
export async function recordVideo(
  source: Source | Clip,
  asked: CheckedMeasureOptions,
): Promise<{ name: string; recordings: FilmedRecording[]; options: CheckedMeasureOptions }> {
  const { signal, colorMatrix, colorRange } = asked;
  const clip = source instanceof Clip ? source : await open(source, { signal, colorMatrix, colorRange });
  try {
    const clock = await clockOf(clip, asked.fps);
    const options = inSeconds(asked, clock, clip.name);
    const recordings = (await recordClip(clip, clock, options)).map((recording) => ({
      ...recording,
      // The clock has not taken the assumed rate.
      warnings: recording.warnings.filter(({ code }) => code !== 'FRAME_RATE_ASSUMED'),
    }));
    return { name: clip.name, recordings, options };
  } finally {
    if (clip !== source) await clip.close();
  }
}
