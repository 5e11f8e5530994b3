import { CustomSource, Input, MATROSKA, MP4, QTFF, VideoSampleSink, WEBM, type VideoSample } from 'mediabunny';
import type { ByteSource } from '../../../io/source.js';
import type { Pixels } from '../../picture/picture.js';
import { WebFrameCopier } from '../../picture/web-frame.js';
import type { Accelerator, VideoInfo } from './frame-reader.js';

/** WebCodecs counts whole microseconds. */
const SAME_TIME_S = 2e-6;

/** A file's frames from the browser's own decoder, found by the times that the codec module listed. */
export class WebCodecsTrack implements Accelerator {
  readonly name = 'webcodecs';
  readonly #input: Input;
  readonly #sink: VideoSampleSink;
  readonly #info: VideoInfo;
  readonly #copier = new WebFrameCopier();
  #samples: AsyncGenerator<VideoSample, void> | undefined;
  /** The frame that `#samples` gives next. */
  #next = 0;
  #last: Pixels | undefined;
  #colorSpace: string | undefined;

  private constructor(input: Input, sink: VideoSampleSink, info: VideoInfo) {
    this.#input = input;
    this.#sink = sink;
    this.#info = info;
  }

  /** `undefined` where the browser cannot decode the file, or times alone do not tell its frames apart. */
  static async open(source: ByteSource, info: VideoInfo): Promise<WebCodecsTrack | undefined> {
    if (info.times.some((time, i) => i > 0 && time - info.times[i - 1] <= 2 * SAME_TIME_S)) return undefined;
    const input = new Input({
      formats: [MP4, QTFF, MATROSKA, WEBM],
      source: new CustomSource({
        getSize: () => source.size,
        read: (start, end) => source.read(start, end - start),
        prefetchProfile: 'fileSystem',
      }),
    });
    let opened: WebCodecsTrack | undefined;
    try {
      const tracks = await input.getVideoTracks();
      if (tracks.length === 1 && (await tracks[0].canDecode())) {
        opened = new WebCodecsTrack(input, new VideoSampleSink(tracks[0]), info);
      }
      return opened;
    } finally {
      if (!opened) input.dispose();
    }
  }

  /** Good until the next call. `undefined` where the decoder gives anything but the frames that were listed. */
  async read(index: number, step: () => Promise<void>): Promise<Pixels | undefined> {
    if (this.#last && index === this.#next - 1) return this.#last;
    this.#last = undefined;
    const { times, keyframes } = this.#info;
    if (!this.#samples || index < this.#next || keyframes.some((key) => key > this.#next && key <= index)) {
      await this.#samples?.return();
      this.#samples = this.#sink.samples(times[index] + SAME_TIME_S);
      this.#next = index;
    }
    for (;;) {
      await step();
      const { value: sample } = await this.#samples.next();
      if (!sample) return undefined;
      try {
        if (Math.abs(sample.timestamp - times[this.#next]) > SAME_TIME_S) return undefined;
        if (this.#next++ === index) return (this.#last = await this.#pixelsOf(sample));
      } finally {
        sample.close();
      }
    }
  }

  async close(): Promise<void> {
    await this.#samples?.return();
    this.#input.dispose();
  }

  async #pixelsOf(sample: VideoSample): Promise<Pixels | undefined> {
    const frame = sample.toVideoFrame();
    try {
      // What the browser says of colour is partly its own guess, but a change means that the stream's tags changed.
      const colorSpace = JSON.stringify(frame.colorSpace);
      if (colorSpace !== (this.#colorSpace ??= colorSpace)) return undefined;
      const copied = await this.#copier.copy(frame);
      const pixels = copied && this.#copier.planar(copied);
      const { format, width, height } = this.#info;
      return pixels?.format === format && pixels.width === width && pixels.height === height ? pixels : undefined;
    } finally {
      frame.close();
    }
  }
}
