// Makes the pictures of the sample recording in docs/surfaces.md and docs/overlays.md.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { neon, overlay, plot, sample, surface, video } from '../ts/index.js';

const saving = { overwrite: true, quality: 80 };
const home = mkdtempSync(join(tmpdir(), 'physiolens-'));
const folder = join(home, 'demo');
await (await sample.recording()).save(folder);
const picture = join(folder, 'screen.png');

const recording = await neon.open(folder);
const scene = await recording.sceneVideo();
const { homographies, layout, fixations } = await surface.mapRecording(recording, { picture }, { workers: 0 });
const overlays = [overlay.surface(scene, homographies, layout), overlay.gaze(scene, await recording.gaze())];
await (await overlay.frame(scene, 40, overlays)).save('docs/images/overlay-surface.jpg', saving);
if (fixations) {
  const aois = [{ name: 'blue', x: 520, y: 260, width: 200, height: 200 }];
  const svg = await plot.surfaceScanpath(fixations, layout, { background: picture, aois, width: 720 });
  await (await video.Frame.read(await plot.toPng(svg))).save('docs/images/surface-scanpath.jpg', saving);
}
await recording.close();
rmSync(home, { recursive: true });
