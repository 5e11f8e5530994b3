// The sample video, from the measurement to its archive and its picture.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { crt, plot, sample } from '../../ts/index.js';
import { physiolens } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const AUTO = { roi: 'auto', method: 'stable' };
const textOf = (svg) => svg.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ');
let video, result;
beforeAll(async () => {
  video = await sample.refillVideo();
  result = await crt.fromVideo(video, AUTO);
});

test('the sample needs the correction', async () => {
  expect([result.pCRT, result.warnings]).toEqual([expect.closeTo(1.6, 1), []]);
  const plain = await crt.fromVideo(video, { ...AUTO, correct: false });
  expect(plain.pCRT).toBeGreaterThan(1.6 * 1.2);
  expect(plain.warnings.map(({ code }) => code)).toContain('SHARED_FALL');
});

test('an archive and a CSV file keep the raw trace', async () => {
  expect(await crt.load(await crt.toArchive(result))).toEqual(result);
  const csv = Buffer.from(crt.toCsv(result));
  expect((await crt.readTrace(csv)).intensities).toEqual(result.intensities);
  expect((await crt.readTrace(csv, { column: 'raw G' })).intensities.g).toEqual(result.raw.g);
});

test('the picture has three frames with the ROI where the skin is, both traces, the fit and the warnings', async () => {
  const warnings = [{ code: 'MOTION', message: 'A <b>&</b> B.' }];
  const svg = await plot.crtEvidence({ ...result, warnings }, { video });
  for (const words of ['Before the press', 'During the press', 'After the release', 'Raw', 'Corrected', 'Stable fit']) {
    expect(textOf(svg)).toContain(words);
  }
  expect(svg).toContain('MOTION: A &#60;b&#62;&#38;&#60;/b&#62; B.');
  const scale = Number(/<image width="(\d+)"/.exec(svg)[1]) / 320;
  const boxes = [
    ...svg.matchAll(/<rect x="(\S+)" y="(\S+)" width="(\S+)" height="(\S+)" fill="none" stroke="#ffe600"/g),
  ];
  expect(boxes).toHaveLength(3);
  // The patch is in the middle of the scene, and the camera shakes by up to 7 pixels by then.
  for (const [, x, y, width, height] of boxes.map((match) => match.map((cell) => cell / scale))) {
    expect(Math.hypot(x + width / 2 - 160, y + height / 2 - 120)).toBeLessThan(10);
  }
  expect(svg.replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|undefined/);
});

test('the command writes the picture for a result and for a refusal, and says what a new fit lacks', async () => {
  const out = scratchFolder();
  const path = join(scratchFolder(), 'a.mp4');
  writeFileSync(path, video);
  const run = (...flags) =>
    physiolens('crt', path, ...'--roi auto --method stable --plots svg --out'.split(' '), out, ...flags);
  expect((await run('--plot-size', '170mm')).stdout).toMatch(
    /ROI [\d,]+, corrected, pressed for 1\.\d s, 90% recovered after 3\.\d s/,
  );
  expect(readFileSync(join(out, 'a.evidence.svg'), 'utf8')).toMatch(/^<svg [^>]* width="170mm"/);
  const again = JSON.parse((await physiolens('crt', join(out, 'a.npz'), '--to-time', '12', '--json')).stdout);
  expect(again).toMatchObject({ pCRT: expect.closeTo(1.6, 1), warnings: [{ code: 'FRAMES_NOT_CHECKED' }] });

  const { status, stdout } = await run('--exclusion-criteria', '1e-6', '--overwrite', '--json');
  expect([status, JSON.parse(stdout).roi]).toEqual([1, result.roi]);
  expect(readdirSync(out).sort()).toEqual(['a.evidence.svg', 'a.means.svg', 'a.trace.csv', 'summary.csv']);
  expect(textOf(readFileSync(join(out, 'a.evidence.svg'), 'utf8'))).toMatch(/No result.*too uncertain/);
  expect(readFileSync(join(out, 'summary.csv'), 'utf8')).toContain(`,${result.roi.join(' ')},`);
});
