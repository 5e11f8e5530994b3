import { crt, plot, surface, video } from 'physiolens';
import { startWorker } from 'physiolens/worker';

/** Reaches all that lies outside the package's scripts: its modules, both kinds of worker, and what PNG plots need. */
export async function useEverything(clipPath, plotPath) {
  const times = Array.from({ length: 300 }, (_, i) => i / 30);
  const levels = times.map((time) => Math.exp(-time / 2));
  const result = await crt.fit(times, levels);
  await plot.save(await plot.crtFit(result), plotPath, { overwrite: true });

  const clip = await video.open(clipPath);
  // The pool reads on the calling thread where it gets no worker.
  clip.visit = () => {
    throw new Error('The pool has no worker.');
  };
  const markers = await surface.detectMarkers(clip, { workers: 1, step: 120 });
  await clip.close();

  const worker = await startWorker();
  const inWorker = await worker.crt.fromVideo(clipPath, { roi: [64, 44, 32, 32], workers: 1 });
  await worker.close();
  return { fitted: result.pCRT, framesSearched: markers.metadata.framesRead, measured: inWorker.pCRT };
}
