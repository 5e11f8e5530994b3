// Writes examples/refill.mp4. Needs ffmpeg with x264.
import { encodeScene } from './render-refill.js';

const scene = { width: 160, height: 120, seconds: 12, release: 2, tau: 1.6 };
await encodeScene(scene, 'examples/refill.mp4', 'format=yuv420p,noise=alls=3:allf=t', '-crf', '17', '-g', '60');
