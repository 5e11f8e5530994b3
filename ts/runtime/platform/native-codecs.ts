/** A picture in a native decoder's memory, which is good only until the next call on the decoder. */
export interface NativePicture {
  readonly label: number;
  readonly key: boolean;
  /** The same for pictures of one size, sample format and colour. */
  readonly kind: string;
  readonly width: number;
  readonly height: number;
  readonly planes: { readonly data: Uint8Array; readonly stride: number }[];
}

/** Each picture comes out with the label of its packet. Any doubt about the stream throws. */
export interface NativeDecoder {
  send(packet: Uint8Array, label: number): void;
  /** Asks for the pictures that are still held back. */
  sendEnd(): void;
  receive(): NativePicture | 'again' | 'end';
  /** Forgets all references, before a jump. */
  reset(): void;
  close(): void;
}

export interface NativePacket {
  /** In the form of H.264's Annex B, with the parameter sets before every keyframe. */
  readonly bytes: Uint8Array;
  readonly key: boolean;
}

/** Packets come out later than their pictures go in, but in the same order. */
export interface NativeEncoder {
  /** `pixels` are BT.601 I420 of limited range, with no padding. */
  encode(pixels: Uint8Array): NativePacket[];
  finish(): NativePacket[];
  close(): void;
}

/** FFmpeg as machine code, where the user has installed it. */
export interface NativeCodecs {
  /** `codec` is FFmpeg's name, and `setup` what the container holds for the decoder. */
  decoder(codec: string, setup: Uint8Array): NativeDecoder;
  /** `rateFactor` is x264's: 0 is lossless, and 51 the coarsest. */
  h264Encoder(width: number, height: number, rateFactor: number): NativeEncoder;
}
