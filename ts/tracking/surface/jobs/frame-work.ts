// The other side is bindings/vision/frame_work.h.
import { UPRIGHT } from '../../../media/picture/orientation.js';
import type { Picture } from '../../../media/picture/picture.js';
import type { FrameRange } from '../../../media/video/pool/job.js';
import type { FrameVisitor, VisitOptions } from '../../../media/video/read/open-video.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import type { Heap } from '../../../runtime/wasm/heap.js';
import type { RecordReader } from '../../../runtime/wasm/record.js';
import { readOpenedWork, writeImagePlane, type Outline } from '../../../runtime/wasm/records/vision.js';
import { sharedInstance } from '../../../runtime/wasm/wasm-instance.js';
import { forVision, placePlane, visionResult } from '../inputs/vision-records.js';

type Opener = `pl_open_${'markers' | 'contours' | 'flow' | 'turns' | 'pictures' | 'rectifier'}`;

interface FrameWorkExports extends Record<Opener, (settings: number) => number> {
  pl_add_frame(work: number, index: number, picture: number, extra: number): number;
  pl_finish_frames(work: number): number;
  pl_close_frames(work: number): void;
}

/** A clip, or anything else that has frames. */
export interface FrameSource {
  visit<T>(frames: FrameRange & VisitOptions, visitor: FrameVisitor<T>): AsyncIterable<T>;
}

/** One picture as if it were a video's frame. */
export const singleFrame = (picture: Picture, index: number): FrameSource => ({
  async *visit(_frames, visitor) {
    yield await visitor(picture, UPRIGHT, index);
  },
});

/** Work in the vision module that is given frames one after another. */
export interface FrameWork {
  /** Gives it a picture from `forVision`, with any record that it needs beside, and returns its answer. */
  add(picture: Picture, index: number, extra?: readonly number[]): RecordReader;
  finish<Result>(read: (answer: RecordReader, heap: Heap) => Result): Result;
}

/** Opens work with the record that `settings` writes, and closes it after `use`. */
export async function withFrameWork<Result>(
  opener: Opener,
  settings: (heap: Heap) => readonly number[],
  use: (work: FrameWork) => Promise<Result>,
): Promise<Result> {
  const instance = await sharedInstance<FrameWorkExports>('vision');
  const { work } = instance.run((vision, heap) =>
    readOpenedWork(visionResult(heap, vision[opener](heap.writeDoubles(settings(heap))))),
  );
  try {
    return await use({
      add: (picture, index, extra = []) =>
        instance.run((vision, heap) => {
          const plane = heap.writeDoubles(writeImagePlane(placePlane(heap, picture)));
          return visionResult(heap, vision.pl_add_frame(work, index, plane, heap.writeDoubles(extra)));
        }),
      finish: (read) => instance.run((vision, heap) => read(visionResult(heap, vision.pl_finish_frames(work)), heap)),
    });
  } finally {
    if (!instance.broken) instance.run((vision) => vision.pl_close_frames(work));
  }
}

/** Calls `each` with every frame as the vision module takes it, and joins the numbers that it returns. */
export async function eachFrame(
  source: FrameSource,
  frames: FrameRange & TaskOptions,
  each: (picture: Picture, index: number) => readonly number[],
): Promise<Float64Array> {
  const answers: (readonly number[])[] = [];
  const visits = source.visit({ ...frames, lumaOnly: true }, async (stored, orientation, index) =>
    each(await forVision(stored, orientation), index),
  );
  for await (const answer of visits) answers.push(answer);
  return Float64Array.from(answers.flat());
}

/** For work that has no answer until the end. */
export async function addFrames(work: FrameWork, source: FrameSource, frames: FrameRange & TaskOptions): Promise<void> {
  await eachFrame(source, frames, (picture, index) => {
    work.add(picture, index);
    return [];
  });
}

/** x and y of each corner in turn, and then of the centre. */
export const outlineRow = ({ corners, centre }: Outline): number[] =>
  [...corners, centre].flatMap(({ x, y }) => [x, y]);

/** A job that works as well on a single picture as on a clip. */
export interface DetectionJob<Input> {
  readonly name: string;
  readonly modules: readonly 'vision'[];
  readonly minRunFrames?: number;
  run(source: FrameSource, frames: FrameRange & TaskOptions, input: Input): Promise<Float64Array>;
}
