import type { TaskOptions } from '../../runtime/tasks/task.js';
import { miniatureBox, type Film } from '../film/film.js';
import { followPatch, type FollowedPatch } from '../film/follow.js';
import { surveyPresses, type SeenPress } from '../film/survey.js';
import { findRefills } from '../trace/presses.js';

/** How much before a press is followed, for the level of the skin at rest; and how much after one that was found. */
const BEFORE_SECONDS = 3;
const AFTER_SECONDS = 30;
/** A hand comes into the picture about this long before it presses. */
const APPROACH_SECONDS = 1;

/** The survey's presses that lie on an ROI. Where it saw none, one that the ROI's own trace suggests. */
async function pressesOnRoi(film: Film, seen: readonly SeenPress[]): Promise<{ presses: SeenPress[]; seen: boolean }> {
  const { framing } = film;
  if (!framing.roi) return { presses: [...seen], seen: true };
  const { centre, size } = miniatureBox(framing, framing.roi);
  const isOnRoi = (press: SeenPress): boolean =>
    Math.hypot(press.centre.x - centre.x, press.centre.y - centre.y) < Math.max(size.x, size.y) + 1.5 * press.radius;
  if (seen.some(isOnRoi)) return { presses: seen.filter(isOnRoi), seen: true };

  const frames = await film.read(0, film.duration);
  const times = Float64Array.from(frames, ({ time }) => time);
  const green = Float64Array.from(frames, ({ roiMeans }) => roiMeans?.g ?? 0);
  const strongest = findRefills(times, green)
    .sort((a, b) => b.fall - a.fall)
    .at(0);
  const at = strongest ? times[strongest.from] : 0;
  return { presses: [{ from: at, at, to: at, centre, radius: 0, seenThrough: false }], seen: false };
}

export interface FollowOptions extends TaskOptions {
  /** Only presses that are released between these times are wanted. They do not limit a given ROI's trace. */
  readonly fromTime?: number;
  readonly toTime?: number;
}

/**
 * Finds the presses of a film and follows each one's skin, in order of time. With a given ROI the patches cover all of
 * the film between them, and `seen` is false if the one patch has no press that the frames show.
 */
export async function followPresses(
  film: Film,
  { signal, onProgress, fromTime = -Infinity, toTime = Infinity }: FollowOptions,
): Promise<{ patches: FollowedPatch[]; seen: boolean }> {
  const { presses, seen } = await pressesOnRoi(film, await surveyPresses(film, signal));
  const given = film.framing.roi !== undefined;
  const patches: FollowedPatch[] = [];
  for (const [i, press] of presses.entries()) {
    if (!given && (press.to < fromTime - APPROACH_SECONDS || press.to > toTime)) continue;
    const from = given && i === 0 ? 0 : press.from - BEFORE_SECONDS;
    const next = (presses.at(i + 1)?.from ?? Infinity) - APPROACH_SECONDS;
    const to = Math.max(Math.min(next, given ? Infinity : press.to + AFTER_SECONDS), press.to + APPROACH_SECONDS);
    patches.push(await followPatch(await film.read(from, to), film.framing, press, signal));
    onProgress?.({ done: i + 1, total: presses.length });
  }
  return { patches, seen };
}
