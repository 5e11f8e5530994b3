import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { GENERATED_FOLDERS, generateRecords } from '../../scripts/records/generate.js';

it('has both sides of every record as they are described (if not, run "npm run records")', async () => {
  const paths = GENERATED_FOLDERS.flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
  const committed = Object.fromEntries(paths.map((path) => [path, readFileSync(path, 'utf8')]));
  expect(committed).toEqual(Object.fromEntries(await generateRecords()));
});

/** Each `pl_` function that the files under a folder declare, with its number of parameters. */
function declaredIn(folder, ending, pattern) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .flatMap((name) => [...readFileSync(`${folder}/${name}`, 'utf8').matchAll(pattern)])
    .map(([, name, parameters]) => `${name}/${parameters.split(',').filter((text) => text.trim()).length}`);
}

it('calls each function of the modules with as many arguments as it takes', () => {
  const exported = declaredIn('bindings', '.cpp', /PL_EXPORT\((pl_\w+)\)\(([^)]*)\)/g);
  const called = declaredIn('ts', '.ts', /(?<![.\w])(pl_\w+)\(([^)]*)\):/g);
  expect(called).toContain('pl_pcrt/4');
  expect(called.filter((signature) => !exported.includes(signature))).toEqual([]);
});
