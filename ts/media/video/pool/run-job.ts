import { platform } from '#platform';
import type { Warning } from '../../../runtime/errors.js';
import { numberWhere, type Rules } from '../../../runtime/options.js';
import type { WasmModuleName } from '../../../runtime/platform/platform.js';
import { taskRules, throwIfCancelled, type Progress, type TaskOptions } from '../../../runtime/tasks/task.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import { compiledModule } from '../../../runtime/wasm/wasm-source.js';
import type { OpenVideo } from '../read/open-video.js';
import { frameCountOf, type FrameRange, type VideoJob } from './job.js';
import type { PoolWorker } from './pool-worker.js';
import { scheduleRuns } from './schedule.js';
import { splitAtKeyframes } from './split.js';

/** What all work that is spread over threads accepts. Progress counts frames. */
export interface PoolOptions extends TaskOptions {
  /** How many worker threads to use; 0 works on the calling thread. Default: one for each core, up to 8. */
  workers?: number;
}

export const poolRules: Rules<PoolOptions> = {
  workers: numberWhere('a whole number from 0 to 64', (n) => Number.isInteger(n) && n >= 0 && n <= 64),
  ...taskRules,
};

const MAX_DEFAULT_WORKERS = 8;

export interface JobResult<Output> {
  /** One for each run of frames, in order. */
  readonly outputs: Output[];
  /** The video's, with the damage that the workers met. */
  readonly warnings: Warning[];
}

/** Told how many frames of a run are done. */
type Report = (run: number, done: number) => void;

function progressOver(runs: readonly FrameRange[], onProgress: TaskOptions['onProgress']): Report {
  const total = runs.reduce((sum, run) => sum + frameCountOf(run), 0);
  const doneIn = runs.map(() => 0);
  let done = 0;
  return (run, frames) => {
    if (frames <= doneIn[run]) return;
    done += frames - doneIn[run];
    doneIn[run] = frames;
    onProgress?.({ done, total });
  };
}

async function acquireWorkers(count: number, modules: readonly WasmModuleName[]): Promise<PoolWorker[]> {
  if (count === 0) return [];
  // These compile while the threads start. A failure comes again when a worker asks for its modules.
  for (const name of modules) compiledModule(name).catch(() => undefined);
  const { PoolWorker } = await import('./pool-worker.js');
  const workers = await Promise.all(Array.from({ length: count }, () => PoolWorker.acquire()));
  return workers.filter((worker) => worker !== undefined);
}

/** Splits a range of frames at keyframes and runs a job on each part: in workers, or here where none can start. */
export async function runVideoJob<Input, Output>(
  job: VideoJob<Input, Output>,
  clip: OpenVideo,
  range: FrameRange,
  input: Input,
  { workers: wanted, signal, onProgress }: PoolOptions = {},
): Promise<JobResult<Output>> {
  throwIfCancelled(signal);
  const { info, files = [] } = clip.origin();
  const runs = splitAtKeyframes(
    { ...range, stop: Math.min(range.stop, clip.frameCount) },
    job.sequential ? [] : clip.keyframes,
    job.minRunFrames,
  );
  const report = progressOver(runs, onProgress);
  // node-av has threads of its own and is not for workers, which then pay only for the vision module's heavy work.
  const fasterHere = clip.decoder === 'native' && !job.modules.includes('vision');
  const count = wanted ?? (fasterHere ? 0 : Math.min(await platform.cores(), MAX_DEFAULT_WORKERS));
  const workers = await acquireWorkers(files.length > 0 ? Math.min(count, runs.length) : 0, job.modules);
  const outputs: Output[] = [];

  if (workers.length === 0) {
    for (const [i, run] of runs.entries()) {
      outputs.push(await job.run(clip, { ...run, signal, onProgress: ({ done }: Progress) => report(i, done) }, input));
    }
    return { outputs, warnings: clip.warnings };
  }

  const stopAll = (reason?: unknown): void => workers.forEach((worker) => worker.stop(reason as Error | undefined));
  const cancel = (): void => stopAll();
  const reportOrStop: Report = (run, done) => {
    try {
      report(run, done);
    } catch (error) {
      stopAll(error);
    }
  };
  const nextRun = scheduleRuns(runs.length, workers.length);
  const work = async (worker: PoolWorker, place: number): Promise<Warning[]> => {
    await worker.begin(job, input, info, files);
    for (let i = nextRun(place); i !== undefined; i = nextRun(place)) {
      outputs[i] = (await worker.run(runs[i], reportOrStop.bind(undefined, i))) as Output;
      report(i, frameCountOf(runs[i]));
    }
    return worker.end();
  };
  signal?.addEventListener('abort', cancel);
  try {
    throwIfCancelled(signal);
    const found = [...clip.warnings, ...(await Promise.all(workers.map(work))).flat()];
    return { outputs, warnings: mergeWarnings(found) };
  } catch (error) {
    stopAll();
    throwIfCancelled(signal);
    throw error;
  } finally {
    signal?.removeEventListener('abort', cancel);
    for (const worker of workers) worker.release();
  }
}
