import { copyPicture, type Picture } from '../../media/picture/picture.js';
import { VideoWriter, type EncodedVideo, type EncodingOptions } from '../../media/video/write/writer.js';
import { messageOf, type Warning } from '../../runtime/errors.js';

const MAX_WAITING_BYTES = 2 ** 28;

/** Records frames as they come. A slow or failing encoder costs the video, never the measurement. */
export class LiveWriter {
  readonly #writer: VideoWriter<EncodedVideo>;
  #waitingBytes = 0;
  #skipped = 0;

  constructor(options: EncodingOptions) {
    this.#writer = VideoWriter.toBlob({ quality: 100, ...options });
  }

  add(picture: Picture, time: number): void {
    const size = picture.planes.reduce((sum, { data }) => sum + data.length, 0);
    if (this.#waitingBytes + size > MAX_WAITING_BYTES) {
      this.#skipped++;
      return;
    }
    this.#waitingBytes += size;
    const done = (): number => (this.#waitingBytes -= size);
    // The writer gives its failure again when it is finished.
    this.#writer.add(copyPicture(picture), time).then(done, done);
  }

  async finish(): Promise<{ video?: EncodedVideo; warnings: Warning[] }> {
    try {
      const message = `The saved video lacks ${this.#skipped} frames, because encoding could not keep up. The trace has them all.`;
      return {
        video: await this.#writer.finish(),
        warnings: this.#skipped ? [{ code: 'VIDEO_INCOMPLETE', message }] : [],
      };
    } catch (error) {
      return { warnings: [{ code: 'VIDEO_NOT_SAVED', message: `The video could not be saved. ${messageOf(error)}` }] };
    }
  }

  close(): Promise<void> {
    return this.#writer.close();
  }
}
