// Makes the pictures of a poster in docs/surfaces.md and docs/overlays.md, from rendered data.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { neon, overlay, plot, surface, video } from '../ts/index.js';
import { neonCamera } from './neon-camera.js';
import { clutter, drawPoster, lookingAround, POSTER, renderWallRecording } from './render-wall.js';

const saving = { overwrite: true, quality: 75 };
const folder = mkdtempSync(join(tmpdir(), 'physiolens-'));
const picture = await drawPoster(clutter(1, [0, 0, POSTER.width, POSTER.height], 90));
await renderWallRecording(folder, {
  camera: neonCamera(0.4),
  frameCount: 60,
  poster: () => picture,
  head: lookingAround(30),
});

const recording = await neon.open(folder);
const scene = await recording.sceneVideo();
const { homographies, layout, fixations } = await surface.mapRecording(recording, { picture }, { workers: 0 });
const overlays = [overlay.surface(scene, homographies, layout), overlay.gaze(scene, await recording.gaze())];
await (await overlay.frame(scene, 40, overlays)).save('docs/images/overlay-surface.jpg', saving);
if (fixations) {
  const aois = [{ name: 'left panel', x: 40, y: 40, width: 420, height: 720 }];
  const svg = await plot.surfaceScanpath(fixations, layout, { background: picture, aois, width: 720 });
  await (await video.Frame.read(await plot.toPng(svg))).save('docs/images/surface-scanpath.jpg', saving);
}
await recording.close();
rmSync(folder, { recursive: true });
