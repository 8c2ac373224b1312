import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** For each layer, the layers that it may import. */
const LAYERS = {
  numerics: [],
  core: ['numerics'],
  formats: ['numerics', 'core'],
  kit: ['numerics', 'core', 'formats', 'kit'],
  plugin: ['numerics', 'core', 'formats', 'kit'],
  scheduler: ['numerics', 'core'],
  report: ['numerics', 'core'],
  workbench: ['core', 'formats', 'scheduler', 'report'],
  app: ['core', 'formats', 'scheduler', 'report', 'workbench'],
  bundle: ['numerics', 'core', 'formats', 'plugin', 'scheduler', 'report', 'app'],
  tool: ['numerics', 'core', 'formats', 'plugin', 'scheduler'],
};

export default typescript.config(
  { ignores: ['**/dist', '**/generated', '.nx'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    plugins: { '@nx': nx },
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@nx/enforce-module-boundaries': [
        'error',
        {
          // The command line loads its heavy parts on demand and their types statically.
          checkDynamicDependenciesExceptions: ['@spindrift/*'],
          depConstraints: Object.entries(LAYERS).map(([layer, below]) => ({
            sourceTag: `layer:${layer}`,
            onlyDependOnLibsWithTags: below.map((name) => `layer:${name}`),
          })),
        },
      ],
    },
  },
  {
    // A test runs its package in an engine, whatever the package's layer.
    files: ['**/test/**', 'packages/cli/template/**'],
    rules: { '@nx/enforce-module-boundaries': 'off' },
  },
  {
    files: ['**/src/**/*.ts'],
    // The template has types only once it is a package; the slow tests build it.
    ignores: ['packages/cli/template/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    // Everything else must run in a browser.
    files: ['packages/**/src/**/*.ts'],
    ignores: ['**/*.node.ts', 'packages/cli/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*', '*.node.js', '@spindrift/*/node'] }],
      'no-restricted-globals': ['error', 'process', 'Buffer'],
    },
  },
);
