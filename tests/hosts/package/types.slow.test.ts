import { cpSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { runNode } from '../../support/hosts.js';
import { install } from '../../support/packed.js';
import { writeFolder } from '../../support/recordings.js';
import { PROGRAMS } from './everything.js';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const subpaths = Object.keys(exports).filter((path) => exports[path].types);

const STRICT = {
  strict: true,
  skipLibCheck: false,
  target: 'es2022',
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  types: [],
  noEmit: true,
};

test.each([
  ['nodenext', 'nodenext'],
  ['esnext', 'bundler'],
])(
  'the types of every subpath pass strict TypeScript with %s modules',
  { timeout: 300_000 },
  (module, moduleResolution) => {
    const folder = install(
      writeFolder({
        'package.json': '{ "type": "module" }',
        'tsconfig.json': JSON.stringify({ compilerOptions: { ...STRICT, module, moduleResolution } }),
        'subpaths.ts': subpaths
          .map((path, i) => `export * as subpath${i} from 'physiolens${path.slice(1)}';`)
          .join('\n'),
      }),
    );
    cpSync(join(PROGRAMS, 'typed.ts'), join(folder, 'typed.ts'));
    expect(runNode(process.execPath, folder, resolve('node_modules/typescript/bin/tsc')).stdout).toBe('');
  },
);
