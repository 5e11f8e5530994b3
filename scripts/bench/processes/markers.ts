// PATH OPTIONS  detects 36h11 tags in a video, from opening it to the table, workers' start included

import { crc32 } from '../../../ts/io/crc32.js';
import type { MarkerOptions } from '../../../ts/subpaths/surface.js';
import { peakMemory } from '../own-usage.js';

const { surface, video } = await import('physiolens');
const [path, options] = process.argv.slice(2);
// As in the baseline, the clocks start after the imports.
const [start, cpuStart] = [performance.now(), process.cpuUsage()];
const clip = await video.open(path);
const markers = await surface.detectMarkers(clip, JSON.parse(options) as MarkerOptions);
const ms = performance.now() - start;
await clip.close();
const { user, system } = process.cpuUsage(cpuStart);
const checksum = crc32(new TextEncoder().encode(markers.toCsv()));
console.log(
  JSON.stringify({
    ms,
    memory: peakMemory(),
    cpuMs: (user + system) / 1000,
    frames: clip.frameCount,
    markers: markers.length,
    checksum,
  }),
);
