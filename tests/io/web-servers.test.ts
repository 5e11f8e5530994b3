// Each server gives what the disk gives, or an error that names the cause.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { neon, video } from '../../ts/index.js';
import { expectError } from '../support/errors.js';
import { serveFolder } from '../support/http-server.js';
import { allColumns, cloudFiles, nativeFiles, VIDEO, writeFolder } from '../support/recordings.js';
import { gzippingAllButRanges, rangesWithin, storedGzipped, withHeaders } from '../support/server-quirks.js';
import { range, T0 } from '../support/tables.js';

const gazeCsv = (rows, x = 1) =>
  `timestamp [ns],gaze x [px],gaze y [px]\n${range(rows)
    .map((i) => `${T0 + BigInt(i) * 5_000_000n},${x},${(i * 7919) % 1201}\n`)
    .join('')}`;
const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])), { level: 0 });
const busy = (status, headers = { 'Retry-After': '0' }) => ({ status, headers });

/** Lets `spoil` answer every third request. */
function everyThird(spoil) {
  let count = 0;
  // Files are fetched side by side, so one of them could be the third each time, until its attempts run out.
  const justSpoiled = new Set();
  return (request, answer) => {
    const due = ++count % 3 === 0;
    if (justSpoiled.delete(request.path) || !due) return answer();
    justSpoiled.add(request.path);
    return spoil(request, answer);
  };
}

const SERVERS = {
  'hides Content-Range, and gives the gzipped length for HEAD': { contentRange: false, quirk: gzippingAllButRanges },
  'hides Content-Range, and refuses HEAD': {
    contentRange: false,
    quirk: ({ method }, answer) => (method === 'HEAD' ? { status: 403 } : answer()),
  },
  'hides Content-Range, refuses HEAD, and cuts ranges short': {
    contentRange: false,
    quirk: (request, answer) => (request.method === 'HEAD' ? { status: 405 } : rangesWithin(5000)(request, answer)),
  },
  'stores its objects gzipped': { quirk: storedGzipped() },
  'stores its objects gzipped, without saying so': { quirk: storedGzipped({}) },
  'cuts ranges short': { quirk: rangesWithin(5000) },
  'answers some ranges with the whole file': { quirk: everyThird((_, answer) => answer({ range: '' })) },
  'is now and then too busy (429)': { quirk: everyThird(() => busy(429)) },
  'is now and then unavailable (503)': { quirk: everyThird(() => busy(503)) },
  'now and then drops the connection': {
    quirk: everyThird((_, answer) => (answer().body?.length > 1 ? { ...answer(), cutAt: 1 } : answer())),
  },
  'answers 403 for what is not there': { quirk: ({ file }, answer) => (file ? answer() : { status: 403 }) },
};

describe.each(Object.keys(SERVERS))('a server that %s', (name) => {
  test.each([
    ['a Cloud recording', () => ({ ...cloudFiles(), 'gaze.csv': gazeCsv(2000) }), ''],
    ['a native recording', nativeFiles, ''],
    ['a zip', () => ({ 'a.zip': zip({ ...cloudFiles(), 'gaze.csv': gazeCsv(2000) }) }), 'a.zip'],
  ])('gives %s as the disk does', async (_, files, path) => {
    const folder = writeFolder(files());
    const { url } = await serveFolder(folder, SERVERS[name]);
    expect(await allColumns(await neon.open(url + path))).toEqual(
      await allColumns(await neon.open(join(folder, path))),
    );
  });
});

test('a file is still read in ranges where HEAD gives the gzipped length', async () => {
  const folder = writeFolder({ 'a.zip': zip({ 'big.bin': Buffer.alloc(3e6), ...cloudFiles() }) });
  const served = await serveFolder(folder, { contentRange: false, quirk: gzippingAllButRanges });
  expect((await (await neon.open(`${served.url}a.zip`)).gaze()).length).toBe(2);
  expect(served.requests.filter(({ method, headers }) => method === 'GET' && !headers.range)).toEqual([]);
});

test('a zip on a server without ranges is downloaded once', async () => {
  const served = await serveFolder(writeFolder({ 'a.zip': zip(nativeFiles()) }), { ranges: false });
  expect(Object.keys(await allColumns(await neon.open(`${served.url}a.zip`)))).toHaveLength(8);
  expect(served.requests).toHaveLength(1);
});

test('an answer with another range than was asked for is refused', async () => {
  const quirk = ({ headers }, answer) => answer(headers.range === 'bytes=0-0' ? {} : { range: 'bytes=9-20' });
  const { url } = await serveFolder(writeFolder({ 'a.csv': gazeCsv(9) }), { quirk });
  await expectError(neon.openTable(`${url}a.csv`), 'IO_ERROR', /did not send the range/);
});

describe('a file that is replaced between two ranges is refused', () => {
  const CHANGED = /gaze.csv changed on the server/;
  const ROWS = 160_000;
  const before = gazeCsv(ROWS);
  // Only its last row differs, so that nothing but the headers can tell.
  const lastRowChanged = before.replace(/,1,(\d+\n)$/, ',2,$1');

  test.each([
    ['by its ETag', lastRowChanged, (replaced) => ({ ETag: `"${replaced}"` })],
    ['by its date', lastRowChanged, (replaced) => ({ 'Last-Modified': new Date(1e12 + 1e3 * replaced).toUTCString() })],
    ['by its size', `${before}${T0 + 10n ** 15n},1,1\n`, () => ({})],
    ['by its bytes, where the server tells nothing', gazeCsv(ROWS, 2), () => ({})],
  ])('%s', async (_, after, headers) => {
    const quirk = (request, answer) => {
      const replaced = parseInt(request.headers.range.slice('bytes='.length)) > 1e6;
      return withHeaders(answer(replaced ? { file: Buffer.from(after) } : {}), headers(replaced));
    };
    const { url } = await serveFolder(writeFolder({ 'gaze.csv': before }), { quirk });
    await expectError(neon.openStream(`${url}gaze.csv`), 'IO_ERROR', CHANGED);
  });

  test('and so is a zip that is replaced after it was opened', async () => {
    const folder = writeFolder({ 'a.zip': zip(cloudFiles()) });
    const recording = await neon.open(`${(await serveFolder(folder)).url}a.zip`);
    writeFileSync(join(folder, 'a.zip'), zip(cloudFiles('another')));
    await expectError(recording.gaze(), 'IO_ERROR', /a.zip changed on the server/);
  });
});

describe('a busy server', () => {
  const serveBusy = (answer) => serveFolder(writeFolder({}), { quirk: () => answer });

  test('is asked five times, and then named', async () => {
    const served = await serveBusy(busy(503));
    await expectError(
      video.open(`${served.url}a.mp4`),
      'IO_ERROR',
      /a.mp4: the server answered with status 503, 5 times/,
    );
    expect(served.requests).toHaveLength(5);
  });

  test('is not waited for beyond half a minute', async () => {
    const served = await serveBusy(busy(429, { 'Retry-After': '3600' }));
    await expectError(video.open(`${served.url}a.mp4`), 'IO_ERROR', /status 429, and asks to wait 3600 s/);
    expect(served.requests).toHaveLength(1);
  });

  test('is left alone for as long as it asks, and the wait can be cancelled', async () => {
    const served = await serveBusy(busy(429, { 'Retry-After': '25' }));
    const controller = new AbortController();
    const opening = video.open(`${served.url}a.mp4`, { signal: controller.signal });
    await expect.poll(() => served.requests.length, { timeout: 20_000 }).toBe(1);
    // Longer than the first wait that is taken unasked.
    setTimeout(() => controller.abort(), 400);
    await expectError(opening, 'CANCELLED', /cancelled/);
    expect(served.requests).toHaveLength(1);
  });
});

describe('a server that needs a login', () => {
  const headers = { Authorization: 'Bearer secret' };
  const files = { ...nativeFiles(), 'a.zip': zip(cloudFiles()), 'a.mp4': VIDEO };
  const serveGuarded = (status = 403) =>
    serveFolder(writeFolder(files), {
      quirk: (request, answer) => (request.headers.authorization === headers.Authorization ? answer() : { status }),
    });

  test.each([401, 403])('has its status %i named for a file and for a zip', async (status) => {
    const { url } = await serveGuarded(status);
    const named = new RegExp(`status ${status}. If it needs a login`);
    await expectError(video.open(`${url}a.mp4`), 'IO_ERROR', named);
    await expectError(neon.open(`${url}a.zip`), 'IO_ERROR', named);
  });

  test('is sent the headers with every request', async () => {
    const { url } = await serveGuarded();
    expect(await allColumns(await neon.open({ url, headers }))).toEqual(
      await allColumns(await neon.open(writeFolder(files))),
    );
    expect((await (await neon.open({ url: `${url}a.zip`, headers: new Headers(headers) })).gaze()).length).toBe(2);
    const clip = await video.open({ url: new URL('a.mp4', url), headers });
    expect(await (await clip.frame(-1)).mean()).toEqual(await (await (await video.open(VIDEO)).frame(-1)).mean());
  });

  test("is reached only through the caller's fetch, which is told of the credentials", async () => {
    const served = await serveGuarded();
    const credentials = [];
    const own = (url, init) => {
      credentials.push(init.credentials);
      return fetch(url, { ...init, headers: { ...init.headers, ...headers } });
    };
    expect((await (await neon.open({ url: served.url, fetch: own, credentials: 'include' })).gaze()).length).toBe(10);
    expect(credentials).toEqual(served.requests.map(() => 'include'));
  });

  test.each([
    [{ url: undefined }, /url must be a URL/],
    [{ url: 'http://127.0.0.1/', header: {} }, /Did you mean "headers"/],
    [{ url: 'http://127.0.0.1/', headers: { a: 'secret\nb' } }, /^headers must be(?!.*secret)/],
    [{ url: 'http://127.0.0.1/', fetch: 1 }, /fetch must be a function/],
  ])('refuses %j', (source, message) => expectError(video.open(source), 'INVALID_INPUT', message));
});

test('one forbidden file is named, and not taken for absent', async () => {
  const quirk = ({ path }, answer) => (path === '/gaze ps2.raw' ? { status: 403 } : answer());
  const recording = await neon.open((await serveFolder(writeFolder(nativeFiles()), { quirk })).url);
  await expectError(recording.gaze(), 'IO_ERROR', /ps2.raw: the server answered with status 403/);
});

test('a server that forbids every name of a kind is named, and not asked for ever', async () => {
  const quirk = ({ path }, answer) => (path.endsWith('.raw') ? { status: 403 } : answer());
  await expectError(
    neon.open((await serveFolder(writeFolder(nativeFiles()), { quirk })).url),
    'IO_ERROR',
    /status 403/,
  );
});

test('a lost part of a native stream warns, and the later parts are read, where the server lists no files', async () => {
  const { 'gaze ps2.raw': raw, 'gaze ps2.time': time, ...rest } = nativeFiles();
  const { url } = await serveFolder(writeFolder({ ...rest, 'gaze ps3.raw': raw, 'gaze ps3.time': time }));
  const gaze = await (await neon.open(url)).gaze();
  expect([gaze.length, gaze.warnings.map(({ code }) => code)]).toEqual([10, expect.arrayContaining(['PART_MISSING'])]);
});
