import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { crt, setWasmSource } from '../../ts/index.js';
import { runWasm, sharedInstance } from '../../ts/runtime/wasm/wasm-instance.js';
import { expectError } from '../support/errors.js';
import { serveFolder } from '../support/http-server.js';
import { refill } from '../support/refill.js';

const { times, values } = refill();
const fit = async () => (await crt.fit(times, values)).pCRT;
const expected = await fit();

test.each([
  ['a trap', (core) => core.pl_fit_exponential(2 ** 31 - 8, 0, 100, -1), 'INTERNAL', /core module failed/],
  ['too large a copy', (_core, heap) => heap.allocate(2 ** 31 - 1), 'LIMIT_EXCEEDED', /more memory/],
  ['too large an allocation inside', (core) => core.pl_fit_polynomial(0, 0, 1e5, 1e4), 'LIMIT_EXCEEDED', /more memory/],
])('after %s, calls that were waiting still work', async (_name, work, code, message) => {
  const [, after] = await Promise.all([expectError(runWasm('core', work), code, message), fit()]);
  expect(after).toBe(expected);
});

test('fits leave nothing allocated, accepted or not', async () => {
  const before = (await sharedInstance('core')).memoryBytes;
  for (let i = 0; i < 2000; i++) await crt.fit(times, values, { exclusionCriteria: i % 2 ? 1 : 1e-9 }).catch(() => {});
  expect((await sharedInstance('core')).memoryBytes).toBe(before);
});

test('a host can supply a module, and correct a bad one', async () => {
  setWasmSource('core', new Uint8Array(8));
  await expectError(fit(), 'UNSUPPORTED_ENVIRONMENT', /Could not load the core module/);
  const [bytes, server] = [readFileSync('wasm/core.wasm'), await serveFolder('wasm')];
  for (const source of [`${server.url}core.wasm`, 'wasm/core.wasm', bytes, new WebAssembly.Module(bytes)]) {
    setWasmSource('core', source);
    expect(await fit()).toBe(expected);
  }
  expect(server.bytesSent).toBe(bytes.length);
});
