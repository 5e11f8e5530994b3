import { EncodedPacket, EncodedVideoPacketSource } from 'mediabunny';
import type { NativeCodecs, NativeEncoder, NativePacket } from '../../../runtime/platform/native-codecs.js';
import { quantiserFor } from '../../picture/quality.js';
import { attempt, COLOR_SPACE, startMp4 } from './h264-file.js';
import { TICKS_PER_SECOND, type Track, type TrackSettings } from './track.js';

/** High profile. The container takes the true profile and level from the stream. */
const CODEC_STRING = 'avc1.640028';

/** The displayed shape is given in whole numbers, and with this factor the usual ratios come out exactly. */
const ASPECT_SCALE = 495;

/** The same step size as in MPEG-4, where it is twice the quantiser. H.264's is 1 at 4, and doubles with every 6. */
const rateFactorFor = (quality: number): number => 4 + 6 * Math.log2(2 * quantiserFor(quality));

/** H.264 through node-av; `undefined` where that cannot encode frames of this size. */
export async function open(native: NativeCodecs, settings: TrackSettings): Promise<Track | undefined> {
  const { width, height, quality, pixelAspect, file } = settings;
  let encoder: NativeEncoder;
  try {
    encoder = native.h264Encoder(width, height, rateFactorFor(quality));
  } catch {
    return undefined;
  }
  const source = new EncodedVideoPacketSource('avc');
  const mp4 = await startMp4(file, source);
  const decoderConfig = {
    codec: CODEC_STRING,
    codedWidth: width,
    codedHeight: height,
    displayAspectWidth: Math.round(width * pixelAspect * ASPECT_SCALE),
    displayAspectHeight: height * ASPECT_SCALE,
    colorSpace: COLOR_SPACE,
  };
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
    finish: () => attempt(() => store(encoder.finish())).then(mp4.finish),
    close() {
      encoder.close();
      return mp4.close();
    },
  };
}
