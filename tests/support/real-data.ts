import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe } from 'vitest';

const root = resolve(process.env.PHYSIOLENS_DATA ?? '../shared/data');

export const dataPath = (...parts) => join(root, ...parts);

/** A suite that needs the real recordings, which the project may not redistribute. Its body runs only with them. */
export function describeWithData(name, body) {
  if (existsSync(root)) return describe(name, body);
  console.warn(`Skipped "${name}": no real data at ${root}. Set PHYSIOLENS_DATA.`);
  return describe.skip(name, (test) => test('needs the real data'));
}
