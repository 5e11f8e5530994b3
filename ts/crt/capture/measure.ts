import { colorRules, type ColorOptions } from '../../media/picture/colour.js';
import type { Rgb } from '../../media/picture/mean.js';
import { readPicture } from '../../media/picture/picture.js';
import type { Roi } from '../../media/picture/region.js';
import { encodingRules, type EncodedVideo, type EncodingOptions } from '../../media/video/write/writer.js';
import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { boolean, nested, readOptions, rule, type Rules } from '../../runtime/options.js';
import { MeasuredTrace } from '../fit/measured-trace.js';
import { fitRules } from '../fit/options.js';
import { FrameRecorder } from '../scene/frame-recorder.js';
import { measureRules } from '../scene/measure-options.js';
import type { Channel } from '../trace/trace.js';
import type { Camera } from './camera.js';
import { CAMERA_LOST, frames, liveFramesRules, videoTrackOf, type LiveFramesOptions } from './live-frames.js';
import { LiveWriter } from './live-writer.js';
import { lockControls } from './lock.js';

/** The plain means of the ROI in one frame; with `roi: 'auto'`, of the whole frame. */
export interface LiveSample extends Rgb {
  /** In seconds from the first frame. */
  readonly time: number;
}

/** Give `stop`, `durationS` or both. */
export interface LiveOptions extends LiveFramesOptions, ColorOptions {
  /** The patch of skin that will be pressed. `'auto'` finds the presses once the measurement has ended. */
  roi: Roi | 'auto';
  /** Follow the skin and divide out the light, as for a video. Default: true with `roi: 'auto'`, and otherwise false. */
  correct?: boolean;
  /** The channel that will be fitted. Default: `'g'`. */
  channel?: Channel;
  /** Hold exposure and white balance while measuring, and warn where that fails. Default: true. */
  lock?: boolean;
  /** Also keep the frames as an MP4 video, with the trace's times, at quality 100 unless that is given. Default: false. */
  record?: boolean | EncodingOptions;
  /** Called for each frame, for a live plot. */
  onSample?: (sample: LiveSample) => void;
  /** Called before the first frame for each control that could not be locked. */
  onWarning?: (warning: Warning) => void;
}

export interface LiveMeasurement {
  /** Its `fit` gives the result. With `roi: 'auto'` it is the strongest press's. */
  readonly trace: MeasuredTrace;
  /** That trace, followed with `roi: 'auto'` by those of the other presses. */
  readonly traces: readonly MeasuredTrace[];
  /** Where `record` asked for it. */
  readonly video?: EncodedVideo;
  /** Whether the source went away before the end. The trace then has what came before, and the warning `CAMERA_LOST`. */
  readonly lost: boolean;
}

const callback = rule('a function', (value): value is () => void => typeof value === 'function');

const rules: Rules<Partial<LiveOptions>> = {
  ...liveFramesRules,
  ...colorRules,
  roi: measureRules.roi,
  correct: boolean,
  channel: fitRules.channel,
  lock: boolean,
  record: (value, name) => (typeof value === 'boolean' ? value : nested(encodingRules)(value, name)),
  onSample: callback,
  onWarning: callback,
};

/** The refill is over in seconds, so a longer gap may hide much of it. */
const LONGEST_GAP_S = 0.5;

/**
 * Takes a trace from a camera or any `MediaStream`, until `stop` fires or `durationS` has passed. The source is left
 * running.
 */
export async function measure(source: Camera | MediaStream, options: LiveOptions): Promise<LiveMeasurement> {
  const checked = readOptions<Partial<LiveOptions>>('capture.measure', options, rules);
  const { roi, stop, durationS, signal, channel, record, onSample, onWarning } = checked;
  if (!roi)
    throw invalidInput('capture.measure needs the option roi: [x, y, width, height] of the skin, "all" or "auto".');
  if (!stop && !durationS)
    throw invalidInput('capture.measure needs the option stop or durationS, or it would never end.');
  const track = videoTrackOf(source);
  const recorder = new FrameRecorder({ ...checked, roi });
  const writer = record ? new LiveWriter(record === true ? {} : record) : undefined;
  const lock = checked.lock === false ? undefined : await lockControls(track);
  const warnings = [...(lock?.warnings ?? [])];
  let [origin, time, gap, lost] = [NaN, 0, 0, false];
  try {
    for (const warning of warnings) onWarning?.(warning);
    try {
      for await (const frame of frames(source, { stop, durationS, signal })) {
        if (Number.isNaN(origin)) origin = frame.time;
        gap = Math.max(gap, frame.time - origin - time);
        time = frame.time - origin;
        const { colorMatrix = frame.colorMatrix, colorRange = frame.colorRange } = checked;
        const picture = readPicture({ ...frame, colorMatrix, colorRange }, 'the frame');
        const means = await recorder.add(picture, time);
        writer?.add(picture, time);
        onSample?.({ time, ...means });
      }
    } catch (error) {
      if (!(error instanceof PhysiolensError && error.code === 'DEVICE_LOST' && time > 0)) throw error;
      lost = true;
      warnings.push({ code: 'CAMERA_LOST', message: `${CAMERA_LOST} The trace ends there, at ${time.toFixed(1)} s.` });
    }
    if (time === 0) throw invalidInput('The measurement was stopped before two frames had come.');
    if (gap > LONGEST_GAP_S) {
      const message = `For ${gap.toFixed(1)} s no frame was measured. Keep the page in view, or choose a lower resolution.`;
      warnings.push({ code: 'FRAMES_DROPPED', message });
    }
    const saved = await writer?.finish();
    const found = await recorder.finish([...warnings, ...(saved?.warnings ?? [])]);
    const traces = found.map((recording) => new MeasuredTrace(recording, channel));
    return { trace: traces[0], traces, video: saved?.video, lost };
  } finally {
    await lock?.release();
    await writer?.close();
  }
}
