// VIDEO PICTURE  locates a picture through Neon's lens on one thread, from opening the video to the table

import { neonCamera } from '../../neon-camera.js';

const { surface, video } = await import('physiolens');
const [path, picture] = process.argv.slice(2);
// As in the baseline, the clock starts after the imports.
const start = process.cpuUsage();
const clip = await video.open(path);
const located = await surface.locatePicture(clip, picture, { camera: neonCamera(1), workers: 0 });
await clip.close();
const { user, system } = process.cpuUsage(start);
console.log(JSON.stringify({ ms: (user + system) / 1000, frames: clip.frameCount, located: located.length }));
