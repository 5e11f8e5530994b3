import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from './support/scratch.js';

/** Runs the part of .ci/run that looks for the recordings, in a project that has these files beside it. */
function decide(files, data) {
  const root = scratchFolder();
  for (const file of ['project/tests/real.test.ts', ...files]) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), 'describeWith' + 'Data');
  }
  return spawnSync('bash', ['-euc', '. "$0"; report_real_data', resolve('scripts/real-data.sh')], {
    cwd: join(root, 'project'),
    env: { PATH: process.env.PATH, ...(data && { PHYSIOLENS_DATA: join(root, data) }) },
    encoding: 'utf8',
  });
}

describe.skipIf(process.platform === 'win32')('.ci/run and the real recordings', () => {
  it('goes on without them where there is no sign of them, and names what it skipped', () => {
    const { status, stdout } = decide([]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/skipped, in:\n {2}tests\/real\.test\.ts/);
  });

  it.each([
    ['beside the project', ['shared/data/a'], undefined],
    ['where PHYSIOLENS_DATA says', ['elsewhere/a'], 'elsewhere'],
  ])('skips nothing with them %s', (_, files, data) => {
    expect(decide(files, data)).toMatchObject({ status: 0, stdout: '' });
  });

  it.each([
    ['../shared has no data', ['shared/README.md'], undefined],
    ['PHYSIOLENS_DATA names nothing', ['shared/data/a'], 'elsewhere'],
  ])('fails where %s', (_, files, data) => {
    expect(decide(files, data)).toMatchObject({ status: 1, stderr: expect.stringContaining('no real recordings') });
  });
});
