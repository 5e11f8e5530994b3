import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';

const CHROMIUM = 'chromium';
const available = Boolean(process.env.CI) || spawnSync(CHROMIUM, ['--version']).status === 0;

const PAGE = `
import * as surface from 'physiolens/surface';
import * as video from 'physiolens/video';
async function run() {
  const clip = await video.open('/clip.mp4');
  const visit = clip.visit;
  let here = false;
  clip.visit = (...args) => ((here = true), visit.apply(clip, args));
  const { warnings, metadata } = await surface.detectMarkers(clip, { workers: 2 });
  return { here, frames: metadata.framesRead, code: warnings[0].code };
}
run().catch((error) => String(error)).then((result) => fetch('/result', { method: 'POST', body: JSON.stringify(result) }));`;

/** Serves a script of the built package to a browser, and resolves to what the page posts back. */
async function inBrowser(script, headers) {
  const files = {
    '/': '<script src="/page.js"></script>',
    '/page.js': script,
    '/clip.mp4': readFileSync('tests/fixtures/video/h264-variable-rate.mp4'),
  };
  const server = createServer();
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const flags = [
    '--headless',
    '--no-sandbox',
    '--disable-gpu',
    '--disable-background-networking',
    '--disable-component-update',
    '--no-first-run',
  ];
  const browser = execFile(CHROMIUM, [
    ...flags,
    `--user-data-dir=${scratchFolder()}`,
    `http://127.0.0.1:${server.address().port}/`,
  ]);
  const closed = new Promise((done) => browser.on('close', done));
  onTestFinished(async () => {
    browser.kill();
    await closed;
    server.close();
  });
  return new Promise((done) =>
    server.on('request', async (request, response) => {
      if (request.method === 'POST') done(JSON.parse(Buffer.concat(await request.toArray())));
      response
        .writeHead(200, {
          'Content-Type': `text/${request.url === '/' ? 'html' : 'javascript'}; charset=utf-8`,
          ...headers,
        })
        .end(files[request.url]);
    }),
  );
}

test.skipIf(!available).each([
  ['workers with no set-up', {}, false],
  ['the calling thread where a policy forbids workers', { 'Content-Security-Policy': "worker-src 'none'" }, true],
])('a bundled page uses %s (needs Chromium)', async (_, headers, here) => {
  const { outputFiles } = await build({
    stdin: { contents: PAGE, resolveDir: '.' },
    tsconfigRaw: {},
    bundle: true,
    write: false,
    format: 'iife',
  });
  expect(await inBrowser(outputFiles[0].text, headers)).toEqual({ here, frames: 40, code: 'NO_MARKERS' });
});
