import {
  canEncodeVideo,
  Mp4OutputFormat,
  Output,
  Quality,
  StreamTarget,
  VideoSample,
  VideoSampleSource,
  type StreamTargetChunk,
} from 'mediabunny';
import { messageOf, PhysiolensError } from '../runtime/errors.js';
import { TICKS_PER_SECOND, type Track, type TrackSettings } from './track.js';

export const COLOR_SPACE: VideoColorSpaceInit = {
  matrix: 'smpte170m',
  primaries: 'bt709',
  transfer: 'bt709',
  fullRange: false,
};
const KEYFRAME_INTERVAL_S = 1;

export async function attempt(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (cause) {
    if (cause instanceof PhysiolensError) throw cause;
    throw new PhysiolensError(
      'UNSUPPORTED_ENVIRONMENT',
      `The H.264 encoder failed: ${messageOf(cause)}. MPEG-4 works everywhere.`,
      { cause },
    );
  }
}

/** H.264 through WebCodecs; `undefined` where that cannot encode frames of this size. */
export async function openH264Track({
  width,
  height,
  quality: percent,
  file,
}: TrackSettings): Promise<Track | undefined> {
  const quality = new Quality(percent / 100);
  if (!(await canEncodeVideo('avc', { width, height, quality }).catch(() => false))) return undefined;

  const stream = new WritableStream<StreamTargetChunk>({ write: ({ data, position }) => file.write(data, position) });
  const output = new Output({ format: new Mp4OutputFormat({ fastStart: false }), target: new StreamTarget(stream) });
  const source = new VideoSampleSource({ codec: 'avc', quality, keyFrameInterval: KEYFRAME_INTERVAL_S });
  // With no frame rate, timestamps are kept as they are.
  output.addVideoTrack(source);
  await attempt(() => output.start());
  return {
    codec: 'h264',
    add: (pixels, ticks, durationTicks) =>
      attempt(async () => {
        const [timestamp, duration] = [ticks / TICKS_PER_SECOND, durationTicks / TICKS_PER_SECOND];
        const sample = new VideoSample(pixels, {
          format: 'I420',
          codedWidth: width,
          codedHeight: height,
          timestamp,
          duration,
          colorSpace: COLOR_SPACE,
        });
        await source.add(sample).finally(() => sample.close());
      }),
    finish: () => attempt(() => output.finalize()),
    // What cancelling throws would hide the failure that led to it.
    close: () => (output.state === 'started' ? output.cancel().catch(() => undefined) : Promise.resolve()),
  };
}
