// node measure.mjs ../refill.mp4
import { argv, stdout } from 'node:process';
import { startWorker } from 'physiolens/worker';

// The worker keeps this thread free, as a server needs. A script can import { crt } from 'physiolens' instead.
const { crt } = await startWorker();
const { pCRT, interval, warnings } = await crt.fromVideo(argv[2], { roi: 'auto' });

stdout.write(`pCRT ${pCRT.toFixed(1)} s, 95% interval ${interval.map((end) => end.toFixed(2)).join(' to ')} s\n`);
for (const { message } of warnings) stdout.write(`${message}\n`);
