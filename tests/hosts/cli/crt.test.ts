import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeArchive } from '../../../ts/crt/files/archive.js';
import { fingerprintOf } from '../../../ts/hosts/cli/crt/outputs.js';
import { crt } from '../../../ts/index.js';
import { physiolens } from '../../support/cli.js';
import { refill } from '../../support/refill.js';
import { scratchFolder } from '../../support/scratch.js';

const [CLIP, ROI] = ['examples/refill.mp4', '64,44,32,32'];
const { times, values } = refill();
const trace = (levels) => `time,G\n${times.map((t, i) => [t, levels[i]]).join('\n')}`;

function study(files) {
  const root = scratchFolder();
  const [folder, out] = [join(root, 'study'), join(root, 'out')];
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return { folder, out, run: (...flags) => physiolens('crt', folder, '--roi', ROI, '--out', out, ...flags) };
}

test('one input with --json prints the result object alone', async () => {
  const flags = [
    '--roi',
    ROI,
    '--channel',
    'b',
    '--from-time',
    '-1',
    '--exclusion-method',
    'best-fit',
    '--exclusion-criteria=inf',
  ];
  const { status, stdout, stderr } = await physiolens('crt', CLIP, ...flags, '--json');
  const options = {
    roi: [64, 44, 32, 32],
    channel: 'b',
    fromTime: -1,
    exclusionMethod: 'best fit',
    exclusionCriteria: Infinity,
  };
  const { pCRT, fits, times } = await crt.fromVideo(CLIP, options);
  expect([status, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toMatchObject({ pCRT, fits, times: [...times] });
});

test('in a folder, a bad file costs only its own row', async () => {
  const { out, run } = study({
    'a.mp4': readFileSync(CLIP),
    'a.csv': trace(values),
    'b.mp4': 'not a video',
    'flat.csv': trace(times.map(() => 1)),
    'old.npz': await crt.toArchive(await crt.fit(times, values)),
    'notes.docx': '',
    '._a.mp4': '',
  });
  const { status, stdout, stderr } = await run('--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout).map((row) => row.status)).toEqual(['ok', 'ok', 'failed', 'rejected', 'ok']);
  expect(stderr).toMatch(/b.mp4 is not a video.*flat.csv: The curve is flat/s);
  const outputs = ['a.csv', 'a.mp4', 'old'].flatMap((stem) =>
    ['npz', 'fit.png', 'means.png', 'evidence.png'].map((end) => `${stem}.${end}`),
  );
  expect(readdirSync(out).sort()).toEqual([...outputs, 'flat.means.png', 'flat.evidence.png', 'summary.csv'].sort());

  const rows = readFileSync(join(out, 'summary.csv'), 'utf8').trim().split('\n');
  expect(rows).toHaveLength(6);
  expect(rows[2]).toContain(`a.mp4,,ok,${(await crt.load(join(out, 'a.mp4.npz'))).pCRT},`);
});

test('running again resumes, and other settings need --overwrite', async () => {
  const { out, run } = study({ 'a.csv': trace(values), 'b.csv': trace(values) });
  const fileId = () => statSync(join(out, 'a.npz'), { bigint: true }).mtimeNs;
  await run('--plots', 'svg');
  const [id, summary] = [fileId(), readFileSync(join(out, 'summary.csv'), 'utf8')];
  for (const name of ['a.fit.svg', 'b.npz', 'b.fit.svg', 'b.means.svg', 'summary.csv']) rmSync(join(out, name));
  expect(await run('--plots', 'svg')).toMatchObject({ status: 0, stderr: '' });
  expect([fileId(), readFileSync(join(out, 'summary.csv'), 'utf8'), readdirSync(out).length]).toEqual([id, summary, 9]);

  expect(await run('--critical-time', '3')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a.npz already exists/),
  });
  expect([fileId(), readFileSync(join(out, 'summary.csv'), 'utf8')]).toEqual([id, summary]);

  // A result that is now rejected must not leave the earlier one behind.
  await run('--exclusion-criteria', '1e-9', '--overwrite', '--plots', 'none');
  expect(readdirSync(out)).toEqual(['summary.csv']);
});

test('a rejected video leaves its trace, which can be fitted again', async () => {
  const { out, run } = study({ 'a.mp4': readFileSync(CLIP) });
  await run('--exclusion-criteria', '1e-9', '--plots', 'none');
  const { pCRT } = await crt.fromVideo(CLIP, { roi: [64, 44, 32, 32] });
  expect(JSON.parse((await physiolens('crt', join(out, 'a.trace.csv'), '--json')).stdout).pCRT).toBe(pCRT);
});

test('an archive is fitted again in its own window, and never replaced', async () => {
  const stored = await crt.fit(times, values, { fromTime: 3, toTime: 9 });
  const { folder } = study({ 'a.npz': await crt.toArchive(stored) });
  const path = join(folder, 'a.npz');
  const { stdout } = await physiolens('crt', path, '--critical-time', '5', '--json');
  expect(JSON.parse(stdout)).toMatchObject({
    fromTime: stored.fromTime,
    toTime: 9,
    criticalTime: expect.closeTo(5, 1),
  });
  expect((await physiolens('crt', path, '--critical-time', '5', '--out', folder, '--overwrite')).stderr).toMatch(
    /is an input/,
  );
  expect(await crt.load(path)).toEqual(stored);
});

test.each([[['--to-time', '9']], [['--each-press']]])(
  'an archive keeps its method and what was wrong with the camera under %j',
  async (flags) => {
    const codes = [
      'EXPOSURE_NOT_LOCKED',
      'WHITE_BALANCE_NOT_LOCKED',
      'FRAMES_DROPPED',
      'CAMERA_LOST',
      'COLOR_TAGS_IGNORED',
    ];
    const lasting = codes.map((code) => ({ code, message: `${code}.` }));
    const warnings = [...lasting, { code: 'OPTION_IGNORED', message: 'Of the old fit.' }];
    const stored = await crt.fromVideo(CLIP, { roi: [64, 44, 32, 32], method: 'stable' });
    const path = join(study({ 'a.npz': await crt.toArchive({ ...stored, warnings }) }).folder, 'a.npz');
    const refit = async (...more) =>
      [JSON.parse((await physiolens('crt', path, ...flags, ...more, '--json')).stdout)].flat()[0];
    expect(await refit()).toMatchObject({ method: 'stable', warnings: lasting });
    expect(await refit('--method', 'pycrt')).toMatchObject({ method: 'pycrt' });
  },
);

test('subfolders keep their place', async () => {
  const { folder, out, run } = study({});
  mkdirSync(join(folder, 'day 1'));
  copyFileSync(CLIP, join(folder, 'day 1', 'a.MP4'));
  expect((await run()).stderr).toMatch(/add --recursive/);
  expect((await run('--recursive', '--plots', 'none')).status).toBe(0);
  expect(readdirSync(join(out, 'day 1'))).toEqual(['a.npz']);
});

test.each([
  [[], 2, /Usage: physiolens <command>/],
  [['ctr'], 2, /Did you mean "crt"/],
  [['crt'], 2, /Give a video/],
  [['crt', CLIP], 2, /needs --roi/],
  [['crt', CLIP, '--roi', '1,2,3'], 2, /--roi must be/],
  [['crt', CLIP, '--roi'], 2, /--roi needs a value/],
  [['crt', CLIP, '--chanel', 'g'], 2, /Did you mean --channel/],
  [['crt', 'a.csv', '--from-time', '1,5'], 2, /one number, with a decimal point/],
  [['crt', CLIP, '--roi', ROI, '--plots', 'svg'], 2, /--plots needs --out/],
  [['crt', 'missing.csv'], 1, /missing.csv does not exist/],
  [['crt', CLIP, '--roi', '0,0,999,9'], 1, /refill.mp4: The ROI/],
])('physiolens %j exits with %i', async (words, status, message) => {
  expect(await physiolens(...words)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
});

test('a limit that looks like a percentage draws a warning', async () => {
  const path = join(study({ 'a.csv': trace(values) }).folder, 'a.csv');
  const doubt = async (limit) => (await physiolens('crt', path, '--exclusion-criteria', limit)).stderr;
  expect(await doubt('12')).toContain('accepts an uncertainty of 1200%. For 12%, write 0.12.');
  for (const limit of ['0.12', 'inf']) expect(await doubt(limit)).not.toContain('--exclusion-criteria');
});

test('help has an example, and errors are JSON too', async () => {
  expect((await physiolens('help', 'slice')).stdout).toMatch(/^Usage: physiolens slice /);
  expect(await physiolens('crt', '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Examples:\n {2}physiolens crt/),
  });
  expect(JSON.parse((await physiolens('crt', 'missing.csv', '--json')).stdout).error.code).toBe('NOT_FOUND');
});

test('a result of the first release is taken up only if it is still right', async () => {
  const [path, out] = ['examples/refill.mp4', scratchFolder()];
  const result = await crt.fromVideo(path, { roi: 'all' });
  const fingerprint = await fingerprintOf({ path }, { fit: {}, measure: { roi: 'all' }, table: {} });
  const rerunOn = async (pCRT) => {
    const stored = await crt.fit(
      result.times.map((time) => (time * pCRT) / result.pCRT),
      result.intensities,
    );
    writeFileSync(join(out, 'refill.npz'), await encodeArchive(stored, fingerprint));
    return physiolens('crt', path, '--roi', 'all', '--out', out, '--plots', 'none');
  };
  expect(await rerunOn(result.pCRT)).toMatchObject({ status: 0 });
  expect(await rerunOn(2)).toMatchObject({ status: 1, stderr: expect.stringContaining('--overwrite') });
});
