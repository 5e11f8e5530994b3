// Writes the C++ and the TypeScript for everything in descriptions/. tests/runtime/records.test.ts fails until it has.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { generateRecords } from './generate.js';

for (const [path, text] of await generateRecords()) {
  // A header that keeps its date is not compiled again.
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  console.log(`Wrote ${path}`);
}
