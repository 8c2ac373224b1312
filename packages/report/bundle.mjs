// Bundles the drawing code with its libraries: `page` into the script of the HTML report, before the compiler runs, and
// `figure` over the compiler's output, because one file loads several times faster than their hundreds.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build, transform } from 'esbuild';

// The compiler has not yet run, so this takes the source.
const { code } = await transform(readFileSync('src/licences.node.ts', 'utf8'), { loader: 'ts' });
const { licencesOf } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
const licences = ({ inputs }) => `/*!\n${licencesOf(Object.keys(inputs)).replace(/\*\/|</g, ' ')}\n*/\n`;

async function bundle(entry, format) {
  const options = { bundle: true, minify: true, write: false, metafile: true, legalComments: 'none', target: 'es2023' };
  // linkedom would use the native `canvas` package if it were installed; nothing here draws on one.
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: [entry],
    format,
    outdir: 'dist',
    external: ['canvas'],
  });
  return outputFiles[0].text + licences(Object.values(metafile.outputs)[0]);
}

if (process.argv[2] === 'page') {
  const script = await bundle('src/page/zoom.ts', 'iife');
  if (/<\/script|<!--/i.test(script)) throw new Error('the script would end its own element');
  mkdirSync('src/generated', { recursive: true });
  writeFileSync('src/generated/page-script.ts', `export const PAGE_SCRIPT: string = ${JSON.stringify(script)};\n`);
} else {
  writeFileSync('dist/draw/figure.js', await bundle('src/draw/figure.ts', 'esm'));
}
