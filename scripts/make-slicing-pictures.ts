// Makes the pictures of docs/slicing.md and docs/overlays.md, from rendered data.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { calibration, neon, overlay, plot, surface, video } from '../ts/index.js';
import { renderMarkerScene } from './render-marker-scene.js';
import { METERS_PER_UNIT, renderScreenRecording } from './render-screen-recording.js';

const pathOf = (name: string): string => `docs/images/${name}`;
const overwrite = true;

/** Waves in a flume, seen from the side. */
function* waves(): Generator<video.TimedPicture> {
  const [width, height] = [240, 160];
  for (let index = 0; index < 480; index++) {
    const [time, data] = [index / 30, new Uint8Array(3 * width * height)];
    for (let x = 0; x < width; x++) {
      const level = 75 + 18 * Math.sin(x / 22 - 4 * time) + 14 * Math.sin(x / 27 - 3.3 * time);
      for (let y = 0; y < height; y++) {
        const wet = Math.min(Math.max(y - level, 0), 1);
        data.set([228 - wet * (120 + y / 2), 232 - wet * (40 + y / 2), 236 - wet * (y / 2)], 3 * (y * width + x));
      }
    }
    yield { format: 'RGB', width, height, data, time };
  }
}

const flume = await video.open((await video.encode(waves(), { quality: 95 })).blob);
await plot.save(await plot.frame(await flume.frame(40), { roi: [118, 0, 5, 160], width: 460 }), pathOf('frame.png'), {
  overwrite,
});
for await (const stack of flume.slice({ x: 120 }).timestacks('x', { workers: 0 }))
  await (await stack.transpose()).save(pathOf('timestack.png'), { overwrite });
await flume.close();

const positions = [
  [0.1, 0.6],
  [1, 0.6],
  [1, 0.1],
  [0.1, 0.1],
] as const;
const scene = renderMarkerScene({
  ...{ width: 560, height: 400, markers: positions, side: 0.11 },
  toWorld(u, v) {
    const x = (u - 70) / (540 - 0.3 * (u - 280) - 60);
    return [x, 0.33 - ((v - 200) * (1 + 0.3 * x)) / 480];
  },
  backdrop: (x, y) =>
    Math.hypot(x - 0.68, y - 0.47) < 0.03
      ? [215, 40, 30]
      : y < 0.3 + 0.04 * Math.sin(14 * x)
        ? [60, 120, 160]
        : [120, 128, 135],
});
const system = await calibration.fromPositions(scene, positions);
await plot.save(await plot.coordinateSystem(scene, system, { width: 656 }), pathOf('coordinates.png'), { overwrite });

const folder = mkdtempSync(join(tmpdir(), 'physiolens-'));
await renderScreenRecording(folder, 48);
const recording = await neon.open(folder);
const [clip, gaze] = [await recording.sceneVideo(), await recording.gaze()];
const markers = await surface.detectMarkers(clip, { workers: 0 });
const pose = await surface.estimateCameraPose(markers, join(folder, 'layout.csv'), {
  metersPerUnit: METERS_PER_UNIT,
  origin: [480, 270],
});
const [detections, ring] = [overlay.detections(clip, markers, { textSize: 16 }), overlay.gaze(clip, gaze)];
const pictures = {
  gaze: [ring],
  scanpath: [
    overlay.scanpath(clip, await surface.estimateScanpath(clip, gaze, { workers: 0 }), {
      circleRadius: 7,
      textSize: 14,
    }),
  ],
  detections: [detections],
  pose: [detections, overlay.cameraPose(clip, pose, { corner: 'bottom left', graphSize: [170, 190] })],
  undistorted: [detections, ring],
};
for (const [name, overlays] of Object.entries(pictures)) {
  const frame = await overlay.frame(clip, 43, overlays, { undistort: name === 'undistorted' && { alpha: 1 } });
  await frame.save(pathOf(`overlay-${name}.jpg`), { overwrite, quality: 75 });
}
await recording.close();
rmSync(folder, { recursive: true });
