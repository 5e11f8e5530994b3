import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';

test.each(['SIGKILL', 'SIGINT'])('a batch that gets %s keeps its finished results, and resumes', async (signal) => {
  const [videos, out] = ['videos', 'out'].map((name) => join(scratchFolder(), name));
  mkdirSync(videos);
  for (let i = 1; i <= 8; i++) copyFileSync('examples/refill.mp4', join(videos, `${i}.mp4`));
  const words = ['dist/node/cli/main.js', 'crt', videos, '--roi', 'all', '--plots', 'none', '--out', out];
  const archives = () => readdirSync(out).filter((name) => name.endsWith('.npz'));
  const writtenAt = (names) => names.map((name) => statSync(join(out, name), { bigint: true }).mtimeNs);

  const batch = spawn(process.execPath, words, { stdio: ['ignore', 'pipe', 'ignore'] });
  await once(batch.stdout, 'data');
  batch.kill(signal);
  await once(batch, 'close');
  const [finished, times] = [archives(), writtenAt(archives())];
  expect(finished).toContain('1.npz');
  expect(finished.length).toBeLessThan(8);
  if (signal === 'SIGINT') expect(readdirSync(out)).toEqual(finished);

  expect(spawnSync(process.execPath, words).status).toBe(0);
  expect(writtenAt(finished)).toEqual(times);
  expect(readFileSync(join(out, 'summary.csv'), 'utf8').match(/,ok,/g)).toHaveLength(8);
});
