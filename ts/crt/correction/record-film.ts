import type { Region, Roi, Size } from '../../media/picture/region.js';
import type { Warning } from '../../runtime/errors.js';
import { mergeWarnings } from '../../runtime/warnings.js';
import type { Film } from '../film/film.js';
import type { FilmedRecording } from '../fit/fit.js';
import { correctedRecording, type Origin } from './corrected-recording.js';
import { correctedTrace, type CorrectedTrace } from './corrected-trace.js';
import { followPresses, type FollowOptions } from './patches.js';

/** The reference skin begins over one side of the ROI from its centre. An ROI of more than this share leaves none. */
const LARGEST_SHARE = 0.45;
const SMALLEST_FRAME = 16;
const FEWEST_SAMPLES = 5;

export const hasRoomAround = ({ left, top, right, bottom }: Region, { width, height }: Size): boolean =>
  Math.min(width, height) >= SMALLEST_FRAME &&
  Math.min((right - left) / width, (bottom - top) / height) < LARGEST_SHARE;

export const NOT_CORRECTED: Warning = {
  code: 'NOT_CORRECTED',
  message:
    'Nothing around the ROI shows the light, so motion and light are not corrected. Choose an ROI within the blanched patch, with skin around it.',
};

const isUsable = ({ samples }: CorrectedTrace): boolean => samples.length >= FEWEST_SAMPLES;

/**
 * With `'auto'`, a corrected recording for each press, strongest first. With a given ROI, one. It is empty where there
 * is no press, or nothing to correct by.
 */
export async function recordFilm(
  film: Film,
  roi: Roi | 'auto',
  origin: Origin,
  options: FollowOptions,
): Promise<FilmedRecording[]> {
  const { patches, seen } = await followPresses(film, options);
  const traces = patches.map((patch) => correctedTrace(film, patch)).filter(isUsable);
  const facts = { ...origin, seen, warnings: mergeWarnings(film.warnings, origin.warnings) };
  if (roi !== 'auto') return traces.length > 0 ? [correctedRecording(film, traces, { ...facts, roi })] : [];
  const fallOf = ({ presses }: FilmedRecording): number => presses?.[0].fall ?? 0;
  return traces
    .map((trace) => correctedRecording(film, [trace], { ...facts, roi: trace.roi }))
    .sort((a, b) => fallOf(b) - fallOf(a));
}
