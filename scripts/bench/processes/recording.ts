// Loads one stream of a recording: recording.js FOLDER STREAM [interpolate].
import { medianMs, peakMemory } from '../own-usage.js';

const PACKAGE = 'physiolens';
const { neon } = (await import(PACKAGE)) as typeof import('../../../ts/index.js');
const [folder, name, step] = process.argv.slice(2) as [string, 'gaze' | 'imu' | 'eyeStates', string?];

const runtimeBytes = process.memoryUsage.rss();
const start = performance.now();
const stream = await (await neon.open(folder))[name]();
const loadMs = performance.now() - start;
const peakBytes = peakMemory() - runtimeBytes;

const timed = async (work: () => unknown): Promise<number | undefined> =>
  step === 'interpolate' ? medianMs(3, work) : undefined;

const interpolateMs = await timed(() => stream.interpolate());
const memory = peakMemory();
const copyMs = await timed(() => stream.columns.map((column) => stream.column(column).slice()));
const columnBytes = 8 * stream.length * stream.columns.length;
console.log(JSON.stringify({ rows: stream.length, loadMs, peakBytes, columnBytes, interpolateMs, memory, copyMs }));
