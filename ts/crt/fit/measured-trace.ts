import type { Roi } from '../../media/picture/region.js';
import type { Warning } from '../../runtime/errors.js';
import type { Tracking } from '../trace/recording.js';
import type { Channel, Trace } from '../trace/trace.js';
import { noPress } from './automatic-window.js';
import { fitEachPress, type PressResult } from './each-press.js';
import { fitRecording, type FilmedRecording } from './fit.js';
import { readFitOptions, type FitOptions } from './options.js';
import type { CrtResult } from './result.js';

/**
 * A trace with what its frames showed of motion and exposure. It can be fitted again and again, with any window, and
 * each result has the warnings that reading the frames anew would give.
 */
export class MeasuredTrace implements Trace {
  /** In seconds from the first frame. */
  readonly times: Float64Array;
  readonly intensities: Trace['intensities'];
  /** As it was given or found. */
  readonly roi: Roi | undefined;
  /** Where `intensities` are corrected for motion and light: the plain means, and how the skin was followed. */
  readonly raw: Trace['intensities'] | undefined;
  readonly tracking: Tracking | undefined;
  /** The frames a second at which the video was filmed, where that is not the rate at which it plays. */
  readonly fps: number | undefined;
  /** From reading the frames. Every result has them too. */
  readonly warnings: readonly Warning[];
  /** The channel in which the frames were watched, and the default of every fit. */
  readonly channel: Channel;
  readonly #recording: FilmedRecording;

  /** @internal */
  constructor(recording: FilmedRecording, channel: Channel = 'g') {
    ({ times: this.times, intensities: this.intensities, roi: this.roi, warnings: this.warnings } = recording);
    this.raw = recording.raw;
    this.tracking = recording.tracking;
    this.fps = recording.fps;
    this.channel = channel;
    this.#recording = recording;
  }

  /** As `crt.fit`. */
  async fit(options?: FitOptions): Promise<CrtResult> {
    const checked = { channel: this.channel, ...readFitOptions('trace.fit', options, {}) };
    return fitRecording(this.#seenIn(checked.channel), checked);
  }

  /** As `crt.fitPresses`. The trace of an automatic ROI has the one press that the ROI was found for. */
  async fitPresses(options?: FitOptions): Promise<PressResult[]> {
    const checked = { channel: this.channel, ...readFitOptions('trace.fitPresses', options, {}) };
    const presses = await fitEachPress(this.#seenIn(checked.channel), checked);
    if (presses.length === 0) throw noPress(this.#recording);
    return presses;
  }

  #seenIn(channel: Channel): FilmedRecording {
    if (channel === this.channel || !this.#recording.sceneFaults) return this.#recording;
    const message = `The frames were watched in channel ${this.channel}, so a fit of ${channel} has no checks of motion, exposure or clipping. Measure again in that channel.`;
    const warnings = [...this.warnings, { code: 'FRAMES_NOT_CHECKED', message }];
    return { ...this.#recording, sceneFaults: undefined, warnings };
  }
}
