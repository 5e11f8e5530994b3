// The other side is bindings/vision/frame_work.h.
import type { FrameRange } from '../../../media/video/pool/job.js';
import type { FrameVisitor } from '../../../media/video/read/open-video.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import type { Heap } from '../../../runtime/wasm/heap.js';
import { visionResult } from '../../../runtime/wasm/vision.js';
import { sharedInstance } from '../../../runtime/wasm/wasm-instance.js';
import { forVision, writeGrey } from '../inputs/vision-records.js';

type Opener = 'pl_open_markers' | 'pl_open_contours' | 'pl_open_flow';

interface FrameWorkExports extends Record<Opener, (settings: number) => number> {
  pl_add_frame(work: number, index: number, picture: number, extra: number): number;
  pl_finish_frames(work: number): number;
  pl_close_frames(work: number): void;
}

/** A clip, or anything else that has frames. */
export interface FrameSource {
  visit<T>(frames: FrameRange & TaskOptions, visitor: FrameVisitor<T>): AsyncIterable<T>;
}

/** Gives the module one frame, with more numbers for it, and returns the module's answer. */
export type AddFrame = (extra?: readonly number[]) => Float64Array;

function allOf(heap: Heap, pointer: number): Float64Array {
  visionResult(heap, pointer);
  return heap.readDoubles(pointer + 16, heap.doubles(pointer, 1)[0] - 1);
}

/** Passes frames through work in the vision module. Returns the numbers from each frame, and then those from the end. */
export async function runFrameWork(
  opener: Opener,
  settings: readonly number[],
  source: FrameSource,
  frames: FrameRange & TaskOptions,
  onFrame: (add: AddFrame, index: number) => ArrayLike<number> = (add) => add(),
): Promise<Float64Array> {
  const instance = await sharedInstance<FrameWorkExports>('vision');
  const work = instance.run((vision, heap) => visionResult(heap, vision[opener](heap.writeDoubles(settings))).number());
  try {
    const numbers: number[] = [];
    const append = (part: ArrayLike<number>): void => {
      for (let i = 0; i < part.length; i++) numbers.push(part[i]);
    };
    const answers = source.visit(frames, async (stored, orientation, index) => {
      const picture = await forVision(stored, orientation);
      const add: AddFrame = (extra = []) =>
        instance.run((vision, heap) =>
          allOf(heap, vision.pl_add_frame(work, index, writeGrey(heap, picture), heap.writeDoubles(extra))),
        );
      return onFrame(add, index);
    });
    for await (const answer of answers) append(answer);
    append(instance.run((vision, heap) => allOf(heap, vision.pl_finish_frames(work))));
    return Float64Array.from(numbers);
  } finally {
    if (!instance.broken) instance.run((vision) => vision.pl_close_frames(work));
  }
}

/** A job that works as well on a single picture as on a clip. */
export interface DetectionJob<Input> {
  readonly name: string;
  readonly modules: readonly 'vision'[];
  readonly minRunFrames?: number;
  run(source: FrameSource, frames: FrameRange & TaskOptions, input: Input): Promise<Float64Array>;
}
