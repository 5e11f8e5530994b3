import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** One line of the benchmark's table. */
export interface Row {
  readonly job: string;
  readonly ours: string;
  readonly baseline: string;
  /** What the target is about, usually a ratio of the two. */
  readonly result: string;
  readonly targets?: readonly { readonly text: string; readonly met: boolean }[];
}

/** What each file of jobs/ exports by default. */
export type Job = () => Promise<Row[]>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

type Measurement = () => number | Promise<number>;

/** Takes the measurements in turn, so that a busy spell hits all alike, and returns each one's median. */
export async function inTurn(rounds: number, ...measurements: Measurement[]): Promise<number[]> {
  const taken = measurements.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, measure] of measurements.entries()) taken[i].push(await measure());
  }
  return taken.map(median);
}

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const formatMs = (ms: number): string => `${Number(ms.toPrecision(3))} ms`;
export const formatMb = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

export function speedRow(job: string, oursMs: number, baselineMs: number, ...atLeast: number[]): Row {
  const ratio = baselineMs / oursMs;
  const targets = atLeast.map((least) => ({ text: `≥ ${least}×`, met: ratio >= least }));
  return { job, ours: formatMs(oursMs), baseline: formatMs(baselineMs), result: `${ratio.toFixed(2)}×`, targets };
}

/** The ffmpeg program decoding a video on all cores and doing nothing with it, which no job on that video can beat. */
export const decodeWithFfmpeg = (path: string): unknown =>
  execFileSync('ffmpeg', ['-v', 'error', '-nostdin', '-i', path, '-an', '-f', 'null', '-']);

export const limitRow = (oursMs: number, ffmpegMs: number): Row =>
  speedRow('The same against its limit, the ffmpeg program only decoding', oursMs, ffmpegMs);

/** From the `ms` and the bytes of `memory` that a job took at one size, and at ten times that. */
export function growthRow(job: string, small: Record<string, number>, large: Record<string, number>): Row {
  const [ours, baseline] = [large, small].map(({ ms, memory }) => `${formatMs(ms)}, ${formatMb(memory)}`);
  const [time, memory] = [large.ms / small.ms, large.memory / small.memory];
  return { job, ours, baseline, result: `${time.toFixed(1)}× the time, ${memory.toFixed(2)}× the memory` };
}

/** From the `heldMemory` `early` in a run and `late` in it. A tenth more allows for compiled code and for the result. */
export function memoryRow(job: string, { early, late }: Record<string, number>): Row {
  const targets = [{ text: 'flat (≤ 1.1×)', met: late / early <= 1.1 }];
  return { job, ours: formatMb(late), baseline: formatMb(early), result: `${(late / early).toFixed(2)}×`, targets };
}

function printedJson(command: string, args: string[], env = process.env): Record<string, number> {
  const printed = execFileSync(command, args, { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  return JSON.parse(printed) as Record<string, number>;
}

/** Runs a file of baselines/, which prints one JSON object of numbers. */
export function runBaseline(name: string, ...args: string[]): Record<string, number> {
  return printedJson(process.env.PHYSIOLENS_PYTHON ?? '/usr/bin/python3', [
    `scripts/bench/baselines/${name}.py`,
    ...args,
  ]);
}

/**
 * Compiles a file of processes/, and returns a function that runs it in a Node process of its own: for start-up time
 * and memory, which this process would distort. It imports the built package and prints one JSON object of numbers.
 */
export async function ownProcess(
  name: string,
  { nodeAv = false } = {},
): Promise<(...args: string[]) => Record<string, number>> {
  const outfile = `build/bench/${name}.js`;
  const entryPoints = [`scripts/bench/processes/${name}.ts`];
  await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', external: ['physiolens'] });
  const env = { ...process.env, NODE_PATH: nodeAv ? process.env.PHYSIOLENS_NODE_AV : '' };
  return (...args) => printedJson(process.execPath, ['--expose-gc', outfile, ...args], env);
}

/** The path of a generated file or folder, which is made once and kept outside the checkout. */
export async function generated(name: string, make: (path: string) => unknown): Promise<string> {
  const folder = process.env.PHYSIOLENS_BENCH_FILES ?? 'build/bench';
  const [path, unfinished] = [join(folder, name), join(folder, `unfinished-${name}`)];
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    rmSync(unfinished, { recursive: true, force: true });
    await make(unfinished);
    renameSync(unfinished, path);
  }
  return path;
}
