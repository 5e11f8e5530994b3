/** The part of `node-av/lib` that is used. The package is optional, so its own types cannot be imported. */
export interface NodeAv {
  Codec: { findDecoderByName(name: string): object | null; findEncoderByName(name: string): object | null };
  CodecContext: new () => AvContext;
  Frame: new () => AvFrame;
  Packet: new () => AvPacket;
  Rational: new (numerator: number, denominator: number) => object;
}

/** Numbers that come back are FFmpeg's statuses: negative on failure. */
export interface AvContext {
  extraData: Buffer | null;
  threadCount: number;
  width: number;
  height: number;
  pixelFormat: number;
  timeBase: object;
  allocContext3(codec: object): void;
  setOption(name: string, value: string): number;
  open2Sync(codec: object, options: null): number;
  sendPacketSync(packet: AvPacket | null): number;
  receiveFrameSync(frame: AvFrame): number;
  sendFrameSync(frame: AvFrame | null): number;
  receivePacketSync(packet: AvPacket): number;
  flushBuffers(): void;
  freeContext(): void;
}

export interface AvFrame {
  format: number;
  width: number;
  height: number;
  pts: bigint;
  readonly flags: number;
  readonly decodeErrorFlags: number;
  readonly colorSpace: number;
  readonly colorRange: number;
  readonly data: Buffer[];
  readonly linesize: number[];
  alloc(): void;
  unref(): void;
  getBuffer(): number;
  fromBuffer(pixels: Buffer): number;
  free(): void;
}

export interface AvPacket {
  data: Buffer;
  pts: bigint;
  readonly isKeyframe: boolean;
  alloc(): void;
  unref(): void;
  free(): void;
}
