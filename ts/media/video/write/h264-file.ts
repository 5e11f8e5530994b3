import { Mp4OutputFormat, Output, StreamTarget, type StreamTargetChunk, type VideoSource } from 'mediabunny';
import { messageOf, PhysiolensError } from '../../../runtime/errors.js';
import type { TrackSettings } from './track.js';

export const COLOR_SPACE: VideoColorSpaceInit = {
  matrix: 'smpte170m',
  primaries: 'bt709',
  transfer: 'bt709',
  fullRange: false,
};

/** Runs a step of encoding, and gives whatever fails in it a code. */
export async function attempt(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (cause) {
    if (cause instanceof PhysiolensError) throw cause;
    const message = `The H.264 encoder failed: ${messageOf(cause)}. MPEG-4 works everywhere.`;
    throw new PhysiolensError('UNSUPPORTED_ENVIRONMENT', message, { cause });
  }
}

/** Starts an MP4 file that takes its one track from `source`. */
export async function startMp4(
  file: TrackSettings['file'],
  source: VideoSource,
): Promise<{ finish: () => Promise<void>; close: () => Promise<void> }> {
  const stream = new WritableStream<StreamTargetChunk>({ write: ({ data, position }) => file.write(data, position) });
  const output = new Output({ format: new Mp4OutputFormat({ fastStart: false }), target: new StreamTarget(stream) });
  // With no frame rate, timestamps are kept as they are.
  output.addVideoTrack(source);
  await attempt(() => output.start());
  return {
    finish: () => attempt(() => output.finalize()),
    // What cancelling throws would hide the failure that led to it.
    close: () => (output.state === 'started' ? output.cancel().catch(() => undefined) : Promise.resolve()),
  };
}
