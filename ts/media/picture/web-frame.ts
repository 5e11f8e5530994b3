import type { Pixels } from './picture.js';
import { PIXEL_FORMATS, planeSizes } from './pixel-formats.js';

/** Copies the visible part of WebCodecs frames, unconverted, into memory that each call reuses. */
export class WebFrameCopier {
  #bytes = new Uint8Array(0);
  #chroma = new Uint8Array(0);

  /** `undefined` where the browser keeps the frame in a form that it does not hand out. */
  async copy(frame: VideoFrame): Promise<Pixels | undefined> {
    // An alpha plane comes last, and is left behind.
    const format = PIXEL_FORMATS.find((known) => known === frame.format?.replace(/^(I4\d\d)A/, '$1'));
    if (!format || !frame.visibleRect) return undefined;
    const { width, height } = frame.visibleRect;
    const size = frame.allocationSize();
    if (this.#bytes.length !== size) this.#bytes = new Uint8Array(size);
    const layout = await frame.copyTo(this.#bytes);
    const planes = planeSizes(format, width, height).map(({ rows }, i) => {
      const { offset, stride } = layout[i];
      return { data: this.#bytes.subarray(offset, offset + rows * stride), stride };
    });
    return { format, width, height, planes };
  }

  /** Hardware decoders interleave U and V. The samples stay as they are. */
  planar(pixels: Pixels): Pixels {
    if (pixels.format !== 'NV12') return pixels;
    const [luma, { data, stride }] = pixels.planes;
    const { units, rows } = planeSizes('NV12', pixels.width, pixels.height)[1];
    const count = units * rows;
    if (this.#chroma.length !== 2 * count) this.#chroma = new Uint8Array(2 * count);
    const [u, v] = [this.#chroma.subarray(0, count), this.#chroma.subarray(count)];
    for (let row = 0, to = 0; row < rows; row++) {
      for (let from = row * stride, end = to + units; to < end; to++, from += 2) {
        u[to] = data[from];
        v[to] = data[from + 1];
      }
    }
    return { ...pixels, format: 'I420', planes: [luma, { data: u, stride: units }, { data: v, stride: units }] };
  }
}
