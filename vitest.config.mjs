import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['packages/**/test/**/*.test.ts', 'tools/**/test/**/*.test.ts', 'test/**/*.test.ts'],
    setupFiles: ['test/seed.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Built packages load as Node loads them, so that tests and worker threads run the same modules.
    server: { deps: { external: [/\/dist\//] } },
  },
});
