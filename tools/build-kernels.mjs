// Compiles each `assembly/NAME.ts` of the package in the working directory into `src/generated/NAME.ts`,
// which holds the WebAssembly bytes and the types of the exports. Embedded bytes need no loader in any bundler.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

// All modules of a thread work on one imported memory: see `packages/numerics/src/memory.ts`.
const FLAGS = `-O3 --noAssert --runtime stub --enable simd,threads --importMemory --noExportMemory --sharedMemory
  --initialMemory 1 --maximumMemory 65536 --disableWarning 112 --bindings raw --outFile kernel.wasm --textFile kernel.wat`.split(
  /\s+/,
);

/**
 * @param {string} entry
 * @returns {Promise<string>} the source of the generated module
 */
async function compile(entry) {
  /** @type {Record<string, string | Uint8Array>} */
  const files = {};
  const { error } = await asc.main([entry, ...FLAGS], {
    stderr: process.stderr,
    writeFile: (name, contents) => void (files[name] = contents),
  });
  if (error) throw new Error(`${entry}: ${error.message}`);
  if (/^ \(data /m.test(String(files['kernel.wat']))) {
    throw new Error(`${entry} has static data, which would overwrite the shared heap. Pass tables in as arrays.`);
  }
  const signatures = [...String(files['kernel.d.ts']).matchAll(/export function (.*);/g)].map((match) => match[1]);
  return [
    `export interface Exports {\n${signatures.map((signature) => `  ${signature};\n`).join('')}}`,
    `export const bytes: string = '${Buffer.from(files['kernel.wasm']).toString('base64')}';\n`,
  ].join('\n');
}

rmSync('src/generated', { recursive: true, force: true });
mkdirSync('src/generated');
for (const name of readdirSync('assembly').filter((file) => file.endsWith('.ts'))) {
  writeFileSync(`src/generated/${name}`, await compile(`assembly/${name}`));
}
