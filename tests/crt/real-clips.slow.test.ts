import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { crt } from '../../ts/index.js';
import { expectError } from '../support/errors.js';
import { dataPath, describeWithData } from '../support/real-data.js';

describeWithData('real clips', () => {
  // The boxes and times are model-labelled, to about 0.2 s.
  const labels = readFileSync(dataPath('crt/phone-clips/presses.csv'), 'utf8').trim().split('\n').slice(1);

  test.each(labels.map((line) => line.split(',')))('%s has one press, at the fingertip', async (name, ...cells) => {
    const [x, y, width, height, release] = cells.map(Number);
    const presses = await crt.pressesFromVideo(dataPath('crt/phone-clips', name), { roi: 'auto', method: 'stable' });
    expect(presses).toHaveLength(1);
    const [{ releaseTime, result, rejection }] = presses;
    const { roi } = result ?? rejection;
    const offset = [(roi[0] + roi[2] / 2 - x - width / 2) / width, (roi[1] + roi[3] / 2 - y - height / 2) / height];
    expect(Math.hypot(...offset)).toBeLessThan(0.75);
    expect(Math.abs(releaseTime - release)).toBeLessThan(0.5);
    // All five are poor measurements.
    if (result) expect(result.warnings).not.toEqual([]);
  });

  test.each(['neon/native-2.5-video/Neon Scene Camera v1 ps1.mp4', 'neon/rendered-screen/scene.mp4'])(
    '%s has none',
    async (path) => {
      await expectError(crt.fromVideo(dataPath(path), { roi: 'auto' }), 'FIT_REJECTED', /No press was found/);
    },
  );
});
