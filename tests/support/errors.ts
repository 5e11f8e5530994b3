import { expect } from 'vitest';
import { PhysiolensError } from '../../ts/runtime/errors.js';

/** Asserts that a promise, or a function, fails with a PhysiolensError of this code and message. Returns it. */
export async function expectError(work, code, message) {
  let error;
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(PhysiolensError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
  return error;
}
