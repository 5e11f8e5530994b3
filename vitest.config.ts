import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '#platform': fileURLToPath(new URL('ts/runtime/platform/node.ts', import.meta.url)) } },
  test: { include: ['tests/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 300_000 },
});
