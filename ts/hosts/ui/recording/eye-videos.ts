import type { Recording, RecordingVideo } from '../../../subpaths/neon.js';
import { nearestRow } from '../../../table/timestamps.js';
import type { InWorker } from '../../worker/index.js';
import type { Task } from '../parts/activity.js';
import { h } from '../parts/dom.js';
import { Player } from '../parts/player.js';

/** An eye's frame that is further than this from the scene's is not shown beside it. */
const MAX_DISTANCE_NS = 100e6;

/** The eye cameras' pictures, which follow the scene's and never hold it up. */
export class EyeVideos {
  readonly element = h('div', { class: 'eyes' });
  readonly #eyes: { video: InWorker<RecordingVideo>; player: Player }[] = [];

  /** Pupil Core has a camera for each eye, and may have used only one. */
  static async open(recording: InWorker<Recording>, task: Task, failed: (error: unknown) => void): Promise<EyeVideos> {
    const eyes = new EyeVideos();
    const choices = recording.format === 'pupil-core' ? ([0, 1] as const) : [undefined];
    const opened = await Promise.allSettled(choices.map((eye) => recording.eyeVideo({ ...task, eye, exact: false })));
    for (const [i, outcome] of opened.entries()) {
      if (outcome.status === 'rejected') continue;
      const label = choices.length > 1 ? `${['Right', 'Left'][i]} eye` : 'The eyes';
      const player = new Player(outcome.value, { failed }, label);
      eyes.#eyes.push({ video: outcome.value, player });
      eyes.element.append(player.stage);
    }
    if (eyes.#eyes.length === 0) throw (opened[0] as PromiseRejectedResult).reason;
    return eyes;
  }

  show(timestamp: bigint): void {
    for (const { video, player } of this.#eyes) {
      const index = nearestRow(video.timestamps, timestamp);
      const isAway = Math.abs(Number(video.timestamps[index] - timestamp)) > MAX_DISTANCE_NS;
      player.stage.classList.toggle('away', isAway);
      if (!isAway) void player.seek(index);
    }
  }

  close(): void {
    for (const { player } of this.#eyes) player.close();
  }
}
