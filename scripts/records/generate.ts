import { readdirSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { cppSide } from './cpp.js';
import type { Named } from './shapes.js';
import { typeScriptSide } from './typescript.js';

export const GENERATED_FOLDERS = ['bindings/records', 'ts/runtime/wasm/records'];

/** Both sides of every file in descriptions/: each path from the project's folder, with its text. */
export async function generateRecords(): Promise<Map<string, string>> {
  const sets = readdirSync('scripts/records/descriptions').map((file) => file.replace(/\.ts$/, ''));
  const homes = new Map<Named, { set: string; name: string }>();
  for (const set of sets) {
    const described = (await import(`./descriptions/${set}.ts`)) as Record<string, Named>;
    for (const name of Object.keys(described).sort()) homes.set(described[name], { set, name });
  }

  const files = new Map<string, string>();
  const style = { ...(await resolveConfig('package.json')), parser: 'typescript' };
  for (const set of sets) {
    const notice = `// Generated from scripts/records/descriptions/${set}.ts by "npm run records". Do not edit.\n`;
    files.set(`${GENERATED_FOLDERS[0]}/${set}.h`, notice + cppSide(homes, set));
    files.set(`${GENERATED_FOLDERS[1]}/${set}.ts`, await format(notice + typeScriptSide(homes, set), style));
  }
  return files;
}
