// PATH COLUMN  makes a timestack on one thread, and reports the memory in use after a tenth of the frames and at their end
import { heldMemory } from '../own-usage.js';

const [path, column] = process.argv.slice(2);
const { video } = await import('physiolens');
const clip = await video.open(path);
const report: Partial<Record<string, number>> = {};
const onProgress = ({ done, total = 0 }: { done: number; total?: number }): void => {
  if (done >= total / 10) report.early ??= heldMemory();
  if (done === total) report.late = heldMemory();
};
await clip.slice({ x: Number(column) }).read({ workers: 0, onProgress });
await clip.close();
console.log(JSON.stringify(report));
