import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import * as eye from '../../ts/eye/index.js';
import * as neon from '../../ts/neon/index.js';
import { physiolens } from '../support/cli.js';
import { eyeRecording } from '../support/eye-recording.js';
import { below, writeFolder } from '../support/recordings.js';

const page = readFileSync(new URL('../../docs/eye-measures.md', import.meta.url), 'utf8');
const blocks = (language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(([, code]) => code).join('');

test("the manual's examples run as written", async () => {
  const before = process.cwd();
  process.chdir(
    writeFolder({ ...below('recordings/2025-05-07', eyeRecording()), 'areas.csv': 'name,x,y,radius\na,800,800,99\n' }),
  );
  onTestFinished(() => process.chdir(before));
  const code = blocks('js').replace("import { eye, neon } from 'physiolens';", '');
  const run = new Function(
    'eye',
    'neon',
    'console',
    `return (async () => {${code}; return { reflexes, perTrial };})()`,
  );
  const { reflexes, perTrial } = await run(eye, neon, { log() {} });
  expect([reflexes.texts('status'), perTrial.length]).toEqual([['complete'], 2]);
  for (const line of blocks('sh').trim().split('\n')) {
    const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
    expect((await physiolens(...words.slice(1))).status, line).toBe(0);
  }
});
