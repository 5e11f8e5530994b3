import { crt, plot, sample } from 'physiolens';

const video = await sample.refillVideo();
const result = await crt.fromVideo(video, { roi: 'auto', method: 'stable' });
const plain = await crt.fromVideo(video, { roi: 'auto', method: 'stable', correct: false });
await plot.save(await plot.crtEvidence(result, { video }), 'demo-output/evidence.png', { overwrite: true });
await plot.save(await plot.channelMeans(result), 'demo-output/means.png', { overwrite: true });
await plot.save(await plot.crtFit(result), 'demo-output/fit.png', { overwrite: true });

console.log('The clip was generated with a time constant of 1.60 s, a shaking camera and a change of exposure.');
console.log(`Measured: ${result.pCRT.toFixed(2)} s. Without the correction it would be ${plain.pCRT.toFixed(2)} s.`);
console.log('Look at demo-output/evidence.png. The plots means.png and fit.png are beside it.');
