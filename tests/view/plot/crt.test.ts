import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crt, plot } from '../../../ts/index.js';
import { expectError } from '../../support/errors.js';
import { refill } from '../../support/refill.js';
import { scratchFolder } from '../../support/scratch.js';

const { times, values } = refill();
const result = await crt.fit(times, { r: values.map((v) => v + 9), g: values, b: values }, { criticalTime: 4 });

test('the plots show the channels, the samples, the fits and the result', async () => {
  const means = await plot.channelMeans(result);
  for (const label of ['Red', 'Green', 'Blue', 'Fitted window']) expect(means).toContain(`>${label}<`);
  expect(await plot.channelMeans(await crt.fit(times, values))).not.toContain('Red');

  const fit = await plot.crtFit(result);
  expect(fit.match(/<circle/g)).toHaveLength(result.window.times.length + 1);
  for (const label of ['pCRT = 1.50 s (95% interval', 'Exponential', 'Polynomial', 'Critical time, 4.00 s'])
    expect(fit).toContain(label);
  expect(means + fit).not.toMatch(/NaN|undefined/);
});

test('a title stays text, and is drawn in the PNG', async () => {
  const svg = await plot.crtFit(result, { title: '<script>"&\u00a0\u0007</script>' });
  expect(svg).not.toContain('<script');
  // The renderer takes only well-formed XML.
  expect(Buffer.from(await plot.toPng(svg)).equals(await plot.toPng(await plot.crtFit(result, { title: '' })))).toBe(
    false,
  );
});

test('the ending chooses the format', async () => {
  const [folder, svg] = [scratchFolder(), await plot.channelMeans(result, { width: 400, height: 300 })];
  await plot.save(svg, join(folder, 'a.svg'));
  await plot.save(svg, join(folder, 'a.PNG'), { scale: 2 });
  const png = readFileSync(join(folder, 'a.PNG'));
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(['PNG', 800, 600]);
  expect(readFileSync(join(folder, 'a.svg'), 'utf8')).toBe(svg);
  await expectError(plot.save(svg, join(folder, 'a.pdf')), 'INVALID_INPUT', /must end in .svg or .png/);
  await expectError(plot.crtFit(crt.fit(times, values)), 'INVALID_INPUT', /await missing/);
});
