import { describeValue, invalidInput, PhysiolensError } from '../../runtime/errors.js';
import { positiveNumber, readOptions, type Rules } from '../../runtime/options.js';
import { taskRules, throwIfCancelled } from '../../runtime/tasks/task.js';
import type { TimedFrame } from '../scene/from-frames.js';
import { Camera } from './camera.js';
import { openFeed } from './frame-feeds.js';

export interface LiveFramesOptions {
  /** Ends the frames normally. */
  stop?: AbortSignal;
  /** Ends them this many seconds after the first. Default: never. */
  durationS?: number;
  /** Abandons the work, which then rejects with the code `CANCELLED`. */
  signal?: AbortSignal;
}

export const liveFramesRules: Rules<LiveFramesOptions> = {
  stop: taskRules.signal,
  durationS: positiveNumber,
  signal: taskRules.signal,
};

/** A track that is stopped by a script, or falls silent, raises no event. */
const POLL_MS = 100;
const SILENCE_MS = 10_000;

export const CAMERA_LOST = 'The camera stopped: it was disconnected, turned off or taken by another program.';

export function videoTrackOf(source: Camera | MediaStream): MediaStreamTrack {
  const stream: unknown = source instanceof Camera ? source.stream : source;
  if (typeof MediaStream !== 'function' || !(stream instanceof MediaStream)) {
    throw invalidInput(`The source must be a camera or a MediaStream, not ${describeValue(source)}.`);
  }
  const track = stream.getVideoTracks().at(0);
  if (!track) throw invalidInput('The MediaStream has no video track.');
  return track;
}

/**
 * The frames of a camera or any `MediaStream`, with their own timestamps in seconds. Each is good until the next is
 * asked for, and those that come while the caller is busy may be dropped. The source is left running.
 *
 * @throws `DEVICE_LOST` where the source ends or falls silent.
 */
export async function* frames(
  source: Camera | MediaStream,
  options?: LiveFramesOptions,
): AsyncGenerator<TimedFrame, void> {
  const { stop, durationS = Infinity, signal } = readOptions('capture.frames', options, liveFramesRules);
  const track = videoTrackOf(source);
  const interrupted = (): boolean => Boolean(stop?.aborted || signal?.aborted) || track.readyState === 'ended';
  const feed = interrupted() ? undefined : openFeed(track);
  const next = (): Promise<TimedFrame | undefined> => {
    let timer: ReturnType<typeof setInterval>;
    return new Promise<TimedFrame | undefined>((resolve, reject) => {
      // Counting polls, not time, keeps a page that was frozen from blaming the camera.
      let polls = 0;
      timer = setInterval(() => (interrupted() || ++polls * POLL_MS > SILENCE_MS) && resolve(undefined), POLL_MS);
      feed?.next().then(resolve, reject);
    }).finally(() => clearInterval(timer));
  };
  try {
    for (let first: number | undefined, last = -Infinity; ;) {
      const frame = interrupted() ? undefined : await next();
      throwIfCancelled(signal);
      if (stop?.aborted) return;
      if (!frame) throw new PhysiolensError('DEVICE_LOST', CAMERA_LOST);
      if (frame.time - (first ??= frame.time) > durationS) return;
      if (!(frame.time > last)) continue;
      last = frame.time;
      yield frame;
    }
  } finally {
    feed?.close();
  }
}
