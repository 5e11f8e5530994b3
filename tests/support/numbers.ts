import { expect } from 'vitest';

/** Asserts that two arrays are missing in the same places, and elsewhere within `tolerance`. `null` is missing. */
export function expectClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  const row = Array.from(expected).findIndex((value, i) =>
    Number.isNaN(value ?? NaN) ? !Number.isNaN(actual[i]) : !(Math.abs(actual[i] - value) <= tolerance),
  );
  if (row >= 0) expect.fail(`Row ${row} is ${actual[row]}, and not within ${tolerance} of ${expected[row]}.`);
}
