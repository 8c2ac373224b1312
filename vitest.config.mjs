import { defineConfig } from 'vitest/config';

const QUICK = ['packages/**/test/**/*.test.ts', 'tools/**/test/**/*.test.ts', 'test/*.test.ts'];

// `--mode slow` runs the tests that install packages, drive a browser or measure memory.
export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'slow' ? ['test/slow/*.test.ts'] : QUICK,
    exclude: ['**/node_modules', 'packages/cli/template'],
    // The default leaves one core idle, which on two is half.
    maxWorkers: '100%',
    setupFiles: ['test/seed.ts'],
    testTimeout: mode === 'slow' ? 900_000 : 120_000,
    hookTimeout: mode === 'slow' ? 900_000 : 120_000,
    // Built packages load as Node loads them, so that tests and worker threads run the same modules.
    server: { deps: { external: [/\/dist\//] } },
  },
}));
