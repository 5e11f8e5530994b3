import { expect } from 'vitest';
import { PhysiolensError } from '../../ts/runtime/errors.js';
import { seededRandom } from './random.js';

export const RUNS = Number(process.env.PHYSIOLENS_FUZZ_RUNS ?? 250);

const TOKENS = [
  ...[
    '"',
    "'",
    ',',
    ';',
    '\t',
    '\n',
    '\r',
    '[',
    ']',
    '{',
    '}',
    '(',
    ')',
    ':',
    '\\',
    '/*',
    '//',
    '#',
    '-',
    '.',
    '\0',
    ' ',
    '\ufeff',
  ],
  ...[
    '0',
    '-1',
    '1e308',
    '1e999',
    '1e-320',
    'NaN',
    'null',
    'true',
    '[]',
    '{}',
    '""',
    '__proto__',
    '4294967296',
    '9'.repeat(30),
  ],
].map((token) => Buffer.from(token));
const WORDS = [
  '00',
  'ff',
  '7f',
  '80',
  'ffff',
  'ffffffff',
  'ffffff7f',
  '00000080',
  'dcffff',
  'dd01ffffff',
  'fffe',
  '7fefffffffffffff',
  'ffffffffffffef7f',
  '000000000000f87f',
].map((hex) => Buffer.from(hex, 'hex'));

/** A sample with one to four changes, the same for the same seed. */
export function mutate(sample, seed) {
  const { uniform } = seededRandom(Math.imul(seed + 1, 0x2545f491));
  const below = (limit) => Math.floor(uniform() * limit);
  const pick = (list) => list[below(list.length)];
  let bytes = Buffer.from(sample);
  for (let left = 1 + below(1 + below(4)); left > 0; left--) {
    const [at, length, word] = [below(bytes.length), 1 + below(16), pick(WORDS)];
    const replace = (from, count, part) => Buffer.concat([bytes.subarray(0, from), part, bytes.subarray(from + count)]);
    bytes = pick([
      () => replace(at, 1, Buffer.of(bytes[at] ^ (1 << below(8)))),
      () => replace(at, 1, Buffer.of(below(256))),
      () => replace(at, word.length, word),
      () => replace(at, below(3), pick(TOKENS)),
      () => replace(at, length, Buffer.alloc(0)),
      () => replace(at, 0, Buffer.concat(new Array(pick([1, 2, 300])).fill(bytes.subarray(at, at + length)))),
      () => bytes.subarray(0, at),
      () => {
        const number = pick([...bytes.toString('latin1').matchAll(/-?\d[\d.]*/g)]);
        return number ? replace(number.index, number[0].length, pick(TOKENS.slice(-14))) : bytes;
      },
    ])();
  }
  return bytes;
}

/**
 * Runs a reader, and resolves to `'read'` or its error's code. Anything but a result or a PhysiolensError other than
 * INTERNAL fails, and so does work out of all proportion: a hang in CPU time, which other load does not stretch, or a
 * huge allocation.
 */
export async function outcomeOf(read, label) {
  const [cpu, peak, buffers] = [
    process.cpuUsage(),
    1024 * process.resourceUsage().maxRSS,
    process.memoryUsage().arrayBuffers,
  ];
  let outcome = 'read';
  try {
    await read();
  } catch (error) {
    if (!(error instanceof PhysiolensError) || error.code === 'INTERNAL') expect.fail(`${label}: ${error.stack}`);
    outcome = error.code;
  }
  expect(process.cpuUsage(cpu).user / 1e6, `${label}: seconds of CPU`).toBeLessThan(5);
  const grown = Math.max(1024 * process.resourceUsage().maxRSS - peak, process.memoryUsage().arrayBuffers - buffers);
  expect(grown / 2 ** 20, `${label}: MiB`).toBeLessThan(200);
  return outcome;
}

/** Each sample must be read as it is. Of its mutations some must be refused, or they have not reached the reader. */
export async function fuzz(samples, read, { runs = RUNS, someRefused = true } = {}) {
  for (const sample of samples) await read(Buffer.from(sample));
  const counts = {};
  for (let seed = 0; seed < runs; seed++) {
    const outcome = await outcomeOf(() => read(mutate(samples[seed % samples.length], seed)), `seed ${seed}`);
    counts[outcome] = (counts[outcome] ?? 0) + 1;
  }
  if (process.env.PHYSIOLENS_FUZZ_RUNS) console.log(expect.getState().currentTestName, JSON.stringify(counts));
  if (someRefused) expect(counts.read ?? 0).toBeLessThan(runs);
}
