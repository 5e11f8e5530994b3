// Runs a page's examples as a reader would: in Node, in a folder that has only the packed and installed package.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { install as installPacked } from './packed.js';

export const codeBlocks = (page, language) =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm'))].map(
    ([, code]) => code,
  );

/** Makes a folder one in which the package is installed, with the example clip. */
export function install(folder) {
  installPacked(folder);
  cpSync('examples/refill.mp4', join(folder, 'examples/refill.mp4'));
  return folder;
}

const IMPORT = /^import (\{.*\}) from ('.*');$/gm;
const CLOSING = /^await \w+\.close\(\);.*$/gm;

/**
 * Blocks as one program, in which each sees the names of those before it, and what one closes stays open for the rest.
 * `given` defines what the page takes for granted. `report` is an expression, evaluated after the last block.
 */
export function program(blocks, { given = '', report = 'null' } = {}) {
  return [given, ...blocks].reduceRight((rest, block) => {
    const code = block.replace(IMPORT, 'const $1 = await import($2);').replace(CLOSING, '');
    return `{\n${code}\n${rest}\n${(block.match(CLOSING) ?? []).join('\n')}\n}`;
  }, `globalThis.reported = ${report};`);
}

function node(folder, label, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: folder,
    encoding: 'utf8',
    timeout: 120_000,
  });
  expect(status, `${label}\n${stderr}`).toBe(0);
  return stdout;
}

/** Runs a page's JavaScript in an installed folder, and returns the value of `report` through JSON. */
export function runScripts(page, folder, options) {
  const blocks = codeBlocks(page, 'js');
  expect(blocks.length).toBeGreaterThan(0);
  writeFileSync(join(folder, 'page.mjs'), `${program(blocks, options)}\nconsole.log(JSON.stringify(reported));`);
  return JSON.parse(node(folder, page, 'page.mjs').trim().split('\n').at(-1));
}

/** Runs each of a page's `physiolens` commands but `app`, which does not end, and returns what each printed. */
export function runCommands(page, folder) {
  const lines = codeBlocks(page, 'sh')
    .flatMap((block) => block.split('\n'))
    .flatMap((line) => /^(?:npx )?physiolens (?!app)([^#]*)/.exec(line)?.[1] ?? []);
  expect(lines.length).toBeGreaterThan(0);
  return lines.map((line) => {
    const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
    return node(folder, line, 'node_modules/.bin/physiolens', ...words);
  });
}
