import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { encode } from '@msgpack/msgpack';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { parseJson } from '../../ts/io/json.js';
import { decodeNpy, encodeNpy } from '../../ts/io/numpy/npy.js';
import { readAois } from '../../ts/subpaths/eye.js';
import { open, openDataset, openTable } from '../../ts/subpaths/neon.js';
import { parseDtype } from '../../ts/tracking/recording/native/dtype.js';
import { physiolens } from '../support/cli.js';
import { expectError } from '../support/errors.js';
import { outcomeOf } from '../support/fuzz.js';
import { below, cloudFiles, readFolder, writeFolder } from '../support/recordings.js';

const zip = (files, level = 6) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])), {
      level,
    }),
  );
const csv = (text) => () => openTable(Buffer.from(text));
const core = (datum) => async () => (await open([new File([encode(['topic', datum])], 'gaze.pldata')])).gaze();
const range = (length) => Array.from({ length }, (_, i) => i);

// What random changes to a small file seldom reach.
test.each([
  ['deep JSON', () => parseJson('['.repeat(1e5), 'x'), 'CORRUPT_FILE'],
  ['JSON with endless comments', () => parseJson(`${'//\n'.repeat(5e6)}1`, 'x'), 'read'],
  ['JSON with endless escapes', () => parseJson(`"${'\\n'.repeat(8e6)}"`, 'x'), 'read'],
  ['JSON with an endless integer', () => parseJson('9'.repeat(2e7), 'x'), 'CORRUPT_FILE'],
  ['a dtype of blanks', () => parseDtype(`[("x", "f4"${' '.repeat(65_000)}x`, 'x'), 'CORRUPT_FILE'],
  [
    'npy with thousands of axes',
    () => decodeNpy(encodeNpy({ shape: new Array(9000).fill(1), data: Float64Array.of(1) }), 'x'),
    'CORRUPT_FILE',
  ],
  ['CSV with too many columns', csv(`${range(20_000).map((i) => `c${i}`)}\n`), 'LIMIT_EXCEEDED'],
  [
    'CSV with a wide header over short rows',
    csv(`worn,name${','.repeat(16_000)}\n${'1,a\n'.repeat(50_000)}`),
    'LIMIT_EXCEEDED',
  ],
  [
    'CSV whose columns turn to text one by one',
    csv(
      [range(110).map((i) => `c${i}`), ...range(110).map((row) => range(110).map((i) => (i === row ? 'a' : '')))].join(
        '\n',
      ),
    ),
    'LIMIT_EXCEEDED',
  ],
  ['CSV that is one open quote', csv('"a,b\n1,2\n'), 'INVALID_INPUT'],
  ['CSV with an endless number', csv(`a,b\n1,2\n${'1'.repeat(200_000)}x,2\n`), 'read'],
  ['CSV with a row that never ends', csv(`a,b\n1,2\n"${'x'.repeat(2 ** 24 + 2 ** 19)}`), 'CORRUPT_FILE'],
  ['CSV with a row just over 16 MiB', csv(`a,b\n1,2\n3,${'x'.repeat(2 ** 24)}\n4,5\n`), 'CORRUPT_FILE'],
  ['msgpack arrays that promise millions', core(Buffer.from('dd01ffffff'.repeat(4), 'hex')), 'CORRUPT_FILE'],
  ['a time that no timestamp can hold', core(encode({ timestamp: 1e300, norm_pos: [0, 0] })), 'CORRUPT_FILE'],
  [
    'a start that no timestamp can hold',
    () => open([new File(['{"start_time_system_s": 1e18, "start_time_synced_s": 1}'], 'info.player.json')]),
    'CORRUPT_FILE',
  ],
  [
    'a polygon of too many points',
    () => readAois(Buffer.from(JSON.stringify([{ name: 'a', points: range(10_001).map((i) => [i, i % 2]) }]))),
    'INVALID_INPUT',
  ],
])('%s', async (label, read, outcome) => expect(await outcomeOf(read, label)).toBe(outcome));

test('deep intrinsics are refused, and do not overflow the stack', async () => {
  const deep = Buffer.concat([
    encode({ '(1, 1)': { dist_coefs: 0 } }).subarray(0, -1),
    Buffer.alloc(1e5, 0x91),
    Buffer.of(0),
  ]);
  const recording = await open([new File(['{}'], 'info.player.json'), new File([deep], 'world.intrinsics')]);
  await expectError(recording.camera(), 'CORRUPT_FILE', /nested too deeply/);
});

describe('a zip', () => {
  /** A recording whose gaze.csv is these deflated bytes, and says that it unpacks to `size`. */
  function withGaze(packed, size) {
    const bytes = zip({ 'gaze.csv': packed, 'info.json': cloudFiles()['info.json'] }, 0);
    for (const method of [8, bytes.indexOf('PK\x01\x02') + 10]) {
      bytes.writeUInt16LE(8, method);
      bytes.writeUInt32LE(size, method + 14);
    }
    return bytes;
  }
  const block = (text) => deflateRawSync(text, { finishFlush: 2 });
  const bomb = Buffer.concat([
    block('timestamp [ns],gaze x [px],gaze y [px]\n'),
    ...new Array(600).fill(block('1,1,1\n'.repeat(2 ** 20))),
    Buffer.of(3, 0),
  ]);

  test('that would unpack to gigabytes is refused from its directory', async () => {
    expect(await outcomeOf(() => open(withGaze(bomb, 39 + 3600 * 2 ** 20)), 'bomb')).toBe('LIMIT_EXCEEDED');
  });

  test('that understates its size is refused as soon as it passes it', async () => {
    expect(await outcomeOf(async () => (await open(withGaze(bomb, 5000))).gaze(), 'bomb')).toBe('CORRUPT_FILE');
  });

  test('with two files of one name is refused', async () => {
    await expectError(open(zip({ ...cloudFiles(), './gaze.csv': 'x' })), 'CORRUPT_FILE', /twice|zip/);
  });

  test('of thousands of folders is searched without delay', async () => {
    const bytes = zip(
      { ...below('z', cloudFiles()), ...Object.fromEntries(range(8000).map((i) => [`${i}/x`, ''])) },
      0,
    );
    expect(await outcomeOf(() => openDataset(bytes), 'folders')).toBe('read');
  });

  test.each(['..', '../..', 'a/../..', '..\\..', '/', 'C:', 'a/..\\..'])(
    'with paths below %s neither reads nor writes outside',
    async (prefix) => {
      const archive = zip({
        ...below('one', cloudFiles('one')),
        ...below('two', cloudFiles('two')),
        ...below(`${prefix}/outside`, cloudFiles('inside')),
      });
      const root = writeFolder({
        'in/deep/study.zip': archive,
        ...below('outside', cloudFiles('secret')),
        ...below('in/outside', cloudFiles('secret')),
      });
      const before = readFolder(root);
      const { stdout } = await physiolens(
        'export',
        join(root, 'in/deep/study.zip'),
        '--format',
        'cloud',
        '--out',
        join(root, 'in/deep/out'),
        '--overwrite',
        '--json',
      );
      const { error, recordings = [] } = JSON.parse(stdout);
      expect(
        error?.code ??
          recordings
            .map(({ id }) => id)
            .sort()
            .join(),
      ).toMatch(/^(CORRUPT_FILE|(inside,)?one,two)$/);
      const after = Object.entries(readFolder(root)).filter(([path]) => !path.startsWith(join('in', 'deep', 'out')));
      expect(Object.fromEntries(after)).toEqual(before);
      expect(readdirSync(root).sort()).toEqual(['in', 'outside']);
    },
  );
});
