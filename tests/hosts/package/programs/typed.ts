import { crt, neon, video, type Source } from 'physiolens';
import { gazeOverVideo } from 'physiolens/ui';
import { startWorker } from 'physiolens/worker';

export async function typed(element: HTMLVideoElement): Promise<number> {
  const source: Source = { url: 'clip.mp4', headers: { Authorization: 'Bearer token' }, fetch };
  await using clip = await video.open(source);
  await using worker = await startWorker();
  const drawn = await gazeOverVideo(element, await neon.open(source), { onFrame: ({ timestamp }) => timestamp + 1n });

  document
    .createElement('physiolens-crt')
    .addEventListener('physiolens-result', ({ detail }) => detail?.pCRT.toFixed(1));
  document.addEventListener('physiolens-error', ({ detail }) => detail.message);
  document.querySelector('physiolens-recording')?.addEventListener('physiolens-frame', ({ detail }) => {
    // @ts-expect-error A timestamp is a bigint.
    const wrong: number = detail.timestamp;
    return wrong + detail.index;
  });
  const { pCRT } = await crt.fromVideo(clip, { roi: 'all' });
  return pCRT + drawn.frameCount + (await worker.crt.fit([], [])).pCRT;
}
