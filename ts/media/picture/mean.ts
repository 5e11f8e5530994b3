import type { Heap } from '../../runtime/wasm/heap.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import { readMeanColour } from '../../runtime/wasm/records/picture.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';
import { writePicture } from './core-picture.js';
import { readPicture, type Picture, type PictureInput } from './picture.js';
import { regionOf, roiRule, type Region, type Roi } from './region.js';

/** Levels on the scale 0 to 255, at any bit depth. */
export interface Rgb {
  readonly r: number;
  readonly g: number;
  readonly b: number;
}

interface MeanExports {
  pl_mean_rgb(picture: number, left: number, top: number, right: number, bottom: number): number;
}

export function regionMean(picture: Picture, region: Region): Promise<Rgb> {
  return runWasm('core', (core: MeanExports, heap: Heap) => {
    const part = writePicture(heap, picture, region);
    const { left, top, right, bottom } = part.region;
    return readMeanColour(new RecordReader(heap, core.pl_mean_rgb(part.pointer, left, top, right, bottom)));
  });
}

/**
 * The mean of each colour channel over an ROI. The stored samples are summed exactly and their means converted, so no
 * pixel is rounded or clipped on the way.
 */
export async function frameMean(frame: PictureInput, roi: Roi = 'all'): Promise<Rgb> {
  const picture = readPicture(frame, 'frame');
  return regionMean(picture, regionOf(roiRule(roi, 'roi'), picture));
}
