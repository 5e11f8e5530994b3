import { expose, transfer, wrap, type Remote } from 'comlink';
import { Clip } from '../../media/video/clip.js';
import type { VideoJob } from '../../media/video/pool/job.js';
import {
  lane,
  outcomeOf,
  valueOf,
  type Assignment,
  type HostApi,
  type WorkerApi,
} from '../../media/video/pool/protocol.js';
import { AcceleratedReader } from '../../media/video/read/accelerated-reader.js';
import { CodecReader } from '../../media/video/read/codec-reader.js';
import type { FrameReader } from '../../media/video/read/frame-reader.js';
import { PhysiolensError } from '../../runtime/errors.js';
import type { MessageEndpoint } from '../../runtime/platform/platform.js';
import type { Progress } from '../../runtime/tasks/task.js';
import { setWasmSource } from '../../runtime/wasm/wasm-source.js';

const PROGRESS_EVERY_MS = 100;

/** The host's video, with a decoder of this thread's own. A file is opened when its first frame is asked for. */
function hostedReader({ info, files }: Assignment, host: Remote<HostApi>): FrameReader {
  const readers = new Map<number, FrameReader>();
  const open = async (file: number): Promise<FrameReader> => {
    const { name, size, color, decoder, index } = files[file];
    const read = async (offset: number, length: number): Promise<Uint8Array> =>
      valueOf(await host.read(file, offset, length));
    const source = { name, size, read, close: () => Promise.resolve() };
    const reader = new CodecReader(source, index, color);
    return decoder === 'webcodecs' ? AcceleratedReader.over(reader, source) : reader;
  };
  return {
    info,
    warnings: () => [...readers.values()].flatMap((reader) => reader.warnings()),
    async read(index, signal, lumaOnly) {
      let file = 0;
      while (index >= files[file].frameCount) index -= files[file++].frameCount;
      const reader = readers.get(file) ?? (await open(file));
      readers.set(file, reader);
      return reader.read(index, signal, lumaOnly);
    },
    async close() {
      for (const reader of readers.values()) await reader.close();
    },
  };
}

/** Makes this thread a worker of the pool. */
export function serve(jobs: readonly VideoJob<never, unknown>[], endpoint: MessageEndpoint): void {
  const host = wrap<HostApi>(lane(endpoint, 'host'));
  let current: { assignment: Assignment; clip: Clip } | undefined;
  let reportedAt = 0;
  const onProgress = ({ done }: Progress): void => {
    if (performance.now() - reportedAt < PROGRESS_EVERY_MS) return;
    reportedAt = performance.now();
    void host.progress(done);
  };
  const api: WorkerApi = {
    ready: () => undefined,
    begin(assignment) {
      for (const [name, module] of assignment.modules) setWasmSource(name, module);
      current = { assignment, clip: new Clip(hostedReader(assignment, host)) };
    },
    async run(range) {
      const job = jobs.find(({ name }) => name === current?.assignment.job);
      const outcome = await outcomeOf(() => {
        if (!job || !current)
          throw new PhysiolensError('INTERNAL', `Workers have no job "${current?.assignment.job ?? ''}".`);
        return job.run(current.clip, { ...range, onProgress }, current.assignment.input as never);
      });
      const bulk = ('value' in outcome && job?.bulkOf?.(outcome.value)) || [];
      return transfer(
        outcome,
        bulk.map(({ buffer }) => buffer as ArrayBuffer),
      );
    },
    async end() {
      const clip = current?.clip;
      current = undefined;
      await clip?.close();
      return clip?.warnings ?? [];
    },
  };
  expose(api, lane(endpoint, 'work'));
}
