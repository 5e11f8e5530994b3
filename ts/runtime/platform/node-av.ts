import { availableParallelism, constants } from 'node:os';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import type { NativeCodecs, NativeDecoder, NativeEncoder, NativePacket } from './native-codecs.js';
import type { AvContext, AvFrame, AvPacket, NodeAv } from './node-av-types.js';

const [AGAIN, END] = [-constants.errno.EAGAIN, -0x20464f45];
const [CORRUPT_FLAG, KEY_FLAG] = [1, 2];
const YUV420P = 0;
/** One more than the cores, since threads wait for each other's pictures. Each holds a picture of its own. */
const THREADS = availableParallelism() > 1 ? Math.min(availableParallelism(), 8) + 1 : 1;

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function check(status: number): void {
  if (status < 0) throw new Error(`FFmpeg's status is ${status}`);
}

interface Codec {
  readonly context: AvContext;
  readonly frame: AvFrame;
  readonly packet: AvPacket;
  readonly close: () => void;
}

function openCodec(av: NodeAv, codec: object | null, fields: Partial<AvContext>, options: object): Codec {
  if (!codec) throw new Error('this build of node-av lacks the codec');
  const [context, frame, packet] = [new av.CodecContext(), new av.Frame(), new av.Packet()];
  context.allocContext3(codec);
  frame.alloc();
  packet.alloc();
  Object.assign(context, fields, { threadCount: THREADS });
  // The offset silences this context alone. FFmpeg's log level belongs to the program, which may use node-av too.
  for (const [name, value] of Object.entries({ ...options, log_level_offset: 100 }))
    check(context.setOption(name, String(value)));
  check(context.open2Sync(codec, null));
  const close = (): void => {
    frame.free();
    packet.free();
    context.freeContext();
  };
  return { context, frame, packet, close };
}

function decoder(av: NodeAv, name: string, setup: Uint8Array): NativeDecoder {
  const { context, frame, packet, close } = openCodec(
    av,
    av.Codec.findDecoderByName(name),
    setup.length > 0 ? { extraData: asBuffer(setup) } : {},
    { flags: '+unaligned', err_detect: '+explode', max_pixels: 2 ** 26 },
  );
  // As in cpp/codec/decoder.cpp, this goes above the label, and tells pictures that were queued before a jump.
  let resets = 0n;
  return {
    send(bytes, label) {
      packet.data = asBuffer(bytes);
      packet.pts = (resets << 32n) | BigInt(label);
      check(context.sendPacketSync(packet));
    },
    sendEnd: () => check(context.sendPacketSync(null)),
    receive() {
      do {
        const status = context.receiveFrameSync(frame);
        if (status === AGAIN || status === END) return status === END ? 'end' : 'again';
        check(status);
      } while (frame.pts >> 32n !== resets);
      const { width, height, flags, linesize } = frame;
      if (frame.decodeErrorFlags !== 0 || flags & CORRUPT_FLAG) throw new Error('a picture is damaged');
      return {
        label: Number(BigInt.asUintN(32, frame.pts)),
        key: (flags & KEY_FLAG) !== 0,
        kind: [width, height, frame.format, frame.colorSpace, frame.colorRange].join(),
        width,
        height,
        planes: frame.data.map((data, i) => ({
          data: new Uint8Array(data.buffer, data.byteOffset, data.length),
          stride: linesize[i],
        })),
      };
    },
    reset() {
      context.flushBuffers();
      resets++;
    },
    close,
  };
}

function h264Encoder(av: NodeAv, width: number, height: number, rateFactor: number): NativeEncoder {
  const { context, frame, packet, close } = openCodec(
    av,
    av.Codec.findEncoderByName('libx264'),
    // The container has the true times. The encoder's only guide how it spends bits.
    { width, height, pixelFormat: YUV420P, timeBase: new av.Rational(1, 30) },
    {
      ...{ preset: 'veryfast', crf: rateFactor, g: 30, bf: 0 },
      ...{ colorspace: 'smpte170m', color_primaries: 'bt709', color_trc: 'bt709', color_range: 'tv' },
    },
  );
  const packetsAfter = (sent: AvFrame | null): NativePacket[] => {
    check(context.sendFrameSync(sent));
    const packets: NativePacket[] = [];
    for (;;) {
      packet.unref();
      const status = context.receivePacketSync(packet);
      if (status === AGAIN || status === END) return packets;
      check(status);
      packets.push({ bytes: new Uint8Array(packet.data), key: packet.isKeyframe });
    }
  };
  let count = 0n;
  return {
    encode(pixels) {
      frame.unref();
      Object.assign(frame, { format: YUV420P, width, height, pts: count++ });
      check(frame.getBuffer());
      check(frame.fromBuffer(asBuffer(pixels)));
      return packetsAfter(frame);
    },
    finish: () => packetsAfter(null),
    close,
  };
}

/** Only for the main thread: ending a worker while it is inside node-av aborts the whole process. */
export async function loadNodeAv(path: string): Promise<NativeCodecs | undefined> {
  if (!isMainThread) return undefined;
  const av = (await import(
    /* webpackIgnore: true */ /* turbopackIgnore: true */ /* @vite-ignore */ pathToFileURL(path).href
  )) as NodeAv;
  return { decoder: decoder.bind(undefined, av), h264Encoder: h264Encoder.bind(undefined, av) };
}
