// After the compiler: bundles each entry point of the package in the working directory over the compiler's output.
// Node takes about a millisecond for each module, so hundreds of them would be most of a short run, and of a thread's start.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const entries = [...readFileSync('package.json', 'utf8').matchAll(/"\.\/dist\/([^"]+)\.js"/g)].map(([, name]) => name);
for (const file of readdirSync('dist').filter((name) => name.startsWith('part-'))) rmSync(`dist/${file}`);
await build({
  entryPoints: entries.map((name) => ({ in: `src/${name}.ts`, out: name })),
  outdir: 'dist',
  chunkNames: 'part-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'neutral',
  target: 'es2023',
  charset: 'utf8',
});
