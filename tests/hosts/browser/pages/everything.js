import { crt, plot, surface, video } from 'physiolens';
import { defineElements } from 'physiolens/ui';
import { startWorker } from 'physiolens/worker';

// Reaches all three modules, both kinds of worker, and the dependencies that are loaded on demand.
async function useEverything(file) {
  const clip = await video.open(file);
  const result = await crt.fromVideo(clip, { roi: [64, 44, 32, 32] });
  const worker = await startWorker();
  defineElements();
  // The pool reads on the calling thread where it gets no worker.
  clip.visit = () => {
    throw new Error('The pool has no worker.');
  };
  return {
    decoder: clip.decoder,
    pCRT: result.pCRT,
    inWorker: (await worker.crt.fromVideo(file, { roi: [64, 44, 32, 32] })).pCRT,
    framesSearched: (await surface.detectMarkers(clip, { workers: 1, step: 60 })).metadata.framesRead,
    plot: (await plot.crtFit(result)).slice(0, 4),
    element: Boolean(globalThis.document.createElement('physiolens-crt').shadowRoot),
  };
}

globalThis.useEverything = useEverything;
