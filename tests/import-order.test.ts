import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Linter } from 'eslint';
import { expect, it } from 'vitest';
import { importOrder } from '../scripts/import-order.js';
import { scratchFolder } from './support/scratch.js';

/** Lints a tree in which each file imports those listed, and returns the complaints. */
function complaintsAbout(imports) {
  const root = scratchFolder();
  const sources = Object.entries(imports).map(([file, specifiers]) => ({
    path: join(root, file),
    text: specifiers.map((specifier) => `import '${specifier}';`).join('\n'),
  }));
  for (const { path, text } of sources) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  const config = {
    files: ['**/*.ts'],
    plugins: { layout: { rules: { order: importOrder(root) } } },
    rules: { 'layout/order': 'error' },
  };
  const linter = new Linter({ cwd: root });
  return sources.flatMap(({ path, text }) => linter.verify(text, config, path).map(({ message }) => message));
}

it('passes imports that run one way', () => {
  const tree = {
    'crt/fit/a.ts': ['../trace/b.js', '../../runtime/c.js', 'fflate'],
    'crt/trace/b.ts': ['../../runtime/c.js'],
    'runtime/c.ts': [],
  };
  expect(complaintsAbout(tree)).toEqual([]);
});

it.each([
  [
    'a ring of files',
    { 'crt/a.ts': ['./b.js'], 'crt/b.ts': ['./c.js'], 'crt/c.ts': ['./a.js'] },
    'crt/a.ts → crt/b.ts → crt/c.ts → crt/a.ts',
  ],
  [
    'two deep folders that import each other through different files',
    { 'media/video/pool/a.ts': ['../read/b.js'], 'media/video/read/c.ts': ['../pool/d.js'] },
    'media/video/pool/ → media/video/read/ → media/video/pool/',
  ],
  [
    "a subfolder and its folder's own files",
    { 'crt/a.ts': ['./fit/b.js'], 'crt/fit/b.ts': ['../c.js'] },
    'crt/* → crt/fit/ → crt/*',
  ],
  [
    'a cycle through #platform',
    { 'runtime/wasm/a.ts': ['#platform'], 'runtime/platform/node.ts': ['../wasm/b.js'] },
    'runtime/wasm/ → runtime/platform/ → runtime/wasm/',
  ],
  ['an import from a room above', { 'io/a.ts': ['../table/b.js'] }, 'only from the rooms below'],
  ['an import from the other subject', { 'crt/a.ts': ['../tracking/b.js'] }, 'only from the rooms below'],
  ['a new room', { 'helpers/a.ts': [] }, 'none of the rooms'],
])('refuses %s', (_, tree, complaint) => {
  expect(complaintsAbout(tree)[0]).toContain(complaint);
});
