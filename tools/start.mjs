// `npm start -- ARGS`: sets the checkout up and runs the command line; without arguments, on the nitroxide example.
import { fileURLToPath } from 'node:url';
import './setup.mjs';

// npm runs scripts in the root, but the user's paths are relative to where they typed the command.
process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv.length === 2) {
  const example = fileURLToPath(new URL('../examples/sle/01-nitroxide.yaml', import.meta.url));
  process.argv.push('run', example, '--out', 'nitroxide.svg', '--summary');
}
process.argv[1] = fileURLToPath(new URL('../packages/cli/bin/spindrift.js', import.meta.url));
await import(new URL('../packages/cli/bin/spindrift.js', import.meta.url).href);
