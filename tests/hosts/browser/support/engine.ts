/** Which browser the suites of this test file run in. Set it before importing them. */
export const engine = { isFirefox: false };
