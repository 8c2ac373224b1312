import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Built code loads as Node loads it, so that tests and worker threads run the same modules.
  test: { testTimeout: 120_000, server: { deps: { external: [/\/dist\//] } } },
});
