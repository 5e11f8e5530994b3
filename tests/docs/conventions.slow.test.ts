import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { install, runScripts } from '../support/manual.js';
import { scratchFolder } from '../support/scratch.js';

function folderWithClip() {
  const folder = install(scratchFolder());
  cpSync('examples/refill.mp4', join(folder, 'forearm.mp4'));
  return folder;
}

test('a module can be supplied as the conventions show', () => {
  const report = `(await (await import('physiolens')).crt.fitExponential([0, 1, 2, 3, 4], [16, 8, 4, 2, 1])).parameters[1]`;
  expect(runScripts('docs/conventions.md', folderWithClip(), { report })).toBeCloseTo(-Math.LN2, 6);
});
