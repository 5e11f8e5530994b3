// Loads one stream of a recording: recording.js FOLDER STREAM [interpolate].
const PACKAGE = 'physiolens';
const { neon } = (await import(PACKAGE)) as typeof import('../../../ts/index.js');
const [folder, name, step] = process.argv.slice(2) as [string, 'gaze' | 'imu' | 'eyeStates', string?];

const runtimeBytes = process.memoryUsage.rss();
const start = performance.now();
const stream = await (await neon.open(folder))[name]();
const loadMs = performance.now() - start;
const peakBytes = 1024 * process.resourceUsage().maxRSS - runtimeBytes;

function medianMs(work: () => unknown): number | undefined {
  if (step !== 'interpolate') return undefined;
  const times = Array.from({ length: 3 }, () => {
    globalThis.gc?.();
    const before = performance.now();
    work();
    return performance.now() - before;
  });
  return times.sort((a, b) => a - b)[1];
}

const interpolateMs = medianMs(() => stream.interpolate());
const memory = 1024 * process.resourceUsage().maxRSS;
const copyMs = medianMs(() => stream.columns.map((column) => stream.column(column).slice()));
const columnBytes = 8 * stream.length * stream.columns.length;
console.log(JSON.stringify({ rows: stream.length, loadMs, peakBytes, columnBytes, interpolateMs, memory, copyMs }));
