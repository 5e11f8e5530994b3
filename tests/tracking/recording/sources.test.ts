import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { neon } from '../../../ts/index.js';
import { expectError } from '../../support/errors.js';
import { serveFolder } from '../../support/http-server.js';
import {
  allColumns,
  below,
  cloudFiles,
  nativeFiles,
  readFolder,
  VIDEO,
  writeFolder,
} from '../../support/recordings.js';
import { range, T0 } from '../../support/tables.js';

const zip = (files, level = 6) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)])), { level });

const picked = (files) =>
  Object.entries(files).map(([path, content]) =>
    Object.assign(new File([content], path.split('/').at(-1)), { webkitRelativePath: path }),
  );

const handle = (files, name = 'root') => ({
  kind: 'directory',
  name,
  async *values() {
    for (const entry of new Set(Object.keys(files).map((path) => path.split('/')[0])))
      yield { name: entry, kind: entry in files ? 'file' : 'directory' };
  },
  getFileHandle: async (file) => ({ getFile: async () => new File([files[file]], file) }),
  getDirectoryHandle: async (folder) =>
    handle(
      Object.fromEntries(
        Object.entries(files).flatMap(([path, content]) =>
          path.startsWith(`${folder}/`) ? [[path.slice(folder.length + 1), content]] : [],
        ),
      ),
      folder,
    ),
});

const SOURCES = {
  'a zip with litter': (files) =>
    join(writeFolder({ 'a.zip': zip({ ...below('x/rec', files), '__MACOSX/x/rec/info.json': '' }) }), 'a.zip'),
  'the bytes of a stored zip': (files) => zip(files, 0),
  'a picked zip': (files) => [new File([zip(files)], 'a.zip')],
  'loose files': (files) => Object.entries(files).map(([name, content]) => new File([content], name)),
  'a picked folder': (files) => picked(below('rec', files)),
  'a directory handle': (files) => handle(below('rec', files)),
  'a URL': async (files) => `${(await serveFolder(writeFolder(below('a b', files)))).url}a%20b?token=1`,
  'a URL without ranges': async (files) => new URL((await serveFolder(writeFolder(files), { ranges: false })).url),
  "a zip's URL": async (files) => `${(await serveFolder(writeFolder({ 'a.zip': zip(files) }))).url}a.zip`,
};

describe.each([
  ['native', nativeFiles()],
  ['cloud', cloudFiles()],
])('a %s recording', (_, files) => {
  test.each(Object.keys(SOURCES))('is the same from %s', async (source) => {
    const folder = writeFolder(files);
    const before = readFolder(folder);
    expect(await allColumns(await neon.open(await SOURCES[source](files)))).toEqual(
      await allColumns(await neon.open(folder)),
    );
    expect(readFolder(folder)).toEqual(before);
  });
});

test('a long compressed stream is read in pieces, and again where a column turns out to be text', async () => {
  const rows = range(150_000).map((i) => `${T0 + BigInt(i)},${(i * 7919) % 100_003},${i},${i < 149_999 ? 1 : 'x'}\n`);
  const gaze = await (
    await neon.open(
      zip({ ...cloudFiles(), 'gaze.csv': `timestamp [ns],gaze x [px],gaze y [px],note\n${rows.join('')}` }, 1),
    )
  ).gaze();
  expect([gaze.length, gaze.numbers('gaze y [px]').every((y, i) => y === i), gaze.texts('note').at(-1)]).toEqual([
    150_000,
    true,
    'x',
  ]);
});

test('a remote zip is read only where it is needed', async () => {
  const served = await serveFolder(writeFolder({ 'a.zip': zip({ 'big.bin': Buffer.alloc(8e6), ...cloudFiles() }, 0) }));
  expect((await (await neon.open(`${served.url}a.zip`)).gaze()).length).toBe(2);
  expect(served.bytesSent).toBeLessThan(1e6);
});

test('the signal for opening does not reach later loads', async () => {
  const [{ url }, controller] = [await serveFolder(writeFolder(nativeFiles())), new AbortController()];
  const recording = await neon.open(url, { signal: controller.signal });
  controller.abort();
  expect((await recording.gaze()).length).toBe(10);
  await expectError(neon.open(url, { signal: controller.signal }), 'CANCELLED', /cancelled/);
});

test("a server's index pages stand for the listing", async () => {
  const files = { ...below('data/a b', cloudFiles('a')), ...below('data/c', cloudFiles('c')) };
  const page = (...links) => `<title>Index of /</title>${links.map((link) => `<a href="${link}">x</a>`).join('')}`;
  const pages = {
    '/data/': page('../', '?C=N', 'a%20b/', '/data/c/'),
    '/data/a b/': page('info.json', 'gaze.csv'),
    '/data/c/': page('info.json', 'events.csv'),
  };
  const dataset = await neon.openDataset(`${(await serveFolder(writeFolder(files), { pages })).url}data`);
  expect([...dataset].map(({ contents }) => contents)).toEqual([['gaze'], ['events']]);
  expect((await dataset.recording('a b').gaze()).length).toBe(2);
});

test('a server that lists nothing needs the files of a dataset', async () => {
  const files = { ...below('a', { ...cloudFiles('a'), 'v.mp4': VIDEO }), ...below('b', cloudFiles('b')) };
  const { url } = await serveFolder(writeFolder(files));
  await expectError(neon.openDataset(url), 'NOT_FOUND', /option "files"/);
  const dataset = await neon.openDataset(url, { files: Object.keys(files) });
  expect([...dataset].map((recording) => recording.has('sceneVideo'))).toEqual([true, false]);
});

test.each([0, 6])('damage within a zip of level %i is found', async (level) => {
  const bytes = Buffer.from(zip(cloudFiles(), level));
  bytes[bytes.indexOf('events.csv') - 36] ^= 1;
  await expectError((await neon.open(bytes)).gaze(), 'CORRUPT_FILE', /gaze.csv is damaged in its zip/);
});

test.each([
  [() => zip(cloudFiles()).subarray(0, 300), 'CORRUPT_FILE', /Did its download finish/],
  [() => Buffer.from('text'), 'UNSUPPORTED_FORMAT', /neither a folder nor a zip/],
  [() => join(writeFolder({}), 'nothing'), 'NOT_FOUND', /does not exist/],
  [() => [new File([], 'a'), new File([], 'a')], 'INVALID_INPUT', /Two of the files/],
  [() => 3, 'INVALID_INPUT', /must be a path/],
])('refuses %s', (source, code, message) => expectError(neon.open(source()), code, message));
