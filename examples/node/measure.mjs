// node measure.mjs ../refill.mp4 64,44,32,32
import { argv, stdout } from 'node:process';
import { startWorker } from 'physiolens/worker';

// The worker keeps this thread free, as a server needs. A script can import { crt } from 'physiolens' instead.
const { crt } = await startWorker();
const roi = argv[3]?.split(',').map(Number) ?? 'auto';
const { pCRT, interval, warnings } = await crt.fromVideo(argv[2], { roi, method: 'stable' });

stdout.write(`pCRT ${pCRT.toFixed(1)} s, 95% interval ${interval.map((end) => end.toFixed(2)).join(' to ')} s\n`);
for (const { message } of warnings) stdout.write(`${message}\n`);
