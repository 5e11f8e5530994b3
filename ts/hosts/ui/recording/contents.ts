import { messageOf, type Warning } from '../../../runtime/errors.js';
import type { Recording, RecordingVideo } from '../../../subpaths/neon.js';
import type { Events, Stream } from '../../../table/index.js';
import type { InWorker } from '../../worker/index.js';
import type { Task } from '../parts/activity.js';

/** What the viewer shows of a recording. Any part may be missing. */
export interface Contents {
  readonly recording: InWorker<Recording>;
  /** For playing. Whatever measures its frames asks the recording for the exact video. */
  readonly video?: InWorker<RecordingVideo>;
  readonly gaze?: Stream;
  readonly eyeStates?: Stream;
  readonly fixations?: Events;
  readonly blinks?: Events;
  readonly events?: Events;
  readonly warnings: readonly Warning[];
}

/** A part that cannot be read becomes a warning, and the others are still shown. An edited recording shares the video of the `original`. */
export async function loadContents(recording: InWorker<Recording>, task: Task, original?: Contents): Promise<Contents> {
  const warnings = [...recording.warnings];
  async function part<T extends { warnings: readonly Warning[] }>(
    name: Recording['contents'][number],
    load: (task: Task) => Promise<T>,
  ): Promise<T | undefined> {
    if (!recording.contents.includes(name)) return undefined;
    try {
      const loaded = await load(task);
      warnings.push(...loaded.warnings.filter(({ code }) => code !== 'INEXACT_SAMPLES'));
      return loaded;
    } catch (error) {
      task.signal.throwIfAborted();
      warnings.push({ code: 'UNREADABLE_FILE', message: messageOf(error) });
      return undefined;
    }
  }
  return {
    recording,
    gaze: await part('gaze', recording.gaze),
    eyeStates: await part('eyeStates', recording.eyeStates),
    fixations: await part('fixations', recording.fixations),
    blinks: await part('blinks', recording.blinks),
    events: await part('events', recording.events),
    video: original ? original.video : await part('sceneVideo', recording.sceneVideo),
    warnings,
  };
}
