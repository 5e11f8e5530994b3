import { startTask } from '../../runtime/tasks/task.js';
import type { Heap } from '../../runtime/wasm/heap.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import {
  readPressTiming,
  readReference,
  readSkinReading,
  writeFollowerStart,
  writeHold,
  writeMiniature,
  writePlacement,
  type Placement,
  type PressTiming,
  type Reference,
  type SkinPoint,
  type SkinReading,
} from '../../runtime/wasm/records/skin.js';
import { WasmInstance } from '../../runtime/wasm/wasm-instance.js';
import { indexAt } from '../trace/series.js';
import { miniatureBox } from './film.js';
import type { Framing, Miniature } from './miniature.js';
import type { SeenPress } from './survey.js';

/** bindings/skin/follower.cpp. */
interface FollowerExports {
  pl_open_follower(start: number, anchorFrame: number): number;
  pl_follower_track(follower: number, index: number, frame: number): void;
  pl_follower_place(follower: number, placement: number): void;
  pl_follower_sample(follower: number, index: number, frame: number): void;
  pl_follower_timing(follower: number, hold: number): number;
  pl_follower_reference(follower: number): number;
  pl_follower_read(follower: number, index: number): number;
}

/** A patch of skin, followed through the frames around one press. Indices count in `frames`. */
export interface FollowedPatch {
  readonly frames: readonly Omit<Miniature, 'samples'>[];
  readonly readings: readonly SkinReading[];
  readonly timing: PressTiming;
  /** The ROI in the frame of the release. */
  readonly placement: Placement;
  readonly reference: Reference;
  readonly seenThrough: boolean;
}

/** By this time after the release, the survey has seen the skin bare. */
const BARE_AFTER_SECONDS = 1.4;
/** A square of this many radii of the fingertip stays within the skin that it blanched. */
const ROI_IN_RADII = 1.25;

/** A square of whole blocks, so that its means are those of whole pixels. */
function squareAround({ x, y }: SkinPoint, radius: number, { blocks }: Framing): Pick<Placement, 'centre' | 'size'> {
  const side = Math.max(3, Math.round(ROI_IN_RADII * radius));
  const half = (side - 1) / 2;
  const snap = (centre: number, length: number): number =>
    Math.min(Math.max(Math.round(centre - half), 0), length - side) + half;
  return { centre: { x: snap(x, blocks.columns), y: snap(y, blocks.rows) }, size: { x: side, y: side } };
}

/** Follows the skin under a press, or the framing's ROI, through some frames. See cpp/skin/follower.h. */
export async function followPatch(
  frames: readonly Miniature[],
  framing: Framing,
  press: SeenPress,
  signal?: AbortSignal,
): Promise<FollowedPatch> {
  const instance = await WasmInstance.create<FollowerExports>('skin');
  const step = startTask({ signal });
  const { columns: width, rows: height } = framing.blocks;
  const frameIn = (heap: Heap, i: number): number =>
    heap.writeDoubles(writeMiniature({ samples: heap.write(frames[i].samples), width, height }));
  const times = Float64Array.from(frames, ({ time }) => time);

  const given = framing.roi && miniatureBox(framing, framing.roi);
  const anchor = indexAt(times, press.to + BARE_AFTER_SECONDS);
  const radius = Math.max(press.radius, given ? Math.max(given.size.x, given.size.y) / ROI_IN_RADII : 0);
  const start = writeFollowerStart({ times, anchor, centre: given?.centre ?? press.centre, radius });
  const follower = instance.run((skin, heap) => skin.pl_open_follower(heap.writeDoubles(start), frameIn(heap, anchor)));
  const indices = [...frames.keys()];
  for (const i of [...indices.slice(anchor), ...indices.slice(0, anchor).reverse()]) {
    instance.run((skin, heap) => skin.pl_follower_track(follower, i, frameIn(heap, i)));
    await step(i);
  }

  const sampleAt = async (placement: Placement): Promise<PressTiming> => {
    instance.run((skin, heap) => skin.pl_follower_place(follower, heap.writeDoubles(writePlacement(placement))));
    for (const i of indices) {
      instance.run((skin, heap) => skin.pl_follower_sample(follower, i, frameIn(heap, i)));
      await step(i);
    }
    return instance.run((skin, heap) =>
      readPressTiming(new RecordReader(heap, skin.pl_follower_timing(follower, heap.writeDoubles(writeHold(press))))),
    );
  };
  // The first place shows when the skin is in view again, and the ROI is then put on the skin in that frame.
  const pressedRadius = press.radius;
  const first = given ?? squareAround(press.centre, press.radius, framing);
  const rough = await sampleAt({ ...first, pressedRadius, index: indexAt(times, given ? press.to : press.at) });
  const box = given ?? squareAround(rough.fadingCentre, press.radius, framing);
  const placement = { ...box, pressedRadius, index: rough.release };
  const timing = await sampleAt(placement);

  return instance.run((skin, heap) => ({
    frames: frames.map(({ index, time, roiMeans }) => ({ index, time, roiMeans })),
    reference: readReference(new RecordReader(heap, skin.pl_follower_reference(follower))),
    readings: indices.map((i) => readSkinReading(new RecordReader(heap, skin.pl_follower_read(follower, i)))),
    timing,
    placement,
    seenThrough: press.seenThrough,
  }));
}
