import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    // The default leaves a core free, which on two cores doubles the time.
    maxWorkers: '100%',
    // Nearly every test loads the whole core: share it between files, and keep its transformed text between runs.
    isolate: false,
    experimental: { fsModuleCache: true },
  },
});
