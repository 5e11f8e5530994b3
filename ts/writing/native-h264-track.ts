import {
  EncodedPacket,
  EncodedVideoPacketSource,
  Mp4OutputFormat,
  Output,
  StreamTarget,
  type StreamTargetChunk,
} from 'mediabunny';
import { quantiserFor } from '../image/quality.js';
import type { NativeCodecs, NativePacket } from '../platform/native-codecs.js';
import { attempt, COLOR_SPACE } from './h264-track.js';
import { TICKS_PER_SECOND, type Track, type TrackSettings } from './track.js';

/** High profile. The container takes the true profile and level from the stream. */
const CODEC_STRING = 'avc1.640028';

/** H.264's step size doubles every 6 from 4, and MPEG-4's is twice its quantiser. The last term matches their looks. */
const rateFactorFor = (quality: number): number => 4 + 6 * Math.log2(2 * quantiserFor(quality)) + 2;

/** H.264 through node-av; `undefined` where that cannot encode frames of this size. */
export async function openNativeH264Track(
  native: NativeCodecs,
  { width, height, quality, file }: TrackSettings,
): Promise<Track | undefined> {
  let encoder;
  try {
    encoder = native.h264Encoder(width, height, rateFactorFor(quality));
  } catch {
    return undefined;
  }
  const stream = new WritableStream<StreamTargetChunk>({ write: ({ data, position }) => file.write(data, position) });
  const output = new Output({ format: new Mp4OutputFormat({ fastStart: false }), target: new StreamTarget(stream) });
  const source = new EncodedVideoPacketSource('avc');
  output.addVideoTrack(source);
  await attempt(() => output.start());

  const decoderConfig = { codec: CODEC_STRING, codedWidth: width, codedHeight: height, colorSpace: COLOR_SPACE };
  const inEncoder: [seconds: number, duration: number][] = [];
  const store = async (packets: NativePacket[]): Promise<void> => {
    for (const { bytes, key } of packets) {
      const [times] = inEncoder.splice(0, 1);
      await source.add(new EncodedPacket(bytes, key ? 'key' : 'delta', ...times), { decoderConfig });
    }
  };
  return {
    codec: 'h264',
    add(pixels, ticks, durationTicks) {
      inEncoder.push([ticks / TICKS_PER_SECOND, durationTicks / TICKS_PER_SECOND]);
      return attempt(() => store(encoder.encode(pixels)));
    },
    finish: () => attempt(() => store(encoder.finish()).then(() => output.finalize())),
    async close() {
      encoder.close();
      if (output.state === 'started') await output.cancel().catch(() => undefined);
    },
  };
}
