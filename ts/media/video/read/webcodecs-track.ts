import { CustomSource, Input, MATROSKA, MP4, QTFF, VideoSampleSink, WEBM, type VideoSample } from 'mediabunny';
import type { ByteSource } from '../../../io/source.js';
import { releasedIfForgotten } from '../../../runtime/forgotten.js';
import type { Pixels } from '../../picture/picture.js';
import { WebFrameCopier } from '../../picture/web-frame.js';
import type { Accelerator, VideoInfo } from './frame-reader.js';

/** WebCodecs counts whole microseconds. */
const SAME_TIME_S = 2e-6;

type Listing = Pick<VideoInfo, 'times' | 'keyframes'>;

/** Takes a frame's pixels, or refuses the frame. */
export type FrameCopy<Copied> = (frame: VideoFrame) => Promise<Copied | undefined>;

/** Takes only frames of the size and format that the codec module gives. */
export function exactCopy({ format, width, height }: VideoInfo): FrameCopy<Pixels> {
  const copier = new WebFrameCopier();
  let firstColorSpace: string | undefined;
  return async (frame) => {
    // What the browser says of colour is partly its own guess, but a change means that the stream's tags changed.
    const colorSpace = JSON.stringify(frame.colorSpace);
    if (colorSpace !== (firstColorSpace ??= colorSpace)) return undefined;
    const copied = await copier.copy(frame);
    const pixels = copied && copier.planar(copied);
    return pixels?.format === format && pixels.width === width && pixels.height === height ? pixels : undefined;
  };
}

/** What must be closed. Frames that were decoded ahead print an error if they are collected while open. */
interface Decoding {
  readonly input: Input;
  samples?: AsyncGenerator<VideoSample, void>;
}

async function stopDecoding({ input, samples }: Decoding): Promise<void> {
  await samples?.return();
  input.dispose();
}

/** A file's frames from the browser's own decoder, found by their listed times. */
export class WebCodecsTrack<Copied extends Pixels = Pixels> implements Accelerator {
  readonly name = 'webcodecs';
  readonly close: () => Promise<void>;
  readonly #decoding: Decoding;
  readonly #sink: VideoSampleSink;
  readonly #listing: Listing;
  readonly #copy: FrameCopy<Copied>;
  /** The frame that the samples give next. */
  #next = 0;
  #last: Copied | undefined;

  private constructor(input: Input, sink: VideoSampleSink, listing: Listing, copy: FrameCopy<Copied>) {
    this.#decoding = { input };
    this.#sink = sink;
    this.#listing = listing;
    this.#copy = copy;
    this.close = releasedIfForgotten(this, stopDecoding.bind(undefined, this.#decoding));
  }

  /** `undefined` where the browser cannot decode the file, or times alone do not tell its frames apart. */
  static async open<Copied extends Pixels>(
    source: ByteSource,
    listing: Listing,
    copy: FrameCopy<Copied>,
  ): Promise<WebCodecsTrack<Copied> | undefined> {
    if (listing.times.some((time, i) => i > 0 && time - listing.times[i - 1] <= 2 * SAME_TIME_S)) return undefined;
    const input = inputOf(source);
    let opened: WebCodecsTrack<Copied> | undefined;
    try {
      const tracks = await input.getVideoTracks();
      if (tracks.length === 1 && (await tracks[0].canDecode())) {
        opened = new WebCodecsTrack(input, new VideoSampleSink(tracks[0]), listing, copy);
      }
      return opened;
    } finally {
      if (!opened) input.dispose();
    }
  }

  /** Good until the next call. `undefined` where the decoder gives anything but the frames that were listed. */
  async read(index: number, step: () => Promise<void>): Promise<Copied | undefined> {
    if (this.#last && index === this.#next - 1) return this.#last;
    this.#last = undefined;
    const { times, keyframes } = this.#listing;
    const decoding = this.#decoding;
    if (!decoding.samples || index < this.#next || keyframes.some((key) => key > this.#next && key <= index)) {
      await decoding.samples?.return();
      decoding.samples = this.#sink.samples(times[index] + SAME_TIME_S);
      this.#next = index;
    }
    for (;;) {
      await step();
      const { value: sample } = await decoding.samples.next();
      if (!sample) return undefined;
      try {
        if (Math.abs(sample.timestamp - times[this.#next]) > SAME_TIME_S) return undefined;
        if (this.#next++ === index) return (this.#last = await this.#pixelsOf(sample));
      } finally {
        sample.close();
      }
    }
  }

  async #pixelsOf(sample: VideoSample): Promise<Copied | undefined> {
    const frame = sample.toVideoFrame();
    try {
      return await this.#copy(frame);
    } finally {
      frame.close();
    }
  }
}

function inputOf(source: ByteSource): Input {
  return new Input({
    formats: [MP4, QTFF, MATROSKA, WEBM],
    source: new CustomSource({
      getSize: () => source.size,
      read: (start, end) => source.read(start, end - start),
      prefetchProfile: 'fileSystem',
    }),
  });
}
