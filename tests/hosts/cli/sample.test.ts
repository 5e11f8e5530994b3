import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as sample from '../../../ts/subpaths/sample.js';
import { physiolens } from '../../support/cli.js';
import { expectError } from '../../support/errors.js';
import { scratchFolder } from '../../support/scratch.js';

test('a sample is written as the library gives it, and what is in its way is kept', async () => {
  const out = join(scratchFolder(), 'new', 'wall.jpg');
  const { stdout } = await physiolens('sample', 'marker-photo', '--out', out, '--json');
  expect(JSON.parse(stdout)).toMatchObject({ files: [out] });
  expect(readFileSync(out)).toEqual(Buffer.from(await sample.markerPhoto()));

  writeFileSync(out, 'mine');
  expect(await physiolens('sample', 'marker-photo', '--out', out)).toMatchObject({ status: 1 });
  expect(readFileSync(out, 'utf8')).toBe('mine');
  expect(await physiolens('sample', 'marker-photo', '--out', out, '--overwrite')).toMatchObject({ status: 0 });
  expect(readFileSync(out, 'utf8')).not.toBe('mine');
});

test.each([
  [[], /Name one sample: refill, recording, marker-photo/],
  [['constructor'], /Name one sample/],
  [['refill'], /--out must end in \.mp4/],
])('sample %j is refused, and writes nothing', async (words, message) => {
  const folder = scratchFolder();
  const { status, stderr } = await physiolens('sample', ...words, '--out', join(folder, 'a.avi'));
  expect([status, stderr, readdirSync(folder)]).toEqual([2, expect.stringMatching(message), []]);
});

test.each(['refillVideo', 'recording'])('sample.%s reports progress, and can be cancelled', async (name) => {
  const controller = new AbortController();
  const onProgress = ({ done, total }) => done > 0 && total > 100 && controller.abort();
  await expectError(sample[name]({ signal: controller.signal, onProgress }), 'CANCELLED', /./);
});
