// Opens all that can be closed, closes nothing, and then has it collected.
import { readdirSync } from 'node:fs';
import process from 'node:process';
import { setTimeout } from 'node:timers/promises';
import { getHeapSnapshot } from 'node:v8';
import { neon, video } from 'physiolens';
import { startWorker } from 'physiolens/worker';

const openFiles = () => readdirSync('/dev/fd').length;

async function forget() {
  const clip = await video.open('clip.mp4');
  const frame = (await clip.frames().next()).value;
  const scene = await (await neon.open('recording')).sceneVideo();
  const writer = await video.VideoWriter.toFile('out/unfinished.mp4', { codec: 'mpeg4' });
  await writer.add(frame);
  const count = openFiles();
  await Promise.all([clip.frame(1), scene.frame(1), writer.add(frame, 1)]);
  return count;
}

// An idle worker lets the program end, with a file open in it.
const worker = await startWorker();
await worker.video.open('clip.mp4');

const before = openFiles();
const whileOpen = await forget();
for (let round = 0; round < 10 && (openFiles() > before || readdirSync('out').length > 0); round++) {
  // This collects all that it can, where gc() may leave something for later.
  getHeapSnapshot().destroy();
  await setTimeout(200);
}
const left = { opened: whileOpen - before, stillOpen: openFiles() - before, written: readdirSync('out') };
process.stdout.write(JSON.stringify(left));
