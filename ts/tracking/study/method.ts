import type { TrialOptions } from '../eye/trials.js';
import type { Member } from './members.js';
import type { Plan } from './plan.js';

function eventWords(names: TrialOptions['start']): string {
  if (names === undefined) return 'event';
  if (names instanceof RegExp) return `event that matches ${String(names)}`;
  return `event ${[names]
    .flat()
    .map((name) => `"${name}"`)
    .join(' or ')}`;
}

function trialWords({ start, end, afterS = 0, beforeS = 0 }: TrialOptions): string {
  const from = beforeS === 0 ? 'at' : `${beforeS} s before`;
  return `A trial begins ${from} each ${eventWords(start)}, and ends ${end === undefined ? `${afterS} s after it` : `at the next ${eventWords(end)}`}.`;
}

function surfaceWords({ surface, space }: Plan): string {
  if (!surface) return `Gaze is taken as the recordings have it${space ? `, in the space "${space}"` : ''}.`;
  if ('picture' in surface)
    return `Gaze is mapped into a picture of ${surface.picture.width}×${surface.picture.height} pixels.`;
  const markers = 'layout' in surface ? surface.layout.markers.length : 0;
  return `Gaze is mapped onto ${markers > 0 ? `a surface with ${markers} markers` : 'a bright screen'}.`;
}

function fixationWords({ fixations }: Plan): string {
  if (fixations === undefined) return "Fixations are each recording's own, or else those of the adaptive method.";
  if (fixations === 'recorded') return "Fixations are each recording's own.";
  const { method = 'adaptive', ...rest } = fixations;
  const settings = Object.entries(rest).filter(
    ([name, value]) => name !== 'workers' && typeof value !== 'object' && typeof value !== 'function',
  );
  return `Fixations are detected by the method "${method}"${settings.map(([name, value]) => `, ${name} ${JSON.stringify(value)}`).join('')}.`;
}

/** A sentence on a recording that was edited. */
export function describeEdits({ name, recording: { edits } }: Member): string[] {
  if (!edits) return [];
  const { events = [], fromS, toS, gazeOffsetPx } = edits;
  const part = `only the part from ${fromS ?? 0} s to ${toS === undefined ? 'the end' : `${toS} s`}`;
  const changes = [
    (fromS ?? toS) !== undefined && part,
    gazeOffsetPx && `a gaze offset of (${gazeOffsetPx.join(', ')}) pixels`,
    events.length > 0 && `${events.length} edited ${events.length === 1 ? 'event' : 'events'}`,
  ];
  return [`${name} is analysed with ${changes.filter(Boolean).join(', and ')}.`];
}

/** What a study does, in sentences. */
export function describeMethod(plan: Plan): string[] {
  const kept = plan.mapping?.keepBlinks === true || plan.mapping?.keepUnworn === true;
  return [
    surfaceWords(plan),
    ...(plan.aois ? [fixationWords(plan)] : []),
    plan.trials ? trialWords(plan.trials) : 'Each recording is measured whole, or by section where it has several.',
    ...(kept ? [] : ['Heatmaps leave out blinks, and the time in which the tracker was not worn.']),
    'In the heatmaps and means of several recordings, each recording has the same weight.',
  ];
}
