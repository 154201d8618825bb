import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Generous limits: they catch a hang, and say nothing about speed.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Node itself loads the built packages, as it does for users.
    server: { deps: { external: [/packages\/\w+\/dist\//] } },
  },
});
