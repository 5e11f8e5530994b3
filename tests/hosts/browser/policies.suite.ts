// What a page's surroundings may forbid or hide, and what its author may forget.
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { neon } from '../../../ts/index.js';
import { serveFolder } from '../../support/http-server.js';
import { cloudFiles, writeFolder } from '../../support/recordings.js';
import {
  crossOrigin,
  gzippingAllButRanges,
  rangesWithin,
  storedGzipped,
  withHeaders,
} from '../../support/server-quirks.js';
import { range, T0 } from '../../support/tables.js';
import { buttonOf, launch, panelResult, visit, visitLibrary } from './support/chromium.js';
import { site } from './support/site.js';

describe('a server of another origin, which exposes no header,', () => {
  const rows = range(6644).map((i) => `${T0 + BigInt(i) * 5_000_000n},${i % 1600},${(i * 7919) % 1201}\n`);
  const files = { ...cloudFiles(), 'gaze.csv': `timestamp [ns],gaze x [px],gaze y [px]\n${rows.join('')}` };
  const zipped = zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])));
  async function openIn(url) {
    // Any page but the app's, whose own policy forbids other origins.
    const page = await visit(`${site.appUrl}THIRD-PARTY-NOTICES.md`, { origins: [url] });
    const read = (neon, url) =>
      neon
        .open(url)
        .then(async (recording) => [...(await recording.gaze()).numbers('gaze y [px]')])
        .catch(({ code, message }) => `${code} ${message}`);
    return page.evaluate(`import('./neon.js').then((neon) => (${read})(neon, '${url}'))`);
  }

  test.for([
    ['and gives the gzipped length for HEAD, as GitHub Pages does,', crossOrigin(gzippingAllButRanges), ''],
    ['and stores its objects gzipped', crossOrigin(storedGzipped()), ''],
    ['and cuts ranges short', crossOrigin(rangesWithin(20_000)), ''],
    ['and hides its refusals too', crossOrigin(gzippingAllButRanges, [200, 206]), 'a.zip'],
  ])('%s gives what the disk gives', async ([, quirk, path]) => {
    const folder = writeFolder({ ...files, 'a.zip': zipped });
    const fromDisk = [...(await (await neon.open(folder)).gaze()).numbers('gaze y [px]')];
    expect(fromDisk).toHaveLength(6644);
    expect(await openIn((await serveFolder(folder, { quirk })).url + path)).toEqual(fromDisk);
  });

  test('and does not allow the page, is named as the cause', async () => {
    expect(await openIn((await serveFolder(writeFolder(files))).url)).toMatch(
      /^IO_ERROR .*must allow this page \(CORS\)/,
    );
  });
});

test('the elements work under Trusted Types and a strict policy', { timeout: 300_000 }, async () => {
  const policy =
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:; img-src 'self' data:; " +
    "require-trusted-types-for 'script'; trusted-types physiolens";
  const types = { html: 'text/html', js: 'text/javascript', css: 'text/css', svg: 'image/svg+xml' };
  const quirk = ({ path }, answer) =>
    withHeaders(answer(), { 'Content-Type': types[path.split('.').at(-1)] ?? '', 'Content-Security-Policy': policy });
  const { url } = await serveFolder(join(site.folder, 'node_modules/physiolens/dist/browser'), { quirk });
  const complaints = [];
  const before = (page) => page.on('console', (message) => complaints.push(message.text()));
  const page = await visit(`${url}index.html`, { before });
  await page.locator('physiolens-crt input[type=file]').first().setInputFiles('examples/refill.mp4');
  await buttonOf(page, 'Whole frame').click();
  await buttonOf(page, 'Measure region').click();
  expect((await panelResult(page)).pCRT).toBeCloseTo(1.6, 0);

  await buttonOf(page, 'Eye tracking').click();
  await buttonOf(page, 'Try a generated recording').click();
  await page.getByText(/frame 0 \//).waitFor();
  expect(await page.locator('.error').allTextContents()).toEqual([]);
  expect(complaints.filter((text) => /Trusted|Content Security/i.test(text))).toEqual([]);
});

test('a video that is never closed prints nothing when it is collected', async () => {
  const browser = await launch('--js-flags=--expose-gc');
  onTestFinished(() => browser.close());
  const printed = [];
  const page = await visitLibrary(['examples/refill.mp4'], { browser });
  page.on('console', (message) => printed.push(message.text()));
  const decoder = await page.evaluate(async () => {
    const forget = async () => {
      const clip = await lib.video.open(files[0]);
      await clip.frame(5);
      await new Promise((done) => setTimeout(done, 300));
      return [new WeakRef(clip), clip.decoder];
    };
    const [clip, decoder] = await forget();
    for (let after = 0; after < 5; after += Number(!clip.deref())) {
      await gc({ type: 'major', execution: 'async' });
      await new Promise((done) => setTimeout(done, 50));
    }
    return decoder;
  });
  expect([decoder, printed]).toEqual(['webcodecs', []]);
});
