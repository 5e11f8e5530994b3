import { crt, plot } from 'physiolens';

const result = await crt.fromVideo('examples/refill.mp4', { roi: [64, 44, 32, 32], exclusionMethod: 'best fit' });
await plot.save(await plot.channelMeans(result), 'demo-output/means.png', { overwrite: true });
await plot.save(await plot.crtFit(result), 'demo-output/fit.png', { overwrite: true });

console.log(`examples/refill.mp4 was rendered with a time constant of 1.60 s. Measured: ${result.pCRT.toFixed(2)} s.`);
console.log('The plots are demo-output/means.png and demo-output/fit.png.');
