// PATH COLUMN [TIME]  makes a timestack, and reports the most memory that it took beside the timestack itself
import type { Selector } from '../../../ts/subpaths/video.js';
import { peakMemory } from '../own-usage.js';

const [path, column, time = ':'] = process.argv.slice(2);
const { video } = await import('physiolens');
const clip = await video.open(path);
for await (const { height, planes } of clip.slice({ time: time as Selector, x: Number(column) }).timestacks('x')) {
  const [{ data }] = planes;
  const memory = peakMemory() - data.length;
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum += data[i];
  console.log(JSON.stringify({ lines: height, mean: sum / data.length, memory, ms: performance.now() }));
}
await clip.close();
