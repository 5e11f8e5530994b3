import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as esbuild from 'esbuild';
import { describe, expect, test } from 'vitest';
import { describeWithHosts, NODES, runNode } from '../../support/hosts.js';
import { install } from '../../support/packed.js';
import { below, nativeFiles, VIDEO, writeFolder } from '../../support/recordings.js';
import { scratchFolder } from '../../support/scratch.js';
import { CLIP, expectEverything, PROGRAMS } from './everything.js';

const MAIN = `import { useEverything } from './use-everything.mjs';
useEverything(...process.argv.slice(2)).then((outcome) => console.log(JSON.stringify(outcome)));`;

function project(files = {}) {
  const folder = install(writeFolder({ 'main.mjs': MAIN, ...files }));
  for (const name of ['use-everything.mjs', 'forgetful.mjs']) cpSync(join(PROGRAMS, name), join(folder, name));
  return folder;
}

function expectToRun(node, folder, script) {
  const plot = join(folder, 'fit.png');
  const { stdout, stderr } = runNode(node, folder, script, CLIP, plot);
  expect(stderr).toBe('');
  expectEverything(JSON.parse(stdout), plot);
}

describeWithHosts('the packed package', () => {
  describe.each(Object.entries(NODES))('on Node %s', (version, node) => {
    test('works, and prints nothing', () => {
      expect(runNode(node, '.', '--version').stdout).toMatch(`v${version}.`);
      expectToRun(node, project(), 'main.mjs');
    });

    test('releases in silence what a program forgets to close', () => {
      const recording = below('recording', { ...nativeFiles(), 'Neon Scene Camera v1 ps1.mp4': VIDEO });
      const folder = project({ ...recording, 'clip.mp4': VIDEO });
      const { stdout, stderr } = runNode(node, folder, 'forgetful.mjs');
      expect([JSON.parse(stdout), stderr]).toEqual([{ opened: 3, stillOpen: 0, written: [] }, '']);
    });

    test('can be required', () => {
      const fit = "require('physiolens').crt.fit(times, times.map((t) => Math.exp(-t / 2)))";
      const script = `const times = Array.from({ length: 300 }, (_, i) => i / 30); ${fit}.then((r) => console.log(r.pCRT));`;
      const { stdout, stderr } = runNode(node, project({ 'main.cjs': script }), 'main.cjs');
      expect([Number(stdout), stderr]).toEqual([expect.closeTo(2, 6), '']);
    });
  });

  test.each([
    ['esm', 'bundle.mjs', 26],
    ['cjs', 'bundle.cjs', 20],
  ])('works from one %s file that esbuild made, with nothing installed beside it', async (format, name, version) => {
    const deployed = scratchFolder();
    const options = { bundle: true, platform: 'node', format, outfile: join(deployed, name), logLevel: 'silent' };
    const { warnings } = await esbuild.build({ ...options, entryPoints: [join(project(), 'main.mjs')] });
    expect(warnings).toEqual([]);
    expectToRun(NODES[version], deployed, name);
  });
});

describe('a linked checkout', () => {
  test("is bundled for browsers by esbuild, and FFmpeg's notice survives minifying", async () => {
    const folder = writeFolder({ 'page.js': "import { video } from 'physiolens'; video.open('clip.mp4');" });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(resolve('.'), join(folder, 'node_modules/physiolens'));
    writeFileSync(join(folder, 'package.json'), '{}');
    const { outputFiles, metafile } = await esbuild.build({
      ...{ absWorkingDir: folder, entryPoints: ['page.js'], outdir: 'out', write: false, metafile: true },
      ...{ bundle: true, splitting: true, format: 'esm', minify: true, legalComments: 'none' },
    });
    expect(Object.keys(metafile.inputs).filter((path) => /\.ts$|platform\/node/.test(path))).toEqual([]);
    const codec = outputFiles.find(({ path }) => /\/codec-\w+\.js$/.test(path));
    expect(codec.text.slice(0, 600)).toMatch(
      /FFmpeg 9\.0.*Lesser General.*ffmpeg\.org\/releases\/ffmpeg-9\.0\.2\.tar\.xz/s,
    );
  });
});
