import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { crt } from '../../ts/index.js';
import { encodeNpz } from '../../ts/io/numpy/npz.js';
import { expectError } from '../support/errors.js';
import { numpy, testWithNumPy } from '../support/outside-tools.js';
import { refill } from '../support/refill.js';
import { scratchFolder } from '../support/scratch.js';

const { times, values } = refill();
const intens = { r: values.map((v) => v + 40), g: values, b: values.map((v) => v - 30) };
const result = await crt.fit(times, intens, { channel: 'r', toTime: 10, criticalTime: [0.05, 3, 60] });

describe('archives', () => {
  test('lose nothing', async () => {
    const measured = { ...result, roi: [1, 2, 3, 4] };
    expect(measured.warnings).toHaveLength(1);
    expect(await crt.load(await crt.toArchive(measured))).toEqual(measured);
  });

  testWithNumPy("open in NumPy with pyCRT's keys, and load again however NumPy saves them", async () => {
    const [path, again] = ['a.npz', 'b.npz'].map((name) => join(scratchFolder(), name));
    await crt.save(result, path);
    const read = numpy(
      `z = np.load(sys.argv[1])
print(json.dumps({key: z[key].tolist() for key in z}))
odd = {key: z[key] for key in z if key != 'physiolens'}
odd['channelsAvgIntensArr'] = np.asfortranarray(odd['channelsAvgIntensArr']).astype('>f8')
odd['rCRTTuple'] = odd.pop('pCRTTuple')
np.savez_compressed(sys.argv[2], **odd)`,
      path,
      again,
    );
    const { fromTime, toTime, criticalTime, fits } = result;
    const [expTuple, polyTuple, pCRTTuple] = Object.values(fits).map((fit) => [fit.parameters, fit.standardDeviations]);
    expect(read).toMatchObject({
      fullTimeScdsArr: times,
      channel: 'r',
      fromTime,
      toTime,
      criticalTime,
      expTuple,
      polyTuple,
      pCRTTuple,
    });
    expect(read.channelsAvgIntensArr).toEqual(times.map((_, i) => [intens.b[i], intens.g[i], intens.r[i]]));
    expect(await crt.load(again)).toEqual({ ...result, candidates: [result.candidates[1]], warnings: [] });
  });

  testWithNumPy('with pickled objects are never opened', async () => {
    const path = join(scratchFolder(), 'a.npz');
    numpy('np.savez(sys.argv[1], fullTimeScdsArr=np.array([{}]))', path);
    await expectError(crt.load(path), 'UNSUPPORTED_FORMAT', /pickled/);
  });

  test('replace a file only when told to, and leave nothing else behind', async () => {
    const folder = scratchFolder();
    const path = join(folder, 'a.npz');
    await crt.save(result, path);
    const [before, changed] = [readFileSync(path), { ...result, channel: 'b' }];
    await expectError(crt.save(changed, path), 'ALREADY_EXISTS', /a.npz already exists/);
    expect(readFileSync(path)).toEqual(before);
    await crt.save(changed, path, { overwrite: true });
    expect((await crt.load(path)).channel).toBe('b');
    expect(readdirSync(folder)).toEqual(['a.npz']);
  });

  const notes = (json) => encodeNpz({ physiolens: { shape: [], data: [json] } });
  test.each([
    ['no archive', async () => Buffer.from('hello'), 'UNSUPPORTED_FORMAT', /not a NumPy archive/],
    ['another archive', () => encodeNpz({}), 'UNSUPPORTED_FORMAT', /not a valid pyCRT archive.*missing/],
    ['cut off', async () => (await crt.toArchive(result)).subarray(0, 5000), 'CORRUPT_FILE', /zip/],
    ['one changed byte', async () => (await crt.toArchive(result)).with(5000, 1), 'CORRUPT_FILE', /checksum/],
    ['from a later version', () => notes('{"formatVersion":3}'), 'UNSUPPORTED_FORMAT', /Update physiolens/],
    ['with damaged notes', () => notes('{"formatVersion":1}'), 'CORRUPT_FILE', /damaged notes/],
  ])('that are %s are refused', async (_name, bytes, code, message) => {
    await expectError(crt.load(await bytes()), code, message);
  });
});
