import type { ByteSource } from '../../../io/source.js';
import type { NativeCodecs } from '../../../runtime/platform/native-codecs.js';
import { planeExtent, planeSizes } from '../../picture/pixel-formats.js';
import type { CodecReader } from './codec-reader.js';
import { CodecSession } from './codec-session.js';
import { FrameCursor } from './frame-cursor.js';
import type { Accelerator } from './frame-reader.js';
import { PacketDecoder, type PacketSession } from './packet-decoder.js';
import { PacketList } from './packet-list.js';

/** The codec module takes the file apart, as it does for itself, and native code decodes the packets. */
export async function openNativeTrack(
  native: NativeCodecs,
  source: ByteSource,
  { info, index }: CodecReader,
): Promise<Accelerator> {
  const demuxer = await CodecSession.create(source, index.choice);
  await demuxer.open(false);
  const decoder = native.decoder(info.codec, demuxer.decoderSetup());
  const sizes = planeSizes(info.format, info.width, info.height);
  let firstKind: string | undefined;

  const session: PacketSession = {
    open: (listOnly) => demuxer.open(listOnly),
    seek: (packet) => demuxer.seek(packet),
    readPacket: () => demuxer.readPacket(),
    resetDecoder: () => decoder.reset(),
    send(label) {
      if (label === 'end') decoder.sendEnd();
      else decoder.send(demuxer.packetBytes(), label);
      return true;
    },
    receive() {
      const picture = decoder.receive();
      if (typeof picture === 'string') return picture;
      // Only the first picture is compared with the codec module's, and so only its kind is trusted.
      if (picture.kind !== (firstKind ??= picture.kind)) throw new Error('The stream changes its size or colour.');
      const planes = sizes.map((size, i) => {
        const { data, stride } = picture.planes[i];
        if (data.length < planeExtent(size, stride)) throw new Error('A plane is smaller than its format says.');
        return { data: data.subarray(0, planeExtent(size, stride)), stride };
      });
      return {
        ...index.first,
        label: picture.label,
        key: picture.key,
        width: picture.width,
        height: picture.height,
        planes,
      };
    },
  };
  const cursor = new FrameCursor(new PacketDecoder(session, new PacketList(index.packets)), index, new Set());
  return {
    name: 'native',
    async read(frame, step) {
      const picture = await cursor.moveTo(frame, step);
      return (
        picture && { format: picture.format, width: picture.width, height: picture.height, planes: picture.planes }
      );
    },
    close() {
      decoder.close();
      return Promise.resolve();
    },
  };
}
