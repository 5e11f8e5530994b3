import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const SLOW = 'tests/**/*.slow.test.ts';

export default defineConfig({
  resolve: { alias: { '#platform': fileURLToPath(new URL('ts/runtime/platform/node.ts', import.meta.url)) } },
  test: {
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: 'fast', include: ['tests/**/*.test.ts'], exclude: [SLOW] } },
      { extends: true, test: { name: 'slow', include: [SLOW] } },
    ],
  },
});
