import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPicture } from '../../../../ts/media/picture/picture.js';
import { Frame, frameMean } from '../../../../ts/subpaths/video.js';
import { expectError } from '../../../support/errors.js';
import { seededRandom } from '../../../support/random.js';

/** For each component: plane, samples from one to the next, place among them, and pixels a sample across and down. */
const planar = (across, down) => [
  [0, 1, 0, 1, 1],
  [1, 1, 0, across, down],
  [2, 1, 0, across, down],
];
const packed = (step, ...places) => places.map((place) => [0, step, place, 1, 1]);
// prettier-ignore
const FORMATS = {
  I420: planar(2, 2), I422: planar(2, 1), I444: planar(1, 1), I440: planar(1, 2), I411: planar(4, 1),
  I420P10: planar(2, 2), I422P10: planar(2, 1), I444P12: planar(1, 1),
  NV12: [[0, 1, 0, 1, 1], [1, 2, 0, 2, 2], [1, 2, 1, 2, 2]], NV21: [[0, 1, 0, 1, 1], [1, 2, 1, 2, 2], [1, 2, 0, 2, 2]],
  YUY2: [[0, 2, 0, 1, 1], [0, 4, 1, 2, 1], [0, 4, 3, 2, 1]], UYVY: [[0, 2, 1, 1, 1], [0, 4, 0, 2, 1], [0, 4, 2, 2, 1]],
  GRAY: packed(1, 0, 0, 0), GRAYP16: packed(1, 0, 0, 0), GBR: [[2, 1, 0, 1, 1], [0, 1, 0, 1, 1], [1, 1, 0, 1, 1]],
  RGB: packed(3, 0, 1, 2), BGR: packed(3, 2, 1, 0), RGBA: packed(4, 0, 1, 2), BGRA: packed(4, 2, 1, 0),
};

/** A picture of noise, and a scalar reference for its pixels from the equations of BT.601 and BT.709. */
function noisePicture(format, width, height, padding, colorMatrix, colorRange, seed) {
  const { uniform } = seededRandom(seed);
  const bits = Number(/P(\d+)$/.exec(format)?.[1] ?? 8);
  const planes = [];
  for (const [plane, step, , across, down] of FORMATS[format]) {
    const samples = Math.ceil(width / across) * step + padding;
    const data = new (bits > 8 ? Uint16Array : Uint8Array)(samples * Math.ceil(height / down)).map(
      () => uniform() * 2 ** bits,
    );
    planes[plane] = { data, samples, stride: samples * data.BYTES_PER_ELEMENT };
  }
  const pixel = (x, y) => {
    const stored = FORMATS[format].map(([plane, step, place, across, down]) => {
      return planes[plane].data[Math.floor(y / down) * planes[plane].samples + Math.floor(x / across) * step + place];
    });
    const unit = 2 ** (bits - 8);
    const level = (v) => (colorRange === 'full' ? v / (2 ** bits - 1) : (v / unit - 16) / 219);
    if (/^(GRAY|GBR|RGB|BGR)/.test(format)) return stored.map((v) => 255 * level(v));
    const [cb, cr] = stored
      .slice(1)
      .map((v) => (v - 128 * unit) / (colorRange === 'full' ? 2 ** bits - 1 : 224 * unit));
    const [kr, kb] = colorMatrix === 'bt709' ? [0.2126, 0.0722] : [0.299, 0.114];
    const luma = level(stored[0]);
    const [r, b] = [luma + 2 * (1 - kr) * cr, luma + 2 * (1 - kb) * cb];
    return [r, (luma - kr * r - kb * b) / (1 - kr - kb), b].map((v) => 255 * v);
  };
  return { input: { format, width, height, planes, colorMatrix, colorRange }, pixel };
}

const span = (most) =>
  fc
    .tuple(fc.nat(9), fc.integer({ min: 1, max: most }), fc.nat(5))
    .map(([from, length, after]) => ({ from, length, size: from + length + after }));

test.each(Object.keys(FORMATS))('the SIMD kernels equal a scalar reference on %s', async (format) => {
  const settings = [
    fc.constantFrom(0, 1, 7, 600),
    fc.constantFrom('bt601', 'bt709'),
    fc.constantFrom('limited', 'full'),
    fc.nat(),
  ];
  const property = fc.asyncProperty(span(230), span(14), ...settings, async (across, down, ...rest) => {
    const { input, pixel } = noisePicture(format, across.size, down.size, ...rest);
    const roi = [across.from, down.from, across.length, down.length];
    const pixels = Array.from({ length: roi[2] * roi[3] }, (_, i) =>
      pixel(roi[0] + (i % roi[2]), roi[1] + Math.floor(i / roi[2])),
    );
    const [r, g, b] = [0, 1, 2].map((c) => expect.closeTo(pixels.reduce((sum, p) => sum + p[c], 0) / pixels.length, 9));
    expect(await frameMean(input, roi)).toEqual({ r, g, b });

    const rgb = await new Frame(readPicture(input, 'frame'), 0, 0).toRgb(roi);
    const worst = Math.max(...pixels.flat().map((exact, i) => Math.abs(rgb[i] - Math.min(Math.max(exact, 0), 255))));
    expect(worst).toBeLessThan(0.54); // Rounding to a level, and the fixed-point weights.
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test('ImageData and tightly packed planes need no description', async () => {
  const data = Uint8ClampedArray.of(10, 20, 30, 255, 30, 40, 50, 0);
  expect(await frameMean({ data, width: 2, height: 1 })).toEqual({ r: 20, g: 30, b: 40 });
  const white = { format: 'I420', width: 1, height: 1, data: Uint8Array.of(235, 128, 128) };
  expect((await frameMean(white)).g).toBeCloseTo(255, 9);
});

const grey = { format: 'GRAY', width: 4, height: 3, data: new Uint8Array(12) };

test.each([
  ['an ROI over the edge', grey, [2, 0, 3, 1], /\[2, 0, 3, 1\] reaches outside the frame, which is 4×3/],
  ['a negative origin', grey, [-1, 0, 2, 2], /outside the frame/],
  ['an empty ROI', grey, [0, 0, 0, 2], /is empty/],
  ['a fractional ROI', grey, [0, 0, 1.5, 2], /whole pixels/],
  ['too little data', { ...grey, height: 4 }, 'all', /has 12 bytes, but 4×4 GRAY needs 16/],
  ['too much data', { ...grey, height: 2 }, 'all', /has 12 bytes, but 4×2 GRAY needs 8/],
  ['a short stride', { ...grey, planes: [{ data: grey.data, stride: 3 }] }, 'all', /stride is 3/],
  ['no format', { ...grey, format: undefined }, 'all', /frame.format must be one of/],
  ['wide samples', { ...grey, data: new Uint16Array(6) }, 'all', /16-bit samples/],
])('%s is refused', async (_name, frame, roi, message) => {
  await expectError(frameMean(frame, roi), 'INVALID_INPUT', message);
});
