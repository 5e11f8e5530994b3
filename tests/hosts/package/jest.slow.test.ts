import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeWithHosts, HOSTS, NODES, runNode } from '../../support/hosts.js';
import { install } from '../../support/packed.js';
import { writeFolder } from '../../support/recordings.js';
import { CLIP } from './everything.js';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const subpaths = Object.keys(exports).flatMap((path) => (exports[path].types ? `physiolens${path.slice(1)}` : []));

const MEASURING = `test('measures', async () => {
  const { crt, neon } = await import('physiolens');
  const times = Float64Array.from({ length: 300 }, (_, i) => i / 30);
  expect((await crt.fit(times, times.map((time) => Math.exp(-time / 2)))).pCRT).toBeCloseTo(2, 6);
  expect((await crt.fromVideo(${JSON.stringify(CLIP)}, { roi: [64, 44, 32, 32] })).pCRT).toBeCloseTo(1.6, 1);
  expect((await neon.openTable(Buffer.from('a,b\\n1,2\\n'))).toRows()).toEqual([{ a: 1, b: 2 }]);
  await expect(neon.open('absent')).rejects.toMatchObject({ code: 'NOT_FOUND' });
}, 100000);`;

const IMPORTING = `test('imports', async () => {
  expect(navigator.userAgent).toMatch('jsdom');
  for (const subpath of ${JSON.stringify(subpaths)}) await import(subpath);
  (await import('physiolens/ui')).defineElements();
  const viewer = document.body.appendChild(document.createElement('physiolens-recording'));
  expect(viewer.shadowRoot.textContent).toMatch('Open a folder');
  expect(document.createElement('physiolens-crt').shadowRoot.textContent).toMatch('Use a camera');
}, 100000);`;

describeWithHosts('Jest, as the manual sets it up,', () => {
  test.each([
    ['measures in its Node environment', 'node', MEASURING],
    ['imports every subpath and makes the elements under jsdom', join(HOSTS, 'jest-environment-jsdom'), IMPORTING],
  ])('%s', { timeout: 300_000 }, (_, testEnvironment, source) => {
    const folder = install(writeFolder({ 'package.json': '{}', 'a.test.js': source }));
    writeFileSync(join(folder, 'jest.config.json'), JSON.stringify({ testEnvironment, transform: {}, cache: false }));
    const { stderr } = runNode(NODES[26], folder, '--experimental-vm-modules', join(HOSTS, 'jest/bin/jest.js'));
    expect(stderr).toMatch(/Tests: +1 passed/);
    expect(stderr).not.toMatch(/console\.error/);
  });
});
