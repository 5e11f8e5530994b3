import type { ColorOptions } from '../../media/picture/colour.js';
import { writePicture } from '../../media/picture/core-picture.js';
import { regionMean, type Rgb } from '../../media/picture/mean.js';
import type { Picture } from '../../media/picture/picture.js';
import type { Region, Size } from '../../media/picture/region.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { writeBlocks, type Blocks } from '../../runtime/wasm/records/skin.js';
import { runWasm } from '../../runtime/wasm/wasm-instance.js';

/** bindings/skin/miniature.cpp. */
interface MiniatureExports {
  pl_shrink(picture: number, blocks: number, out: number): void;
}

/** What a film shows of each frame, in the pixels of the frames as stored. */
export interface Framing extends ColorOptions {
  readonly stored: Size;
  readonly blocks: Blocks;
  /** An ROI that was given. */
  readonly roi?: Region;
}

/** A frame reduced to the means of blocks of pixels. See cpp/skin/miniature.h. */
export interface Miniature {
  /** The frame's place in its video. */
  readonly index: number;
  /** In seconds on the trace's clock. */
  readonly time: number;
  readonly samples: Uint16Array;
  /** The exact means of an ROI that was given. */
  readonly roiMeans?: Rgb;
}

/** At this many blocks across a whole frame, the smallest usable fingertip is still five blocks wide. */
const ACROSS_FRAME = 192;
/** The surroundings of a given ROI reach this many of its sides from its centre, which takes in all reference skin. */
const REACH_IN_SIDES = 4.5;
const ACROSS_SURROUNDINGS = 96;

function blocksOver({ left, top, right, bottom }: Region, across: number): Blocks {
  const [width, height] = [right - left, bottom - top];
  const side = Math.min(Math.ceil(Math.max(width, height) / across), width, height);
  return { left, top, side, columns: Math.floor(width / side), rows: Math.floor(height / side) };
}

/** The whole frame, or the surroundings of an ROI. */
export function framingOf(stored: Size, roi: Region | undefined, { colorMatrix, colorRange }: ColorOptions): Framing {
  const { width, height } = stored;
  const shared = { stored: { width, height }, colorMatrix, colorRange };
  if (!roi) return { ...shared, blocks: blocksOver({ left: 0, top: 0, right: width, bottom: height }, ACROSS_FRAME) };
  const reach = REACH_IN_SIDES * Math.max(roi.right - roi.left, roi.bottom - roi.top);
  const [x, y] = [(roi.left + roi.right) / 2, (roi.top + roi.bottom) / 2];
  const around = {
    left: Math.max(0, Math.round(x - reach)),
    top: Math.max(0, Math.round(y - reach)),
    right: Math.min(width, Math.round(x + reach)),
    bottom: Math.min(height, Math.round(y + reach)),
  };
  return { ...shared, roi, blocks: blocksOver(around, ACROSS_SURROUNDINGS) };
}

export const bytesOfEach = ({ blocks }: Framing): number => 6 * blocks.columns * blocks.rows;

/** `undefined` for a frame of another size than the film's. */
export async function shrink(
  stored: Picture,
  framing: Framing,
  index: number,
  time: number,
): Promise<Miniature | undefined> {
  if (stored.width !== framing.stored.width || stored.height !== framing.stored.height) return undefined;
  const { blocks, roi, colorMatrix = stored.colorMatrix, colorRange = stored.colorRange } = framing;
  const picture = { ...stored, colorMatrix, colorRange };
  const { left, top, side, columns, rows } = blocks;
  const samples = await runWasm('skin', (skin: MiniatureExports, heap: Heap) => {
    const shown = { left, top, right: left + side * columns, bottom: top + side * rows };
    const { pointer, region } = writePicture(heap, picture, shown);
    const out = heap.allocate(bytesOfEach(framing));
    skin.pl_shrink(pointer, heap.writeDoubles(writeBlocks({ ...blocks, left: region.left, top: region.top })), out);
    return new Uint16Array(heap.bytes(out, bytesOfEach(framing)).slice().buffer);
  });
  return { index, time, samples, roiMeans: roi && (await regionMean(picture, roi)) };
}
