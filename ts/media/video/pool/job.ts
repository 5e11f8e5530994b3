import type { WasmModuleName } from '../../../runtime/platform/platform.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import type { OpenVideo } from '../read/open-video.js';

/** The frames `start`, `start + step` and so on, before `stop`. */
export interface FrameRange {
  readonly start: number;
  readonly stop: number;
  readonly step: number;
}

/**
 * Work on a run of frames, which any thread can do. List it in ts/hosts/worker/jobs.ts. Its input and output cross threads,
 * so they are plain data, and its output must depend on nothing but its arguments.
 */
export interface VideoJob<Input, Output> {
  readonly name: string;
  /** The modules that it needs besides core and codec. */
  readonly modules: readonly WasmModuleName[];
  /** Set where each frame depends on all before it, so that the video cannot be split. */
  readonly sequential?: boolean;
  /** Set where starting or ending a run is costly, for runs of at least so many of the video's frames. */
  readonly minRunFrames?: number;
  /** The arrays of an output that are moved to the calling thread and not copied, so that they are never held twice. */
  bulkOf?(output: Output): readonly ArrayBufferView[];
  /** Pass `frames` to `clip.visit`, which reports progress and stops when cancelled. */
  run(clip: OpenVideo, frames: FrameRange & TaskOptions, input: Input): Promise<Output>;
}

export const frameCountOf = ({ start, stop, step }: FrameRange): number =>
  Math.max(0, Math.ceil((stop - start) / step));
