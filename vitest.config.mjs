import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const QUICK = ['packages/**/test/**/*.test.ts', 'tools/**/test/**/*.test.ts', 'test/*.test.ts'];
// `--mode slow` runs what installs packages, drives a browser or Redis, measures memory, runs shaders, or starts many processes.
const SLOW = [
  'test/slow/*.test.ts',
  '{packages,test}/**/*gpu.test.ts',
  'test/{checkpoint,cli-config,cli-outputs,cli-read,cli-solvers,pipelines}.test.ts',
  'packages/scheduler/test/{engine,fit-uncertainty}.test.ts',
  'packages/plugins/bwart/test/trajectory.test.ts',
  'packages/plugins/sle/test/reference.test.ts',
  'packages/plugins/magnetism/test/files.test.ts',
  'packages/plugins/pickett/test/commands.test.ts',
  'packages/plugins/rovibronic/test/vibrations.test.ts',
  'packages/plugins/hyperfine-zeeman/test/triatomic.test.ts',
  'test/magnetism-and-epr.test.ts',
];

/** One that started late would end with the other core idle. */
const LONGEST = /(checkout|install|examples|cases)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (moduleId.endsWith('conformance.test.ts') ? 0 : LONGEST.test(moduleId) ? 1 : 2);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'slow' ? SLOW : QUICK,
    exclude: ['**/node_modules', 'packages/cli/template', ...(mode === 'slow' ? [] : SLOW)],
    // The default leaves one core idle, which on two is half.
    maxWorkers: '100%',
    sequence: { sequencer: LongestFirst },
    setupFiles: ['test/seed.ts'],
    testTimeout: mode === 'slow' ? 900_000 : 120_000,
    hookTimeout: mode === 'slow' ? 900_000 : 120_000,
    // Built packages load as Node loads them, so that tests and worker threads run the same modules.
    server: { deps: { external: [/\/dist\//] } },
  },
}));
