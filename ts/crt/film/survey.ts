import { startTask } from '../../runtime/tasks/task.js';
import { RecordReader } from '../../runtime/wasm/record.js';
import { readSightings, type Hold, type SkinPoint } from '../../runtime/wasm/records/skin.js';
import { WasmInstance } from '../../runtime/wasm/wasm-instance.js';
import type { Film } from './film.js';
import type { Miniature } from './miniature.js';

/** bindings/skin/presses.cpp. */
interface FinderExports {
  pl_open_finder(width: number, height: number): number;
  pl_finder_add(finder: number, samples: number, time: number): void;
  pl_finder_examine(finder: number): number;
  pl_finder_finish(finder: number): number;
}

/** Something that rested on skin, to within the time between two frames of the survey. In a miniature's pixels. */
export interface SeenPress extends Hold {
  /** Where its tip was at the time `at`. */
  readonly centre: SkinPoint;
  readonly at: number;
  readonly radius: number;
}

const FRAMES_A_SECOND = 5;
/** A long recording is surveyed in parts, each with enough before and after it to hold a whole press. */
const PART_SECONDS = 120;
const [BEFORE_SECONDS, AFTER_SECONDS] = [32, 6];
/** Smaller miniatures have no room for a fingertip and the skin around it. */
const SMALLEST_SIDE = 16;

async function pressesAmong(film: Film, frames: readonly Miniature[], signal?: AbortSignal): Promise<SeenPress[]> {
  // An instance of its own, whose memory goes with it.
  const instance = await WasmInstance.create<FinderExports>('skin');
  const { columns, rows } = film.framing.blocks;
  const finder = instance.run((skin) => skin.pl_open_finder(columns, rows));
  for (const { samples, time } of frames) {
    instance.run((skin, heap) => skin.pl_finder_add(finder, heap.write(samples), time));
  }
  const step = startTask({ signal });
  while (instance.run((skin) => skin.pl_finder_examine(finder))) await step(0);
  const { presses } = instance.run((skin, heap) =>
    readSightings(new RecordReader(heap, skin.pl_finder_finish(finder))),
  );
  return presses.map(({ centre, radius, firstHeld, held, lastHeld, seenThrough }) => ({
    centre,
    radius,
    seenThrough,
    from: frames[firstHeld].time,
    at: frames[held].time,
    to: frames[lastHeld].time,
  }));
}

/** Finds the presses of a film, in order of time. cpp/skin/press_finder.h says how. */
export async function surveyPresses(film: Film, signal?: AbortSignal): Promise<SeenPress[]> {
  const presses: SeenPress[] = [];
  if (Math.min(film.framing.blocks.columns, film.framing.blocks.rows) < SMALLEST_SIDE) return presses;
  for (let start = 0; start < film.duration; start += PART_SECONDS) {
    const frames = await film.read(start - BEFORE_SECONDS, start + PART_SECONDS + AFTER_SECONDS, FRAMES_A_SECOND);
    // Two parts may put one release on either side of their border, so each looks a little beyond it.
    const isNew = ({ to }: SeenPress): boolean => to > (presses.at(-1)?.to ?? -Infinity) + 1;
    const found = frames.length > 0 ? await pressesAmong(film, frames, signal) : [];
    presses.push(
      ...found.filter((press) => press.to >= start - 1 && press.to < start + PART_SECONDS + 1 && isNew(press)),
    );
  }
  return presses;
}
